/* The table of findings: the verdict's, in its order, put into words. */
#include "reports/planning/verdict/findings.h"
#include "core/text.h"
#include "mapping/model/model.h"
#include "reports/document/report.h"
#include "reports/document/sentences.h"
#include "reports/memory.h"
#include "reports/planning/tables/concern_words.h"

void findings_table(struct table *table)
{
    static const struct column columns[] = {
        COLUMN("severity", TEXT, NONE, "critical, warning or info"),
        COLUMN("kind", TEXT, NONE,
               "over_threshold, forecast, failover, single_card, peak, one_off, assumed, error, "
               "rejects, wear, data, retired or idle"),
        COLUMN("finding", TEXT, NONE, "The finding, with its evidence"),
    };
    table_init(table, "findings", "severity,finding");
    table->tones = rating_tones;
    TABLE_ADD_COLUMNS(table, columns);
    model_add_columns(table, "machine,pchid,port,system,pfid");
}

static const char *const concern_names[CONCERN_KINDS] = {
    [CONCERN_CUT_OFF] = "single_card",
    [CONCERN_FULL] = "over_threshold",
    [CONCERN_FAILED] = "error",
    [CONCERN_STRANDED] = "single_card",
    [CONCERN_NO_SPARE] = "failover",
    [CONCERN_FORECAST] = "forecast",
    [CONCERN_FAILOVER_ONE_OFF] = "one_off",
    [CONCERN_PEAK] = "peak",
    [CONCERN_ONE_OFF] = "one_off",
    [CONCERN_FAILOVER_PEAK] = "failover",
    [CONCERN_LINKS_ON_ONE_CARD] = "single_card",
    [CONCERN_REJECTS] = "rejects",
    [CONCERN_DRIVE_ALARM] = "wear",
    [CONCERN_WEAR] = "wear",
    [CONCERN_SILENT] = "data",
    [CONCERN_NO_SPEED] = "data",
};

static void append_return(struct buffer *text, const struct concern *concern,
                          const struct port_view *view, const struct capacity *capacity)
{
    add_sentence(text, "It is not expected again; if it returned, ");
    if (concern->kind == CONCERN_ONE_OFF) {
        buffer_append_text(text, "no card would be needed for it.");
        return;
    }
    struct advice advice = advice_for_one_off(capacity, view->pool);
    buffer_format(text, "%s would need ", pool_title(view->pool).text);
    if (advice.kind == ADVICE_ADD)
        buffer_format(text, "%s more card%s.", count_text(advice.trial.remedy.cards).text,
                      plural(advice.trial.remedy.cards));
    else
        buffer_append_text(text, advice.kind == ADVICE_UNKNOWN
                                     ? "more or faster cards."
                                     : "its load spread over more of its cards.");
    advice_free(&advice);
}

static void tell_concern(struct buffer *text, const struct finding *finding,
                         const struct capacity *capacity)
{
    const struct concern *concern = finding->concern;
    double hours = finding->view->outlook->hours_over;
    append_concern(text, concern, finding->view);
    append_evidence(text, concern);
    if (concern->kind == CONCERN_ONE_OFF || concern->kind == CONCERN_FAILOVER_ONE_OFF)
        append_return(text, concern, finding->view, capacity);
    if (concern->kind == CONCERN_PEAK && hours > 0)
        add_sentence(text, "It was at or over the threshold for %s hour%s of the last 90 days.",
                     real_text(hours, 2).text, hours == 1 ? "" : "s");
}

static void tell_assumed(struct buffer *text, const struct finding *finding,
                         const struct capacity *capacity)
{
    (void)capacity;
    buffer_format(text, "%s%% of the recent load of ", percent_text(finding->size).text);
    append_port(text, finding->view->port);
    buffer_append_text(text, " is assumed, copied from other weeks for want of data from ");
    append_assumed(text, finding->view, 1);
    buffer_append_text(text, "; " MISSING_REMEDY);
}

static void tell_error(struct buffer *text, const struct finding *finding,
                       const struct capacity *capacity)
{
    const struct trouble *trouble = finding->trouble;
    append_function(text, trouble->function);
    buffer_format(text, " was in error in %llu interval%s, last at %s%s",
                  (unsigned long long)trouble->errors, plural(trouble->errors),
                  zone_text(&capacity->settings->zone, trouble->last_error).text,
                  trouble->is_in_error ? ", and had not recovered when its data ends" : "");
}

static void tell_wrong_speed(struct buffer *text, const struct finding *finding,
                             const struct capacity *capacity)
{
    (void)capacity;
    append_port(text, finding->view->port);
    buffer_format(text,
                  " carries more than its link speed of %s Gb/s allows, so that speed cannot be "
                  "right; correct it with --adapters",
                  real_text(finding->view->port->speed.gbps, 1).text);
}

static void tell_impossible(struct buffer *text, const struct finding *finding,
                            const struct capacity *capacity)
{
    const struct trouble *trouble = finding->trouble;
    append_function(text, trouble->function);
    buffer_format(text,
                  " gave a figure that no hardware can reach in %llu interval%s, first at %s; that "
                  "is left out",
                  (unsigned long long)trouble->impossible_rows, plural(trouble->impossible_rows),
                  zone_text(&capacity->settings->zone, trouble->first_impossible).text);
}

static void tell_unmeasured(struct buffer *text, const struct finding *finding,
                            const struct capacity *capacity)
{
    const struct zone *zone = &capacity->settings->zone;
    append_function(text, finding->trouble->function);
    buffer_format(text,
                  " was unmeasured for %s hours between %s and %s, since its measurement block "
                  "stood still; the plan fills that time from other weeks, where there are any",
                  real_text(finding->size, 1).text,
                  zone_text(zone, finding->trouble->first_unmeasured).text,
                  zone_text(zone, finding->trouble->last_unmeasured).text);
}

static void tell_incomplete(struct buffer *text, const struct finding *finding,
                            const struct capacity *capacity)
{
    const struct completeness *completeness = &finding->view->completeness;
    (void)capacity;
    append_port(text, finding->view->port);
    buffer_format(text,
                  " has data from all its systems for only %s%% of the time, with %s missing "
                  "most, so its past load may have been higher than shown",
                  real_text(floor(completeness->coverage_pct), 0).text,
                  completeness->most_absent->key->system);
}

static void tell_retired(struct buffer *text, const struct finding *finding,
                         const struct capacity *capacity)
{
    const struct port_view *view = finding->view;
    append_port(text, view->port);
    if (view->port->measured && (!view->before || view->before->status == PORT_RETIRED)) {
        int64_t end = coverage_extent(&view->port->measured->port->covered).end;
        buffer_format(text, " is retired: it was last used on %s, and backs up nobody",
                      date_title(zone_local(&capacity->settings->zone, end - 1)).text);
    } else {
        buffer_append_text(text, " has no users after these changes, and backs up nobody");
    }
}

static void tell_idle(struct buffer *text, const struct finding *finding,
                      const struct capacity *capacity)
{
    (void)capacity;
    append_function(text, finding->subject);
    buffer_append_text(text, " was idle throughout");
}

void findings_fill(struct table *table, const struct report *report)
{
    static const struct {
        const char *name;
        void (*tell)(struct buffer *, const struct finding *, const struct capacity *);
    } kinds[] = {[FINDING_CONCERN] = {NULL, tell_concern},
                 [FINDING_ASSUMED] = {"assumed", tell_assumed},
                 [FINDING_ERROR] = {"error", tell_error},
                 [FINDING_WRONG_SPEED] = {"data", tell_wrong_speed},
                 [FINDING_IMPOSSIBLE] = {"data", tell_impossible},
                 [FINDING_UNMEASURED] = {"data", tell_unmeasured},
                 [FINDING_INCOMPLETE] = {"data", tell_incomplete},
                 [FINDING_RETIRED] = {"retired", tell_retired},
                 [FINDING_IDLE] = {"idle", tell_idle}};
    finding_list findings =
        findings_make(&report->capacity, &report->past.health, report->troubles);
    for (size_t i = 0; i < findings.count; i++) {
        const struct finding *finding = &findings.items[i];
        struct buffer text = {0};
        kinds[finding->kind].tell(&text, finding, &report->capacity);
        if (!finding->concern)
            end_sentence(&text, 0);
        model_set_description(table, finding->subject);
        table_set(table, "severity", value_text(rating_names[finding->rating]));
        table_set(table, "kind",
                  value_text(finding->concern ? concern_names[finding->concern->kind]
                                              : kinds[finding->kind].name));
        table_take_text(table, "finding", &text);
        table_end_row(table);
    }
    free(findings.items);
}
