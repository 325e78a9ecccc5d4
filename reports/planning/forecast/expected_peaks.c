#include "reports/planning/forecast/expected_peaks.h"

#include "reports/planning/forecast/recurrence.h"

/* Of equal peaks, the one that comes back most often explains best, and then the latest. */
static bool explains_better(struct expected_peak candidate, struct expected_peak so_far)
{
    if (!candidate.from || !so_far.from)
        return candidate.from != NULL;
    if (is_higher(candidate.pct, so_far.pct) || is_higher(so_far.pct, candidate.pct))
        return candidate.pct > so_far.pct;
    if (candidate.from->recurrence != so_far.from->recurrence)
        return candidate.from->recurrence > so_far.from->recurrence;
    return candidate.from > so_far.from;
}

struct expected_peaks expected_peaks_find(struct peak_history history,
                                          const struct port_demand *subject,
                                          struct calendar calendar)
{
    int64_t today = calendar.today;
    struct expected_peaks peaks = {.past = past_peaks_find(history, subject, today)};
    if (peaks.past.days.count == 0)
        return peaks;
    recurrence_find(&peaks.past, subject, today);
    ARRAY(double) factors = {0};
    for (int64_t date = today + DAY; date <= calendar.furthest; date += DAY) {
        APPEND(peaks.days, ((struct expected_peak){date, NAN, NULL}));
        APPEND(factors,
               past_peaks_growth(&peaks.past, ((double)(date - today) - DAY / 2.0) / WEEK));
    }
    for (size_t i = 0; i < peaks.past.days.count; i++) {
        const struct past_peak *from = &peaks.past.days.items[i];
        for (int64_t date = today; (date = recurrence_next(from, date, today)) != UNKNOWN;) {
            size_t day = (size_t)((date - today) / DAY - 1);
            if (day >= factors.count)
                break;
            struct expected_peak peak = {
                date, past_peak_grown(&peaks.past, from, factors.items[day]), from};
            if (explains_better(peak, peaks.days.items[day]))
                peaks.days.items[day] = peak;
        }
    }
    free(factors.items);
    return peaks;
}

void expected_peaks_free(struct expected_peaks *peaks)
{
    free(peaks->past.days.items);
    free(peaks->days.items);
}

struct expected_peak expected_peaks_highest(const struct expected_peaks *peaks, int64_t first,
                                            int64_t last)
{
    struct expected_peak highest = {UNKNOWN, NAN, NULL};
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
    for (size_t i = 0; i < peaks->past.days.count; i++) {
        const struct past_peak *peak = &peaks->past.days.items[i];
        if (peak->recurrence == RECURS_NEVER && (!highest || peak->day.pct > highest->day.pct))
            highest = peak;
    }
    return highest;
}
