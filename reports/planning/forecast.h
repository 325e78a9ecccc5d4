/* The trend of a port's utilization, week by week, and the day it reaches the threshold. */
#pragma once

#include "reports/statistics/profile.h"

#define MONTH (30 * DAY)
#define YEAR (365 * DAY)
#define FEWEST_WEEKS 4

struct week {
    int64_t middle;
    double basis_pct;
};

struct forecast {
    ARRAY(struct week) weeks; /* those at least half covered, oldest first */
    bool is_known;
    struct week anchor;   /* a point on the line */
    double slope;         /* in points per millisecond, for a fitted line */
    double yearly_factor; /* NaN unless --growth replaces the line */
    double points_per_month;
    int64_t reaches; /* when the line meets the threshold, or UNKNOWN */
};

/* `covered` is all of the port's data, inside the shift or not. */
bool forecast_make(struct forecast *forecast, const struct point *utilization,
                   const struct grid *grid, const coverage *covered);

double forecast_at(const struct forecast *forecast, int64_t instant);

/* The local date of `reaches`, as a date value holds it. */
static inline int64_t forecast_date(const struct forecast *forecast, const struct zone *zone)
{
    return floor_quotient(zone_local(zone, forecast->reaches), DAY) * DAY;
}
