/* Telling growth from noise, from a step, from a holiday and from a season, in a weekly series. */
#pragma once

#include "reports/limits.h"

#define WEEKS_IN_YEAR ((double)YEAR / WEEK)

struct trend_point {
    double week, value; /* week 0 is now */
    /* Set by the fit */
    double usual;     /* the level of its own time, without holidays and seasons */
    bool begins_step; /* a level that lasts begins here */
    bool is_odd;      /* it lies off that level for a short time */
    bool is_season;   /* it is odd and high, and that has ended, or did so a year before */
};

struct growth {
    bool is_compound;
    double slope; /* for each week, of the value or else of its logarithm */
};

/* What `value` becomes in that many weeks, which may be negative. */
double growth_apply(struct growth growth, double value, double weeks);

struct trend {
    double level;         /* the usual one, now */
    struct growth growth; /* none unless it stands out from the noise */

    double residual; /* how far ordinary weeks stray from it, as a part of the level */
    double noise;    /* what the series does from week to week, as a part of its level */
};

/* `points` are in order of time, from FEWEST_WEEKS to MOST_WEEKS of them. */
struct trend trend_fit(struct trend_point *points, size_t count);

/* The usual level now, from the fitted points since the last step, or from `first` if later. */
double trend_level(struct growth growth, const struct trend_point *points, size_t count,
                   size_t first);
