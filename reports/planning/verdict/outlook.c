#include "reports/planning/verdict/outlook.h"

/* Over the 28 days that end `back` before now. */
static double find_basis(const struct replay *replay, const struct port_demand *subject,
                         int64_t back)
{
    struct time_span span = {subject->now - back - RECENT_TIME,
                             back > 0 ? subject->now - back : INT64_MAX};
    struct statistics statistics = profile_statistics(replay->profile, subject->grid, span);
    return statistics_basis(&statistics, subject->grid->settings->basis);
}

static int64_t length_of_history(const struct replay *replay, const struct port_demand *subject)
{
    for (size_t slot = 0; slot < subject->grid->slots.count; slot++)
        if (replay->profile[slot].seconds > 0)
            return subject->now - subject->grid->slots.items[slot].start;
    return 0;
}

static double count_hours_over(const struct replay *replay, const struct port_demand *subject)
{
    const struct grid *grid = subject->grid;
    double over = 0, all = 0;
    for (size_t i = grid_first_from(grid, subject->now - HOURS_OVER_TIME); i < grid->slots.count;
         i++) {
        struct point point = replay->profile[i];
        over += point.value >= grid->settings->threshold_pct ? point.seconds : 0;
        all += point.seconds;
    }
    return all > 0 ? over / 3600 : NAN;
}

static bool has_flows(const struct port_demand *subject, bool of_former)
{
    struct flow_range flows = own_flows(subject);
    for (size_t i = 0; i < flows.count; i++)
        if ((flows.items[i].kind == FLOW_FORMER) == of_former)
            return true;
    return false;
}

static struct peak_outlook look_at_peaks(struct peak_record past,
                                         const struct peak_record *with_former,
                                         const struct outlook *outlook,
                                         const struct port_demand *subject)
{
    struct peak_history history = {&past, with_former ? with_former : &past, &outlook->weeks};
    return (struct peak_outlook){
        past, daily_peaks_highest(&past.days, subject->grid, subject->now - PEAK_TIME),
        expected_peaks_find(history, subject, outlook->calendar.today, outlook->calendar.furthest)};
}

static struct backtest test_on_last_quarter(const struct outlook *outlook,
                                            const struct peak_record *with_former,
                                            const struct port_demand *subject)
{
    const struct peak_record *past = &outlook->failover.past;
    int64_t today = outlook->calendar.today;
    if (past->days.count == 0 || past->days.items[0].date > today - 2 * QUARTER + DAY)
        return outlook->backtest;
    struct peak_history history = {past, with_former ? with_former : past, &outlook->weeks};
    struct expected_peaks then = expected_peaks_find(history, subject, today - QUARTER, today);
    struct backtest backtest = {
        expected_peaks_highest(&then, today - QUARTER, today).pct,
        daily_peaks_highest(&past->days, subject->grid, subject->now - QUARTER).pct};
    expected_peaks_free(&then);
    return isnan(backtest.expected_pct + backtest.actual_pct) ? outlook->backtest : backtest;
}

static void look_ahead(struct outlook *outlook, const struct replay *replay,
                       const struct port_demand *subject)
{
    struct replay history = {0};
    struct peak_record with_former = {0};
    bool has_former = has_flows(subject, true);
    if (has_former) {
        replay_port(&history, subject, true);
        with_former = replay_peaks(&history, subject);
    }
    outlook->weeks = weeks_find((struct replays){replay, has_former ? &history : replay}, subject);
    outlook->peaks = look_at_peaks(replay_peaks(replay, subject), has_former ? &with_former : NULL,
                                   outlook, subject);
    outlook->forecast = forecast_make(&outlook->weeks, outlook->recent_pct,
                                      &outlook->peaks.expected, subject, outlook->calendar);
    peak_record_free(&with_former);
    replay_free(&history);
}

static void measure_load(struct outlook *outlook, const struct replay *replay,
                         const struct port_demand *subject)
{
    /* A shift can leave out the first days. */
    int64_t slack = subject->grid->settings->shift.days ? LONGEST_WEEKEND : HOUR;
    if (length_of_history(replay, subject) >= TIME_FOR_CHANGE - slack)
        outlook->change_points = outlook->recent_pct - find_basis(replay, subject, RECENT_TIME);
    outlook->hours_over = count_hours_over(replay, subject);
    /* A port that has functions but gets no traffic yet is idle, not unknown. */
    if (!has_flows(subject, false))
        outlook->recent_pct = outlook->peaks.highest.pct = outlook->hours_over = 0;
}

struct outlook outlook_none(const struct settings *settings, int64_t now)
{
    const struct peak_outlook no_peaks = {.highest = {.pct = NAN, .lost = NO_PORT}};
    return (struct outlook){
        .calendar = calendar_make(settings, now, 0),
        .recent_pct = NAN,
        .change_points = NAN,
        .hours_over = NAN,
        .recent_rate = NAN,
        .shares = {.top_system_pct = NAN, .driver_pct = NAN, .assumed_pct = NAN},
        .forecast = forecast_none(now),
        .peaks = no_peaks,
        .failover = no_peaks,
        .backtest = {NAN, NAN},
        .filled_on = INT64_MAX};
}

static const struct peak_record *failover_with_former(const struct stretch *stretch, size_t port)
{
    return stretch->failover_with_former ? &stretch->failover_with_former[port] : NULL;
}

/* The load, the forecast and the expected peaks, which each stretch has anew. */
static struct outlook look_at_stretch(const struct stretch *stretch, const struct replay *replay,
                                      const struct port_demand *subject)
{
    const struct peak_record failover = stretch->failover[subject->port];
    const struct settings *settings = subject->grid->settings;
    struct outlook outlook = outlook_none(settings, subject->now);
    int64_t history = length_of_history(replay, subject);
    if (failover.days.count > 0)
        history = MAXIMUM(history, outlook.calendar.today + DAY - failover.days.items[0].date);
    outlook.calendar = calendar_make(settings, subject->now, history);
    if (replay->has_utilization) {
        outlook.recent_pct = find_basis(replay, subject, 0);
        look_ahead(&outlook, replay, subject);
    } else {
        outlook.recent_rate = find_basis(replay, subject, 0);
    }
    outlook.failover =
        look_at_peaks(failover, failover_with_former(stretch, subject->port), &outlook, subject);
    return outlook;
}

struct outlook outlook_make(const struct port_demand *port, const struct stretch *first)
{
    const struct port_demand subject = stretch_demand(first, *port);
    struct replay replay;
    replay_port(&replay, &subject, false);
    struct outlook outlook = look_at_stretch(first, &replay, &subject);
    outlook.shares = load_shares_find(
        &replay, replay.has_utilization ? outlook.recent_pct : outlook.recent_rate, port);
    if (replay.has_utilization)
        measure_load(&outlook, &replay, &subject);
    outlook.backtest =
        test_on_last_quarter(&outlook, failover_with_former(first, port->port), &subject);
    peak_record_drop_series(&outlook.peaks.past);
    peak_record_drop_series(&outlook.failover.past);
    replay_free(&replay);
    return outlook;
}

/* A change that fills the port does so on its first day, even if there is no forecast. */
static void find_when_full(struct outlook *outlook, const struct settings *settings)
{
    struct forecast *forecast = &outlook->forecast;
    forecast_find_dates(forecast, outlook->calendar, settings);
    if (outlook->filled_on <= outlook->calendar.furthest &&
        (forecast->reaches == UNKNOWN || outlook->filled_on < forecast->reaches))
        forecast->reaches = outlook->filled_on;
}

void outlook_continue(struct outlook *outlook, const struct port_demand *port,
                      const struct stretch *stretch)
{
    const struct settings *settings = port->grid->settings;
    const struct port_demand subject = stretch_demand(stretch, *port);
    struct replay replay;
    replay_port(&replay, &subject, false);
    struct outlook later = look_at_stretch(stretch, &replay, &subject);
    int64_t today = outlook->calendar.today;
    expected_peaks_continue(&outlook->peaks.expected, &later.peaks.expected, stretch->days, today);
    expected_peaks_continue(&outlook->failover.expected, &later.failover.expected, stretch->days,
                            today);
    later.forecast.from = zone_instant(&settings->zone, stretch->days.start);
    APPEND(outlook->forecast.later, later.forecast);
    if (later.recent_pct >= settings->threshold_pct)
        outlook->filled_on = MINIMUM(outlook->filled_on, stretch->days.start);
    if (stretch->days.end == INT64_MAX)
        find_when_full(outlook, settings);
    outlook_free(&later);
    replay_free(&replay);
}

static void free_peaks(struct peak_outlook *peaks)
{
    peak_record_free(&peaks->past);
    expected_peaks_free(&peaks->expected);
}

void outlook_free(struct outlook *outlook)
{
    free(outlook->shares.assumed.items);
    free(outlook->weeks.items);
    free_peaks(&outlook->peaks);
    free_peaks(&outlook->failover);
    free(outlook->forecast.later.items);
}
