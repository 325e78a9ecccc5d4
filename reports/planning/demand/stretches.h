/*
 * A change that starts on a date cuts the time to come into stretches. Within each, the demand on a
 * pool is that of a what-if without dates, and is replayed and forecast as usual.
 */
#pragma once

#include "reports/planning/demand/daily_peaks.h"
#include "reports/planning/demand/port_demand.h"

struct stretch {
    int64_t first; /* its first day */
    struct pool_demand demand;
    struct user_groups groups;
    /* For each port, its peaks with a card lost. The second is NULL if no user has left. */
    struct peak_record *failover, *failover_with_former;
};

/* The first begins on the last day of the data. */
typedef ARRAY(struct stretch) stretch_list;

/* The caller takes over each record of `failover`. */
stretch_list stretches_make(const struct pool *pool, const struct pool_demand *demand,
                            const struct grid *grid, int64_t today);
void stretches_free(stretch_list *stretches, const struct pool *pool);

static inline const struct stretch *stretch_at(const stretch_list *stretches, int64_t date)
{
    return &stretches->items[MAXIMUM(ARRAY_COUNT_UNTIL(*stretches, first, date), 1) - 1];
}

/* The same port, with the demand of that stretch. */
static inline struct port_demand stretch_demand(const struct stretch *stretch,
                                                struct port_demand port)
{
    port.demand = &stretch->demand;
    port.groups = &stretch->groups;
    return port;
}
