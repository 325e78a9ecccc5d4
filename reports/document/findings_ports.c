#include "reports/document/findings_ports.h"

#include "core/text.h"

static void keep(struct findings *findings, enum rating rating, enum finding_kind kind,
                 double urgency, const struct port_view *view)
{
    findings_add(findings, rating, kind, urgency, &view->port->key);
}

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

static void find_in_concern(struct findings *findings, const struct concern *concern,
                            const struct port_view *view)
{
    static const enum finding_kind kinds[CONCERN_KINDS] = {
        [CONCERN_CUT_OFF] = FINDING_SINGLE_CARD,
        [CONCERN_FULL] = FINDING_FULL,
        [CONCERN_FAILED] = FINDING_ERROR,
        [CONCERN_STRANDED] = FINDING_SINGLE_CARD,
        [CONCERN_NO_SPARE] = FINDING_FAILOVER,
        [CONCERN_FORECAST] = FINDING_FORECAST,
        [CONCERN_FAILOVER_ONE_OFF] = FINDING_ONE_OFF,
        [CONCERN_PEAK] = FINDING_PEAK,
        [CONCERN_ONE_OFF] = FINDING_ONE_OFF,
        [CONCERN_FAILOVER_PEAK] = FINDING_FAILOVER,
        [CONCERN_LINKS_ON_ONE_CARD] = FINDING_SINGLE_CARD,
        [CONCERN_REJECTS] = FINDING_REJECTS,
        [CONCERN_DRIVE_ALARM] = FINDING_WEAR,
        [CONCERN_WEAR] = FINDING_WEAR,
        [CONCERN_SILENT] = FINDING_DATA,
        [CONCERN_NO_SPEED] = FINDING_DATA,
    };
    if (silence_is_told(findings->capacity, view, concern))
        return;
    append_concern(&findings->text, concern, view);
    append_evidence(&findings->text, concern, view);
    if (kinds[concern->kind] == FINDING_ONE_OFF)
        append_return(&findings->text, concern, view, findings->capacity);
    if (concern->kind == CONCERN_PEAK && view->outlook->hours_over > 0)
        add_sentence(&findings->text,
                     "It was at or over the threshold for %s hour%s of the last 90 days.",
                     real_text(view->outlook->hours_over, 2).text,
                     view->outlook->hours_over == 1 ? "" : "s");
    double urgency = concern->kind == CONCERN_FORECAST
                         ? -(double)concern->date
                         : fmax(concern->pct, (double)concern->users.count);
    findings_add(findings, concern->rating, kinds[concern->kind], urgency,
                 concern->failure ? concern->failure->function
                 : concern->drive ? concern->drive->latest
                                  : &view->port->key);
}

static void find_impossible_speed(struct findings *findings, const struct port_view *view)
{
    append_port(&findings->text, view->port);
    buffer_format(&findings->text,
                  " carries more than its link speed of %s Gb/s allows, so that speed cannot be "
                  "right; correct it with --adapters",
                  real_text(view->port->speed.gbps, 1).text);
    keep(findings, RATING_WARNING, FINDING_DATA, 200, view);
}

static void find_missing_data(struct findings *findings, const struct port_view *view)
{
    struct buffer *text = &findings->text;
    if (view_is_assumed(view)) {
        buffer_format(text, "%s%% of the recent load of ",
                      real_text(view->outlook->shares.assumed_pct, 0).text);
        append_port(text, view->port);
        buffer_append_text(text, " is assumed, copied from other weeks for want of data from ");
        append_assumed(text, view, 1);
        buffer_append_text(text, "; " MISSING_REMEDY);
        keep(findings, RATING_WARNING, FINDING_ASSUMED, view->outlook->shares.assumed_pct, view);
    } else if (view_is_incomplete(view)) {
        append_port(text, view->port);
        buffer_format(text,
                      " has data from all its systems for only %s%% of the time, with %s missing "
                      "most, so its past load may have been higher than shown",
                      real_text(floor(view->completeness.coverage_pct), 0).text,
                      view->completeness.most_absent->key->system);
        keep(findings, RATING_INFO, FINDING_DATA, -view->completeness.coverage_pct, view);
    }
}

static void find_retirement(struct findings *findings, const struct port_view *view)
{
    append_port(&findings->text, view->port);
    if (view->port->measured && (!view->before || view->before->status == PORT_RETIRED)) {
        int64_t end = coverage_extent(&view->port->measured->port->covered).end;
        buffer_format(&findings->text, " is retired: it was last used on %s, and backs up nobody",
                      date_title(zone_local(&findings->settings->zone, end - 1)).text);
    } else {
        buffer_append_text(&findings->text,
                           " has no users after these changes, and backs up nobody");
    }
    keep(findings, RATING_INFO, FINDING_RETIRED, 0, view);
}

void find_in_port(struct findings *findings, const struct port_view *view)
{
    for (size_t i = 0; i < view->verdict->concerns.count; i++)
        find_in_concern(findings, &view->verdict->concerns.items[i], view);
    if (view_is_retired(view)) {
        find_retirement(findings, view);
        return;
    }
    if (view->port->speed.is_exceeded)
        find_impossible_speed(findings, view);
    find_missing_data(findings, view);
}
