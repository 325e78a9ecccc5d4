#include "reports/document/findings_functions.h"

#include "core/text.h"
#include "reports/planning/tables/wording.h"

void find_in_function(struct findings *findings, const struct function_health *function)
{
    if (function_is_idle(function)) {
        append_function(&findings->text, function->latest);
        buffer_append_text(&findings->text, " was idle throughout");
        findings_add(findings, RATING_INFO, FINDING_IDLE, 0, function->latest);
    }
}

void find_in_trouble(struct findings *findings, const struct trouble *trouble, bool is_concern)
{
    const struct zone *zone = &findings->settings->zone;
    if (trouble->errors > 0 && !is_concern) {
        append_function(&findings->text, trouble->function);
        buffer_format(&findings->text, " was in error in %llu interval%s, last at %s%s",
                      (unsigned long long)trouble->errors, plural(trouble->errors),
                      zone_text(zone, trouble->last_error).text,
                      trouble->is_in_error ? ", and had not recovered when its data ends" : "");
        /* One that lasts is a concern, unless all data is in error, so that there is no port. */
        bool is_critical = trouble->is_in_error && findings->capacity->ports.covered.count == 0;
        findings_add(findings, is_critical ? RATING_CRITICAL : RATING_WARNING, FINDING_ERROR,
                     (double)trouble->errors, trouble->function);
    }
    if (trouble_was_unmeasured(trouble)) {
        double hours = (double)trouble->unmeasured_time / HOUR;
        append_function(&findings->text, trouble->function);
        buffer_format(&findings->text,
                      " was unmeasured for %s hours between %s and %s, since its measurement block "
                      "stood still; the plan fills that time from other weeks, where there are any",
                      real_text(hours, 1).text, zone_text(zone, trouble->first_unmeasured).text,
                      zone_text(zone, trouble->last_unmeasured).text);
        findings_add(findings, RATING_WARNING, FINDING_DATA, hours, trouble->function);
    }
    if (trouble->impossible_rows > 0) {
        append_function(&findings->text, trouble->function);
        buffer_format(&findings->text,
                      " gave a figure that no hardware can reach in %llu interval%s, first at %s; "
                      "that is left out",
                      (unsigned long long)trouble->impossible_rows,
                      plural(trouble->impossible_rows),
                      zone_text(zone, trouble->first_impossible).text);
        findings_add(findings, RATING_WARNING, FINDING_DATA, 150, trouble->function);
    }
}
