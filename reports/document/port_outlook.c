#include "reports/document/port_outlook.h"

/* A point is its time, the week's figure, the line, the range's two ends, and the week's role. */
static void add_point(struct chart_maker *maker, json_object *points, int64_t time, double value,
                      double line, struct range range, const char *role)
{
    json_object *point = json_add_array(maker->builder, points, NULL);
    chart_add_time(maker, point, NULL, time);
    chart_add_number(maker, point, NULL, value);
    chart_add_number(maker, point, NULL, line);
    chart_add_number(maker, point, NULL, range.low);
    chart_add_number(maker, point, NULL, range.high);
    json_add(maker->builder, point, NULL, value_text(role));
}

#define NO_RANGE ((struct range){NAN, NAN})

/* A chart runs to the horizon, or past the date of a concern within a year of that. */
static int64_t last_day(const struct port_verdict *verdict, unsigned kinds)
{
    struct calendar calendar = verdict->outlook.calendar;
    const struct concern *concern = concerns_first(&verdict->concerns, kinds);
    return concern && concern->date < calendar.horizon + YEAR
               ? MAXIMUM(calendar.horizon, concern->date + RECENT_TIME)
               : calendar.horizon;
}

/* The line starts at the last step. */
static void add_trend(struct chart_maker *maker, json_object *points,
                      const struct port_verdict *verdict)
{
    const week_list *weeks = &verdict->outlook.weeks;
    const struct forecast *forecast = &verdict->outlook.forecast;
    size_t first = 0;
    for (size_t i = 0; i < weeks->count; i++)
        if (weeks->items[i].begins_step || (i > 0 && !weeks->items[i - 1].is_settled))
            first = i;
    for (size_t i = 0; i < weeks->count; i++) {
        const struct week *week = &weeks->items[i];
        add_point(maker, points, week->middle, week->value_pct,
                  i >= first ? forecast_at(forecast, week->middle) : NAN, NO_RANGE,
                  week_role(week));
    }
    int64_t until = last_day(verdict, CONCERNS(FORECAST)) + DAY;
    for (int64_t at = forecast->now; forecast->kind != TREND_NONE && at <= until; at += WEEK)
        add_point(maker, points, at, NAN, forecast_at(forecast, at), forecast_range(forecast, at),
                  NULL);
}

static const char *role_of(const struct past_peak *peak, const struct port_verdict *verdict)
{
    if (peak == verdict->failover_peak.evidence.peak)
        return "deciding";
    return peak->recurrence == RECURS_NEVER ? "one_off" : NULL;
}

/* The highest peak of each week, as it was and then as it is expected. */
static void add_failover(struct chart_maker *maker, json_object *points,
                         const struct port_verdict *verdict)
{
    const struct expected_peaks *peaks = &verdict->outlook.failover.expected;
    const struct past_peak *days = peaks->past.days.items;
    const struct zone *zone = &maker->grid->settings->zone;
    int64_t today = verdict->outlook.calendar.today;
    for (size_t first = 0, end = 0; first < peaks->past.days.count; first = end) {
        const struct past_peak *shown = &days[first];
        for (; end < peaks->past.days.count &&
               (today - days[end].day.date) / WEEK == (today - days[first].day.date) / WEEK;
             end++)
            if (shown != verdict->failover_peak.evidence.peak &&
                (days[end].day.pct > shown->day.pct ||
                 &days[end] == verdict->failover_peak.evidence.peak))
                shown = &days[end];
        add_point(maker, points, zone_instant(zone, shown->day.date), shown->day.pct, NAN, NO_RANGE,
                  role_of(shown, verdict));
    }
    int64_t last = last_day(verdict, CONCERNS(NO_SPARE));
    for (int64_t date = today + DAY; date <= last; date += WEEK) {
        struct expected_peak peak =
            expected_peaks_highest(peaks, date, MINIMUM(date + WEEK - DAY, last));
        if (peak.from)
            add_point(maker, points, zone_instant(zone, peak.date), NAN, peak.pct, NO_RANGE, NULL);
    }
}

static void add_charts(struct chart_maker *maker, json_object *chart,
                       const struct port_verdict *verdict, bool with_days)
{
    struct json_builder *builder = maker->builder;
    const daily_peaks *days = &verdict->outlook.peaks.days;
    add_trend(maker, json_add_array(builder, chart, "trend"), verdict);
    add_failover(maker, json_add_array(builder, chart, "failover_trend"), verdict);
    /* The page does not draw this, but programs written for 1.1.0 may read it. */
    chart_add_number(maker, chart, "failover_peak", verdict->outlook.failover.highest.pct);
    json_object *list = with_days ? json_add_array(builder, chart, "day_peaks") : NULL;
    for (size_t i = ARRAY_COUNT_UNTIL(*days, date, verdict->outlook.calendar.today - PEAK_TIME);
         list && i < days->count; i++) {
        json_object *day = json_add_array(builder, list, NULL);
        json_add(builder, day, NULL, value_integer(days->items[i].date / SECOND));
        chart_add_number(maker, day, NULL, days->items[i].pct);
    }
}

void port_outlook_add(struct chart_maker *maker, json_object *chart, const struct port_view *view)
{
    port_figures_add(maker->builder, chart, view);
    add_charts(maker, chart, view->verdict, view->before || !view->port->measured);
    if (view->before)
        add_charts(maker, json_add_object(maker->builder, chart, "before"), view->before, true);
}

void port_order_add(struct json_builder *builder, json_object *charts,
                    const struct capacity *capacity)
{
    json_object *order = json_add_array(builder, charts, "order");
    view_list views = capacity_by_urgency(capacity);
    for (size_t i = 0; i < views.count; i++)
        for (size_t position = 0; position < views.count; position++)
            if (capacity->views.items[position].port == views.items[i].port)
                json_add(builder, order, NULL, value_count(position));
    free(views.items);
}
