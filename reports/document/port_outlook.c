#include "reports/document/port_outlook.h"

#include "reports/planning/tables/fit_words.h"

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

static void add_trend(struct chart_maker *maker, json_object *points,
                      const struct port_verdict *verdict)
{
    const week_list *weeks = &verdict->outlook.weeks;
    const struct forecast *forecast = &verdict->outlook.forecast;
    for (size_t i = 0; i < weeks->count; i++) {
        const struct week *week = &weeks->items[i];
        add_point(maker, points, week->middle, week->value_pct, week->fitted_pct, NO_RANGE,
                  week_role(week));
    }
    int64_t until = last_day(verdict, CONCERNS(FORECAST)) + DAY;
    for (int64_t at = forecast->now; forecast->kind != TREND_NONE && at <= until; at += WEEK)
        add_point(maker, points, at, NAN, forecast_at(forecast, at), forecast_range(forecast, at),
                  NULL);
}

static bool is_day_of(const struct past_peak *peak, const struct daily_peak *day)
{
    return peak && peak->day.date == day->date;
}

/* The highest peak of each week, as it was and then as it is expected. */
static void add_failover(struct chart_maker *maker, json_object *points,
                         const struct port_verdict *verdict)
{
    const struct expected_peaks *peaks = &verdict->outlook.failover.expected;
    const daily_peaks *past = &verdict->outlook.failover.past.days;
    const struct past_peak *deciding = verdict->failover_peak.evidence.peak,
                           *one_off = expected_peaks_one_off(peaks);
    const struct zone *zone = &maker->grid->settings->zone;
    int64_t today = verdict->outlook.calendar.today;
    for (size_t first = ARRAY_COUNT_UNTIL(*past, date, today - MOST_WEEKS * WEEK), end = first;
         first < past->count; first = end) {
        const struct daily_peak *days = past->items, *shown = &days[first];
        for (; end < past->count &&
               (today - days[end].date) / WEEK == (today - days[first].date) / WEEK;
             end++)
            if (!is_day_of(deciding, shown) &&
                (days[end].pct > shown->pct || is_day_of(deciding, &days[end])))
                shown = &days[end];
        add_point(maker, points, zone_instant(zone, shown->date), shown->pct, NAN, NO_RANGE,
                  is_day_of(deciding, shown)  ? "deciding"
                  : is_day_of(one_off, shown) ? "one_off"
                                              : NULL);
    }
    int64_t last = last_day(verdict, CONCERNS(NO_SPARE));
    for (int64_t date = today + DAY; date <= last; date += WEEK) {
        struct expected_peak peak =
            expected_peaks_highest(peaks, date, MINIMUM(date + WEEK - DAY, last));
        if (peak.why)
            add_point(maker, points, zone_instant(zone, peak.date), NAN, peak.pct, NO_RANGE, NULL);
    }
}

static void add_charts(struct chart_maker *maker, json_object *chart,
                       const struct port_verdict *verdict)
{
    struct json_builder *builder = maker->builder;
    const daily_peaks *days = &verdict->outlook.peaks.past.days;
    add_trend(maker, json_add_array(builder, chart, "trend"), verdict);
    add_failover(maker, json_add_array(builder, chart, "failover_trend"), verdict);
    /* The page does not draw this, but programs written for 1.1.0 may read it. */
    chart_add_number(maker, chart, "failover_peak", verdict->outlook.failover.highest.pct);
    json_object *list = json_add_array(builder, chart, "day_peaks");
    for (size_t i = ARRAY_COUNT_UNTIL(*days, date, verdict->outlook.calendar.today - PEAK_TIME);
         i < days->count; i++) {
        json_object *day = json_add_array(builder, list, NULL);
        json_add(builder, day, NULL, value_integer(days->items[i].date / SECOND));
        chart_add_number(maker, day, NULL, days->items[i].pct);
    }
}

static void add_work(struct json_builder *builder, json_object *chart, const struct port_view *view)
{
    struct buffer fit = {0}, backtest = {0};
    append_fit(&fit, view);
    append_backtest(&backtest, view);
    json_add(builder, chart, "fit", value_text(whole_text(&fit)));
    json_add(builder, chart, "backtest", value_text(whole_text(&backtest)));
    if (backtest.length > 0)
        json_add(
            builder, chart, "backtest_severity",
            value_text(rating_names[view->verdict->was_surprised ? RATING_WARNING : RATING_GOOD]));
    buffer_free(&fit);
    buffer_free(&backtest);
}

void port_outlook_add(struct chart_maker *maker, json_object *chart, const struct port_view *view)
{
    port_figures_add(maker->builder, chart, view);
    add_work(maker->builder, chart, view);
    add_charts(maker, chart, view->verdict);
    if (view->before)
        add_charts(maker, json_add_object(maker->builder, chart, "before"), view->before);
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
