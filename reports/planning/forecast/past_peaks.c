#include "reports/planning/forecast/past_peaks.h"

#include "reports/planning/forecast/forecast.h"

enum { EVERY_WEEKDAY = 0x7F };

/* A fit to one figure for each week. It has no points if there are too few weeks. */
struct weekly_fit {
    struct trend_point points[MOST_WEEKS];
    size_t count;
    struct trend trend;
};

/* Only the part of a peak up to a few times the level moves with the level. */
static double scale(double peak, double level, double factor)
{
    double part = fmin(peak, MOST_TIMES_LEVEL * level);
    return part > 0 ? peak + part * (factor - 1) : peak;
}

static double week_of(int64_t date, int64_t today)
{
    return ((double)(date - today) - DAY / 2.0) / WEEK;
}

/* Of the days from `first` up to `end` that fall on one of `weekdays`, a bit for each. */
static double median_peak(const daily_peaks *days, size_t first, size_t end, unsigned weekdays)
{
    double *values = allocate(end - first, sizeof *values);
    size_t taken = 0;
    for (size_t i = first; i < end; i++)
        if (weekdays >> weekday_of(days->items[i].date) & 1)
            values[taken++] = days->items[i].pct;
    double median = median_of(values, taken);
    free(values);
    return median;
}

static bool week_counts(const week_list *weeks, int64_t middle)
{
    size_t until = ARRAY_COUNT_UNTIL(*weeks, middle, middle);
    return until == 0 || weeks->items[until - 1].middle != middle || weeks->items[until - 1].counts;
}

static void fit_weeks(struct weekly_fit *fit, const daily_peaks *days, unsigned weekdays,
                      const week_list *weeks, const struct port_demand *subject, int64_t today)
{
    struct trend_point *point = fit->points + MOST_WEEKS;
    for (size_t end = days->count, first; end > 0 && point > fit->points; end = first) {
        int64_t back = MAXIMUM(today - days->items[end - 1].date, 0) / WEEK;
        first = ARRAY_COUNT_UNTIL(*days, date, today - (back + 1) * WEEK);
        double median = median_peak(days, first, end, weekdays);
        if (!isnan(median) && week_counts(weeks, subject->now - back * WEEK - WEEK / 2))
            *--point = (struct trend_point){.week = -0.5 - (double)back, .value = median};
    }
    fit->count = (size_t)(fit->points + MOST_WEEKS - point);
    memmove(fit->points, point, fit->count * sizeof *point);
    if (fit->count >= FEWEST_WEEKS) {
        fit->trend = trend_fit(fit->points, fit->count);
    } else {
        fit->count = 0;
        fit->trend = (struct trend){.level = median_peak(days, 0, days->count, weekdays)};
    }
}

/* A network that is idle but for a backup on Sundays grows as that backup does. */
static unsigned find_busy_weekdays(const daily_peaks *days)
{
    size_t first =
        ARRAY_COUNT_UNTIL(*days, date, days->items[days->count - 1].date - 2 * RECENT_TIME);
    double usual[7], busiest = 0;
    for (unsigned weekday = 0; weekday < LENGTH_OF(usual); weekday++) {
        usual[weekday] = median_peak(days, first, days->count, 1U << weekday);
        busiest = fmax(busiest, usual[weekday]);
    }
    if (MOST_TIMES_LEVEL * median_peak(days, first, days->count, EVERY_WEEKDAY) >= busiest)
        return EVERY_WEEKDAY;
    unsigned busy = 0;
    for (unsigned weekday = 0; weekday < LENGTH_OF(usual); weekday++)
        busy |= (unsigned)(MOST_TIMES_LEVEL * usual[weekday] >= busiest) << weekday;
    return busy;
}

/* A day of the last week whose peak is in the middle of that week's. */
static struct daily_peak ordinary_day(const daily_peaks *days)
{
    size_t first = days->count - MINIMUM(days->count, 7), nearest = first;
    double median = median_peak(days, first, days->count, EVERY_WEEKDAY);
    for (size_t i = first; i < days->count; i++)
        if (fabs(days->items[i].pct - median) <= fabs(days->items[nearest].pct - median))
            nearest = i;
    return days->items[nearest];
}

/* A user that has arrived adds its ordinary load to the earlier peaks, and multiplies nothing.
 * Returns how many have. */
static size_t add_later_users(daily_peaks *days, const struct port_demand *subject)
{
    size_t arrivals = 0;
    struct daily_peak ordinary = ordinary_day(days);
    struct slot_load load = slot_load_find(subject, ordinary.slot, ordinary.lost);
    for (size_t i = 0; i < load.parts.count; i++) {
        const struct user_part *part = &load.parts.items[i];
        if (!part->user || user_is_short_lived(part->user) || part->amount <= 0)
            continue;
        size_t day = 0;
        for (; day < days->count &&
               subject->grid->slots.items[days->items[day].slot].end <= part->since;
             day++)
            days->items[day].pct += ordinary.pct * part->amount / load.amount;
        arrivals += day > 0 && part->since - subject->grid->slots.items[days->items[0].slot].start >
                                   LONGEST_REST;
    }
    free(load.parts.items);
    return arrivals;
}

/*
 * A step or a season seldom begins with a week. So a day takes the highest level of its own week
 * and the two beside it, or else that of the nearest week.
 */
static void compare_with_level(struct past_peak *peak, const struct weekly_fit *fit, double week)
{
    double nearest = INFINITY;
    for (size_t i = 0; i < fit->count; i++)
        nearest = fmin(nearest, fabs(fit->points[i].week - week));
    peak->usual_pct = fit->count > 0 ? 0 : fit->trend.level;
    for (size_t i = 0; i < fit->count; i++) {
        const struct trend_point *point = &fit->points[i];
        double distance = fabs(point->week - week);
        if (distance > fmax(nearest, 1.5))
            continue;
        peak->usual_pct = fmax(peak->usual_pct,
                               growth_apply(fit->trend.growth, point->usual, week - point->week));
        peak->is_in_season |= point->is_season && distance < 0.5;
        peak->is_near_season |= point->is_season && distance < 1.5;
    }
}

/* `days` are the peaks with today's users. */
static void carry_to_today(struct past_peaks *peaks, daily_peaks days, struct peak_history history,
                           const struct port_demand *subject, int64_t today)
{
    struct weekly_fit fit;
    fit_weeks(&fit, &days, EVERY_WEEKDAY, history.weeks, subject, today);
    peaks->level_pct = fit.trend.level;
    for (size_t i = ARRAY_COUNT_UNTIL(days, date, today - MOST_WEEKS * WEEK); i < days.count; i++) {
        struct past_peak peak = {.day = history.present->items[i]};
        compare_with_level(&peak, &fit, week_of(peak.day.date, today));
        peak.today_pct =
            scale(days.items[i].pct, peak.usual_pct, peaks->level_pct / peak.usual_pct);
        APPEND(peaks->days, peak);
    }
}

/* Users that come one after another are growth, and users that replace each other are none. */
static void find_growth(struct past_peaks *peaks, const daily_peaks *days, const week_list *weeks,
                        const struct port_demand *subject, int64_t today)
{
    const struct settings *settings = subject->grid->settings;
    struct weekly_fit fit;
    fit_weeks(&fit, days, find_busy_weekdays(days), weeks, subject, today);
    peaks->busy_pct = fmax(fit.trend.level, peaks->level_pct);
    peaks->growth = isnan(settings->growth_pct) ? fit.trend.growth : growth_given(settings);
}

struct past_peaks past_peaks_find(struct peak_history history, const struct port_demand *subject,
                                  int64_t today)
{
    struct past_peaks peaks = {0};
    daily_peaks days = {0};
    for (size_t i = 0; i < history.present->count; i++)
        APPEND(days, history.present->items[i]);
    if (days.count == 0)
        return peaks;
    /* Where users keep coming, only the load as it was tells whether they add to it or replace
     * others. */
    bool keep_coming = add_later_users(&days, subject) >= ARRIVALS_FOR_GROWTH;
    carry_to_today(&peaks, days, history, subject, today);
    find_growth(&peaks, keep_coming ? history.with_former : &days, history.weeks, subject, today);
    free(days.items);
    return peaks;
}

double past_peaks_growth(const struct past_peaks *peaks, double weeks)
{
    return peaks->busy_pct > 0
               ? growth_apply(peaks->growth, peaks->busy_pct, weeks) / peaks->busy_pct
               : 1;
}

double past_peak_grown(const struct past_peaks *peaks, const struct past_peak *peak, double factor)
{
    return scale(peak->today_pct, peaks->busy_pct, factor);
}
