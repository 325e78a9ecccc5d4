/*
 * Telling growth from noise, from a step and from a holiday, in a weekly series. The model is one
 * slope through up to four stretches that each have a level of their own, with odd weeks left out.
 */
#pragma once

#include "reports/limits.h"

struct trend_point {
    double week, value;
    bool is_odd, begins_step; /* set by the fit */
};

struct trend {
    double slope;       /* for each week; 0 unless it stands out */
    double slope_error; /* its standard error */
    double noise;       /* what the series does from week to week, as a part of its level */
};

/* `points` are in order of time, and at least FEWEST_WEEKS. */
struct trend trend_fit(struct trend_point *points, size_t count);

/* The value at week 0, from the points since the last step, or from `first` on if that is later. */
double trend_level(const struct trend *trend, const struct trend_point *points, size_t count,
                   size_t first);

/* How far above the rest the high odd weeks of the last quarter lie, if there were several. */
double trend_recurring_excess(const struct trend *trend, const struct trend_point *points,
                              size_t count);

struct trend_range {
    double low, high;
};

/* What should hold the truth four times in five, where `value` is expected `weeks` ahead. */
struct trend_range trend_range(const struct trend *trend, double value, double weeks);
