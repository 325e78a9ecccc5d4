/* The planned half of `capacity`: what the replay says of each port of a pool. */
#pragma once

#include "reports/planning/forecast/weeks.h"
#include "reports/statistics/peaks.h"

enum port_status { PORT_OVER, PORT_WATCH, PORT_OK, PORT_UNKNOWN, PORT_RETIRED };

extern const char *const port_status_names[];

/* Who has most of a port's recent load. */
struct driver {
    const struct system *system; /* or NULL */
    const struct user *user;     /* the largest of that system */
    double share_pct;
};

/* Numbers are NaN where they are unknown, as all are for a retired port. */
struct outlook {
    enum port_status status;
    double recent_pct, change_points, hours_over;
    double recent_rate; /* in bytes per second, in place of `recent_pct` where that is unknown */
    double peak_pct;
    int64_t peak_time;
    day_list days;
    const char *recurrence; /* or NULL */
    struct driver driver;
    double assumed_pct;
    ARRAY(const struct system *) assumed; /* whose load is copied */

    week_list weeks, failover_weeks;
    struct forecast forecast, failover_forecast;
    struct failover_day failover, recent_failover;
    ARRAY(const struct user *) stranded;
};

struct pool_outlook {
    ARRAY(struct outlook) ports; /* as in the pool */
};

void pool_outlook_make(struct pool_outlook *outlook, const struct pool *pool,
                       const struct pool_demand *demand, const struct grid *grid, int64_t now);
void pool_outlook_free(struct pool_outlook *outlook);
