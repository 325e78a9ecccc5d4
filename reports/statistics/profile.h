/* A figure for each slot of the grid, and its statistics. */
#pragma once

#include "reports/statistics/series.h"

/* One for each slot of the grid. With no seconds it is a gap, or lies outside the shift. */
struct point {
    double value, seconds;
};

/* All gaps. The caller frees it. */
struct point *profile_create(const struct grid *grid);

/* Sets each point's seconds to the covered part of its slot. */
void profile_cover(struct point *profile, const struct grid *grid, const coverage *covered);

/* Sets each point to the series' rate per second. */
void profile_from_series(struct point *profile, const struct grid *grid,
                         const struct series *series);

/* NaN, or UNKNOWN for the times, if there is no data. */
struct statistics {
    double seconds, mean, p95, peak, peak_hour;
    int64_t peak_time, peak_hour_time;
    size_t slots;
};

/* Of the slots whose middle lies in `span`. */
struct statistics profile_statistics(const struct point *profile, const struct grid *grid,
                                     struct time_span span);

double statistics_basis(const struct statistics *statistics, enum basis basis);

/* Sorts `values`. NaN if there are none. */
double median_of(double *values, size_t count);

static inline struct value time_value(int64_t instant)
{
    return instant == UNKNOWN ? VALUE_MISSING : value_instant(instant);
}
