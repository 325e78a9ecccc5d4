/* The peaks to be ready for: each past peak on the days when it comes back, at the level then. */
#pragma once

#include "reports/planning/forecast/calendar.h"
#include "reports/planning/forecast/recurrence.h"

struct expected_peak {
    int64_t date;
    double pct;                   /* NaN if nothing is expected */
    const struct recurrence *why; /* or NULL then */
    const struct past_peaks *series;
};

struct expected_series {
    struct past_peaks past;
    recurrence_list recurrences;
};

struct expected_peaks {
    struct expected_series *series; /* those that may decide something, the busiest first */
    size_t series_count;
    ARRAY(struct expected_peak) days; /* from tomorrow to the furthest; none without past peaks */
    ARRAY(struct expected_series *) later_series; /* of later stretches, if `days` point to them */
};

/* One port's daily peaks, with all cards or with one lost. */
struct peak_history {
    const struct peak_record *present;
    const struct peak_record *with_former; /* with the load of users that have left */
    const week_list *weeks;
};

/* Looks at the days up to `today`, and ahead to `last`. */
struct expected_peaks expected_peaks_find(struct peak_history history,
                                          const struct port_demand *subject, int64_t today,
                                          int64_t last);
void expected_peaks_free(struct expected_peaks *peaks);

/*
 * On these days, `later` takes the place of `peaks`. It gives up the series
 * that those days come from.
 */
void expected_peaks_continue(struct expected_peaks *peaks, struct expected_peaks *later,
                             struct time_span days, int64_t today);

/* The highest peak from one date to another, both included; of equal peaks, the earliest. */
struct expected_peak expected_peaks_highest(const struct expected_peaks *peaks, int64_t first,
                                            int64_t last);
/* The first day with a peak of `pct` or more, or UNKNOWN. */
int64_t expected_peaks_first_at(const struct expected_peaks *peaks, double pct);
/* The highest past peak that is taken for a one-off; NULL if there was none. */
const struct past_peak *expected_peaks_one_off(const struct expected_peaks *peaks);
