#include "reports/planning/tables/wording.h"

struct number_text percent_text(double percent, const struct settings *settings)
{
    if (percent > 100 && round(percent) == 100)
        return real_text(ceil(percent * 10) / 10, 1);
    bool would_cross =
        percent < settings->threshold_pct && round(percent) >= settings->threshold_pct;
    return real_text(would_cross ? floor(percent * 10) / 10 : fmin(percent, 0x1p100),
                     percent < 10 || would_cross);
}

void append_port(struct buffer *text, const struct planned_port *port)
{
    buffer_append_text(text, planned_port_title(port).text);
    if (port->measured && port_label(port))
        buffer_format(text, " (%s)", port_label(port));
}

void append_card(struct buffer *text, const struct planned_port *port)
{
    if (port->measured)
        buffer_format(text, "card 0x%04X", (unsigned)port->key.pchid);
    else
        buffer_format(text, "card %s", port->new_name);
}

void append_when(struct buffer *text, const struct forecast *forecast, const struct zone *zone)
{
    if (forecast_has_reached(forecast)) {
        buffer_append_text(text, "now");
        return;
    }
    buffer_format(text, "around %s", date_title(zone_local(zone, forecast->reaches)).text);
    if (forecast->earliest == UNKNOWN)
        return;
    struct phrase_text earliest = date_title(zone_local(zone, forecast->earliest));
    if (forecast->latest != UNKNOWN && date_of(zone_local(zone, forecast->earliest)).year ==
                                           date_of(zone_local(zone, forecast->latest)).year)
        *strrchr(earliest.text, ' ') = '\0';
    const char *first = forecast->earliest < forecast->now ? "now" : earliest.text;
    if (forecast->latest == UNKNOWN)
        buffer_format(text, " (as early as %s, or not for years)", first);
    else if (forecast->latest - forecast->earliest > 2 * DAY)
        buffer_format(text, " (between %s and %s)", first,
                      date_title(zone_local(zone, forecast->latest)).text);
}

static void append_names(struct buffer *text, struct name_list *names)
{
    buffer_append_text(text, name_list_text(names));
    text->failed |= names->names.failed;
    buffer_free(&names->names);
}

void append_stranded(struct buffer *text, const struct outlook *outlook)
{
    struct name_list names = {0};
    for (size_t i = 0; i < outlook->stranded.count; i++)
        name_list_add(&names, outlook->stranded.items[i]->name.text);
    append_names(text, &names);
}

const struct system *append_assumed(struct buffer *text, const struct port_view *views,
                                    size_t count)
{
    struct map seen = MAP_OF(void *, void *);
    struct name_list names = {0};
    const struct system *first = NULL;
    for (const struct port_view *view = views; view < views + count; view++) {
        for (size_t i = 0; view_is_assumed(view) && i < view->outlook->assumed.count; i++) {
            const struct system *system = view->outlook->assumed.items[i];
            first = first ? first : system;
            if (!map_find(&seen, &system) && map_obtain(&seen, &system))
                name_list_add(&names, system->key->system);
        }
    }
    append_names(text, &names);
    map_clear(&seen, NULL);
    return first;
}

static void append_date(struct buffer *text, const struct forecast *forecast,
                        const struct zone *zone)
{
    if (forecast_has_reached(forecast))
        buffer_append_text(text, " now");
    else
        buffer_format(text, " by %.10s", zone_text(zone, forecast->reaches).text);
}

/* The weightiest cause comes first. */
static void append_watch(struct buffer *text, const struct port_view *view,
                         const struct settings *settings)
{
    const struct outlook *outlook = view->outlook;
    bool has_failover = view_has_failover(view);
    bool fails_now = has_failover && outlook->failover.peak_pct > 100;
    bool fails_first = has_failover &&
                       forecast_reaches_by(&outlook->failover_forecast, WARNING_TIME) &&
                       !forecast_reaches_by(&outlook->forecast, outlook->failover_forecast.reaches -
                                                                    outlook->forecast.now);
    if (!fails_now && fails_first) {
        buffer_append_text(text, "failover 100%");
        append_date(text, &outlook->failover_forecast, &settings->zone);
    } else if (!fails_now && forecast_reaches_by(&outlook->forecast, WARNING_TIME)) {
        buffer_format(text, "%s%%", real_text(settings->threshold_pct, 1).text);
        append_date(text, &outlook->forecast, &settings->zone);
    } else if (!fails_now && outlook->peak_pct >= settings->threshold_pct) {
        buffer_format(text, "peak %s%%%s%s", percent_text(outlook->peak_pct, settings).text,
                      outlook->recurrence ? " " : "",
                      outlook->recurrence ? outlook->recurrence : "");
    } else {
        buffer_format(text, "failover %s%%",
                      percent_text(outlook->failover.peak_pct, settings).text);
    }
}

static const char *why_unknown(const struct port_view *view)
{
    if (view_lacks_speed(view))
        return "no link speed";
    if (!isnan(port_percent(view->pool, view->port, 0)))
        return "no recent load measured";
    return view->port->type == FUNCTION_ISM ? "has no link to fill" : "no measure of its limit";
}

void append_reason(struct buffer *text, const struct port_view *view,
                   const struct settings *settings)
{
    const struct outlook *outlook = view->outlook;
    if (outlook->status == PORT_OVER)
        buffer_format(text, "at or over %s%%", real_text(settings->threshold_pct, 1).text);
    else if (outlook->status == PORT_WATCH)
        append_watch(text, view, settings);
    else if (outlook->status == PORT_UNKNOWN)
        buffer_append_text(text, why_unknown(view));
    else if (outlook->status == PORT_RETIRED)
        buffer_append_text(text, "no users left");
    if (view_has_failover(view) && outlook->stranded.count > 0) {
        buffer_join(text, "; ", "only card for ");
        append_stranded(text, outlook);
    }
}
