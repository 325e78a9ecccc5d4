/* What each port of a pool would carry if any one other card were lost, user by user. */
#pragma once

#include "reports/planning/demand/flows.h"

/* The highest slot of one day, counted back from now. */
struct failover_day {
    int64_t back;
    double peak_pct;
    size_t cause; /* a port of the card whose loss is worst */
};

struct failover {
    ARRAY(struct failover_day) days; /* oldest first; none without a partner card or a speed */
    ARRAY(const struct user *) stranded;
};

/* One for each port of the pool.  */
struct failover *failover_find(const struct pool *pool, const struct pool_demand *demand,
                               const struct grid *grid, int64_t now, bool keeps_former);
void failover_free(struct failover *failovers, size_t count);

/* The earliest of the highest days from `newest` back to before `oldest`; its peak is NaN if there
 * is none. */
struct failover_day failover_worst(const struct failover *failover, int64_t newest, int64_t oldest);
