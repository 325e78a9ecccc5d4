#include "reports/document/findings_functions.h"

#include "core/text.h"

static void append_function(struct buffer *text, const struct description *function)
{
    buffer_format(text, "%s function 0x%08X of %s",
                  function_type_titles[function->type == UNKNOWN ? FUNCTION_OTHER : function->type],
                  (unsigned)function->pfid, function->system);
    if (function->owner[0])
        buffer_format(text, " (%s)", function->owner);
}

static void find_wear(struct findings *findings, const struct function_health *drive)
{
    enum { WORN_PCT = 80, LOW_SPARE_PCT = 20 };
    bool is_critical = drive->critical_warning > 0 || drive->life_used_pct >= 100;
    if (!is_critical && !(drive->life_used_pct >= WORN_PCT) &&
        !(drive->spare_pct <= LOW_SPARE_PCT) && !(drive->media_errors > 0))
        return;
    append_function(&findings->text, drive->latest);
    if (!isnan(drive->life_used_pct + drive->spare_pct))
        buffer_format(&findings->text, " has used %s%% of its life, with %s%% spare left",
                      real_text(drive->life_used_pct, 0).text, real_text(drive->spare_pct, 0).text);
    else
        buffer_append_text(&findings->text, " is wearing out");
    if (drive->media_errors > 0 && drive->media_errors < 0x1p127)
        buffer_format(&findings->text, " and %s media error%s",
                      real_text(drive->media_errors, 0).text, drive->media_errors > 1 ? "s" : "");
    if (drive->critical_warning > 0)
        buffer_append_text(&findings->text, "; the drive reports a critical warning");
    findings_add(findings, is_critical ? RATING_CRITICAL : RATING_WARNING, FINDING_WEAR,
                 fmax(drive->life_used_pct, 0), drive->latest);
}

void find_in_function(struct findings *findings, const struct function_health *function)
{
    if (function_is_idle(function)) {
        append_function(&findings->text, function->latest);
        buffer_append_text(&findings->text, " was idle throughout");
        findings_add(findings, RATING_INFO, FINDING_IDLE, 0, function->latest);
    }
    find_wear(findings, function);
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
    if (trouble->unmeasured_time > 0) {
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
