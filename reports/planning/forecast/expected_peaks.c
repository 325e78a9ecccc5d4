#include "reports/planning/forecast/expected_peaks.h"

#include "reports/planning/forecast/recurrence.h"

/* Of equal peaks, the one that comes back most often explains best, and then the latest. */
static bool explains_better(struct expected_peak candidate, struct expected_peak so_far)
{
    if (!candidate.why || !so_far.why)
        return candidate.why != NULL;
    if (is_higher(candidate.pct, so_far.pct) || is_higher(so_far.pct, candidate.pct))
        return candidate.pct > so_far.pct;
    if (candidate.why->period != so_far.why->period)
        return candidate.why->period < so_far.why->period;
    return candidate.why->from->day.date > so_far.why->from->day.date;
}

static double highest_between(const daily_peaks *days, int64_t after, int64_t last)
{
    double highest = -1;
    for (size_t i = ARRAY_COUNT_UNTIL(*days, date, after); i < ARRAY_COUNT_UNTIL(*days, date, last);
         i++)
        highest = fmax(highest, days->items[i].pct);
    return highest;
}

/* A series that has never had half of the port's usual peak is far from deciding anything. */
static double least_to_matter(const daily_peaks *days, int64_t today)
{
    double values[RECENT_TIME / DAY];
    size_t count = 0;
    for (size_t i = ARRAY_COUNT_UNTIL(*days, date, today); i-- > 0 && count < LENGTH_OF(values);)
        values[count++] = days->items[i].pct;
    return median_of(values, count) / 2;
}

static int compare_levels(const void *left, const void *right)
{
    double first = ((const struct expected_series *)left)->past.level_pct,
           second = ((const struct expected_series *)right)->past.level_pct;
    return is_higher(second, first) - is_higher(first, second);
}

static void find_series(struct expected_peaks *peaks, struct peak_history history,
                        const struct port_demand *subject, int64_t today)
{
    double least = least_to_matter(&history.present->days, today);
    for (size_t i = 0; i < PEAK_SERIES; i++) {
        if (!(highest_between(&history.present->series[i], today - MOST_WEEKS * WEEK, today) >=
              least))
            continue;
        peaks->series =
            allocated(realloc(peaks->series, ++peaks->series_count * sizeof *peaks->series));
        struct expected_series *series = &peaks->series[peaks->series_count - 1];
        past_peaks_find(&series->past,
                        (struct series_history){&history.present->series[i],
                                                &history.with_former->series[i], history.weeks,
                                                today},
                        subject);
        series->past.day_part = i % DAY_PARTS;
        series->recurrences = recurrence_find(&series->past);
    }
    sort_stably(peaks->series, peaks->series_count, sizeof *peaks->series, compare_levels);
}

static void expect(struct expected_peaks *peaks, const struct past_peaks *past,
                   const struct recurrence *why, const double *levels)
{
    for (int count = periods_until(why->date, why->period, past->today) + 1;; count++) {
        int64_t date = matching_day(why->date, why->period, count);
        size_t day = (size_t)((date - past->today) / DAY - 1);
        if (day >= peaks->days.count)
            return;
        struct expected_peak peak = {date, past_peaks_grow(past, why->from->today_pct, levels[day]),
                                     why, past};
        if (explains_better(peak, peaks->days.items[day]))
            peaks->days.items[day] = peak;
    }
}

static void expect_series(struct expected_peaks *peaks, const struct expected_series *series)
{
    double *levels = allocate(peaks->days.count, sizeof *levels);
    for (size_t day = 0; day < peaks->days.count; day++)
        levels[day] = past_peaks_level_on(&series->past, peaks->days.items[day].date);
    for (size_t i = 0; i < series->recurrences.count; i++)
        expect(peaks, &series->past, &series->recurrences.items[i], levels);
    free(levels);
}

struct expected_peaks expected_peaks_find(struct peak_history history,
                                          const struct port_demand *subject, int64_t today,
                                          int64_t last)
{
    struct expected_peaks peaks = {0};
    find_series(&peaks, history, subject, today);
    for (int64_t date = today + DAY; peaks.series_count > 0 && date <= last; date += DAY)
        APPEND(peaks.days, ((struct expected_peak){date, NAN, .why = NULL}));
    for (size_t i = 0; i < peaks.series_count; i++)
        expect_series(&peaks, &peaks.series[i]);
    return peaks;
}

static void take_if_used(struct expected_peaks *peaks, struct expected_series *series, size_t first,
                         size_t end)
{
    struct expected_series *taken = NULL;
    for (size_t day = first; day < end; day++) {
        if (peaks->days.items[day].series != &series->past)
            continue;
        if (!taken) {
            taken = memcpy(allocate(1, sizeof *taken), series, sizeof *taken);
            memset(series, 0, sizeof *series);
            APPEND(peaks->later_series, taken);
        }
        peaks->days.items[day].series = &taken->past;
    }
}

static struct expected_peak nothing_on(size_t day, int64_t today)
{
    return (struct expected_peak){today + (int64_t)(day + 1) * DAY, NAN, .why = NULL};
}

void expected_peaks_continue(struct expected_peaks *peaks, struct expected_peaks *later,
                             struct time_span days, int64_t today)
{
    for (size_t day = peaks->days.count; day < later->days.count; day++)
        APPEND(peaks->days, nothing_on(day, today));
    size_t first = ARRAY_COUNT_UNTIL(peaks->days, date, days.start - 1),
           end = ARRAY_COUNT_UNTIL(peaks->days, date, days.end - 1);
    for (size_t day = first; day < end; day++)
        peaks->days.items[day] =
            day < later->days.count ? later->days.items[day] : nothing_on(day, today);
    for (size_t i = 0; i < later->series_count; i++)
        take_if_used(peaks, &later->series[i], first, end);
}

static void release_series(struct expected_series *series)
{
    free(series->past.days.items);
    free(series->recurrences.items);
}

void expected_peaks_free(struct expected_peaks *peaks)
{
    for (size_t i = 0; i < peaks->series_count; i++)
        release_series(&peaks->series[i]);
    for (size_t i = 0; i < peaks->later_series.count; i++) {
        release_series(peaks->later_series.items[i]);
        free(peaks->later_series.items[i]);
    }
    free(peaks->series);
    free(peaks->later_series.items);
    free(peaks->days.items);
}

struct expected_peak expected_peaks_highest(const struct expected_peaks *peaks, int64_t first,
                                            int64_t last)
{
    struct expected_peak highest = {UNKNOWN, NAN, .why = NULL};
    size_t end = ARRAY_COUNT_UNTIL(peaks->days, date, last);
    for (size_t i = ARRAY_COUNT_UNTIL(peaks->days, date, first - 1); i < end; i++)
        if (explains_better(peaks->days.items[i], highest))
            highest = peaks->days.items[i];
    return highest;
}

int64_t expected_peaks_first_at(const struct expected_peaks *peaks, double pct)
{
    for (size_t i = 0; i < peaks->days.count; i++)
        if (peaks->days.items[i].pct >= pct)
            return peaks->days.items[i].date;
    return UNKNOWN;
}

const struct past_peak *expected_peaks_one_off(const struct expected_peaks *peaks)
{
    const struct past_peak *highest = NULL;
    for (size_t i = 0; i < peaks->series_count; i++) {
        const struct past_peaks *past = &peaks->series[i].past;
        for (const struct past_peak *peak = past->days.items; peak != ARRAY_END(past->days); peak++)
            if (peak->is_one_off && (!highest || is_higher(peak->day.pct, highest->day.pct)))
                highest = peak;
    }
    return highest;
}
