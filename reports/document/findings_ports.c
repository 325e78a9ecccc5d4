/* Findings about ports: load, failover, and what the figures lack. */
#include "reports/document/findings.h"

static void keep(struct findings *findings, enum rating rating, enum finding_kind kind,
                 double urgency, const struct port_view *view)
{
    findings_add(findings, rating, kind, urgency, &view->port->key);
}

static void find_load(struct findings *findings, const struct port_view *view)
{
    const struct settings *settings = findings->settings;
    const struct outlook *outlook = view->outlook;
    struct buffer *text = &findings->text;
    struct number_text threshold = real_text(settings->threshold_pct, 1);
    if (outlook->status == PORT_OVER) {
        append_port(text, view->port);
        buffer_format(text, " runs at %s%%, at or over the %s%% threshold",
                      percent_text(outlook->recent_pct, settings).text, threshold.text);
        append_driver(text, outlook);
        keep(findings, RATING_CRITICAL, FINDING_FULL, outlook->recent_pct, view);
    } else if (outlook->forecast.reaches != UNKNOWN) {
        append_port(text, view->port);
        buffer_format(text, " reaches %s%% by its trend ", threshold.text);
        append_when(text, &outlook->forecast, &settings->zone);
        append_driver(text, outlook);
        keep(findings,
             forecast_reaches_by(&outlook->forecast, WARNING_TIME) ? RATING_WARNING : RATING_INFO,
             FINDING_FORECAST, -(double)outlook->forecast.reaches, view);
    }
}

static void find_peak(struct findings *findings, const struct port_view *view)
{
    const struct settings *settings = findings->settings;
    const struct outlook *outlook = view->outlook;
    struct buffer *text = &findings->text;
    if (outlook->status == PORT_OVER || !(outlook->peak_pct >= settings->threshold_pct))
        return;
    append_port(text, view->port);
    buffer_format(text, " usually stays below %s%%, but peaks",
                  real_text(settings->threshold_pct, 1).text);
    append_recurrence(text, outlook);
    buffer_format(text, "%s at %s%% on %s", outlook->recurrence ? ", highest" : "",
                  percent_text(outlook->peak_pct, settings).text,
                  date_title(zone_local(&settings->zone, outlook->peak_time)).text);
    if (outlook->hours_over > 0)
        buffer_format(text, "; it was over the threshold for %s hour%s of the last 90 days",
                      real_text(outlook->hours_over, 2).text, outlook->hours_over == 1 ? "" : "s");
    keep(findings, RATING_WARNING, FINDING_PEAK, outlook->peak_pct, view);
}

static void find_failover(struct findings *findings, const struct port_view *view)
{
    const struct settings *settings = findings->settings;
    const struct outlook *outlook = view->outlook;
    double peak = outlook->failover.peak_pct;
    bool is_high = peak >= settings->threshold_pct && !(peak <= outlook->peak_pct * (1 + 1e-9));
    bool has_date = outlook->failover_forecast.reaches != UNKNOWN && peak <= 100;
    if (!is_high && !has_date)
        return;
    append_loss(&findings->text, view, outlook->failover);
    buffer_format(&findings->text, " would peak at %s%%%s", percent_text(peak, settings).text,
                  peak > 100 ? ", more than it can carry" : "");
    if (has_date) {
        buffer_append_text(&findings->text, ", and pass 100% ");
        append_when(&findings->text, &outlook->failover_forecast, &settings->zone);
    }
    bool is_urgent = is_high || forecast_reaches_by(&outlook->failover_forecast, WARNING_TIME);
    keep(findings,
         peak > 100  ? RATING_CRITICAL
         : is_urgent ? RATING_WARNING
                     : RATING_INFO,
         FINDING_FAILOVER, peak, view);
}

static void find_stranded(struct findings *findings, const struct port_view *view)
{
    if (view->outlook->stranded.count == 0)
        return;
    append_port(&findings->text, view->port);
    buffer_format(&findings->text, " is the only card on network %s for ",
                  view->pool->service.network);
    append_stranded(&findings->text, view->outlook);
    keep(findings, RATING_WARNING, FINDING_SINGLE_CARD, (double)view->outlook->stranded.count,
         view);
}

static void find_speed(struct findings *findings, const struct port_view *view)
{
    const struct settings *settings = findings->settings;
    struct buffer *text = &findings->text;
    double rate = view->outlook->recent_rate;
    if (view->port->speed.is_exceeded) {
        append_port(text, view->port);
        buffer_format(
            text,
            " carries more than its link speed of %s Gb/s allows, so that speed cannot be "
            "right; correct it with --adapters",
            real_text(view->port->speed.gbps, 1).text);
        keep(findings, RATING_WARNING, FINDING_DATA, 200, view);
    } else if (view_lacks_speed(view)) {
        append_port(text, view->port);
        buffer_append_text(text, " has no known link speed");
        if (!isnan(rate))
            buffer_format(text, ": it runs at %s%% if that is 10 Gb/s, and at %s%% if 25",
                          percent_text(link_percent(rate, 10), settings).text,
                          percent_text(link_percent(rate, 25), settings).text);
        buffer_append_text(text, "; give it with --adapters");
        keep(findings,
             link_percent(rate, 10) >= settings->threshold_pct ? RATING_WARNING : RATING_INFO,
             FINDING_DATA, 100, view);
    }
}

static void find_missing_data(struct findings *findings, const struct port_view *view)
{
    struct buffer *text = &findings->text;
    if (view_is_assumed(view)) {
        buffer_format(text, "%s%% of the recent load of ",
                      real_text(view->outlook->assumed_pct, 0).text);
        append_port(text, view->port);
        buffer_append_text(text, " is assumed, copied from other weeks for want of data from ");
        const struct system *first = append_assumed(text, view, 1);
        buffer_append_text(text, "; add the data");
        if (first)
            buffer_format(text, ", or if the system is gone for good give --what-if 'remove %s'",
                          first->key->system);
        keep(findings, RATING_WARNING, FINDING_ASSUMED, view->outlook->assumed_pct, view);
    } else if (view->completeness.coverage_pct < ENOUGH_COVERAGE_PCT) {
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
    if (view_is_retired(view)) {
        find_retirement(findings, view);
        return;
    }
    find_load(findings, view);
    find_peak(findings, view);
    if (view_has_failover(view)) {
        find_failover(findings, view);
        find_stranded(findings, view);
    }
    find_speed(findings, view);
    find_missing_data(findings, view);
}
