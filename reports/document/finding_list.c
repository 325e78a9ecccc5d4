#include "reports/document/finding_list.h"

void findings_add(struct findings *findings, enum rating rating, enum finding_kind kind,
                  double urgency, const struct description *subject)
{
    if (whole_text(&findings->text)[findings->text.length - 1] != '.')
        end_sentence(&findings->text, 0);
    struct finding finding = {rating, kind, urgency, subject, findings->list.count, findings->text};
    APPEND(findings->list, finding);
    findings->text = (struct buffer){0};
}
