#include "reports/document/answer_platforms.h"

#include "reports/document/observations.h"

static void tell_shares(struct answer *answer, const struct comparison *comparison)
{
    size_t count = 0;
    for (size_t i = 0; i < grouping_count(&comparison->groups); i++) {
        const struct compared_group *group = grouping_at(&comparison->groups, i);
        double share = observed_share(comparison, group);
        if (isnan(share))
            continue;
        if (answer->headline.length == 0)
            buffer_format(&answer->headline, "%s%% of %s", real_text(share, 0).text,
                          compared_title(group).text);
        buffer_join(&answer->detail, count > 0 ? ", " : ". ", count > 0 ? "" : "z/VM has ");
        buffer_format(&answer->detail, "%s%% of %s %s", real_text(share, 0).text,
                      compared_title(group).text, group->type == FUNCTION_ZEDC ? "work" : "data");
        count++;
    }
}

void answer_platforms(struct answer *answer, const struct platforms *platforms)
{
    const struct comparison *comparison = observed_comparison(platforms);
    struct contrast largest;

    if (contrasts_find(comparison, &largest, 1) > 0) {
        buffer_format(&answer->headline, "%s× the %s per MB%s",
                      real_text(largest.factor, largest.factor < 10).text, contrast_noun(&largest),
                      largest.zos > largest.zvm ? " on z/OS" : "");
        append_contrast(&answer->detail, &largest);
    }
    tell_shares(answer, comparison);
    if (platforms_only_one(platforms)) {
        buffer_format(&answer->headline, "Only %s data", platforms_only_one(platforms));
        buffer_append_text(&answer->detail,
                           "a comparison needs both SMF 74.9 records and z/VM monitor data");
    } else if (answer->headline.length == 0) {
        buffer_append_text(&answer->headline, "No common figures");
        buffer_append_text(
            &answer->detail,
            "z/OS and z/VM were not measured on the same type of adapter at the same time");
    }
    end_sentence(&answer->detail, 0);
}
