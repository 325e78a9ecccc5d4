/*
 * A change that starts on a date cuts the time to come into stretches. Within each, the demand on a
 * pool is that of a what-if without dates, and is replayed and forecast as usual.
 */
#pragma once

#include "reports/planning/demand/port_demand.h"

struct stretch {
    struct time_span days; /* the last stretch ends with INT64_MAX */
    struct pool_demand demand;
    struct user_groups groups;
    /* For each port, its peaks with a card lost. The second is NULL if no user has left. */
    struct peak_record *failover, *failover_with_former;

    size_t *first_alike; /* for each flow of the pool, the first that it can be added to */
};

/*
 * Steps to the next stretch of a pool's whole demand, whose `port` does not matter. Start with a
 * zeroed one, and go on until the result is false. The first begins on the last day of the data.
 * The caller takes over each record of `failover`.
 *
 * In a stretch, users that have the same load and the same ports are added up under the name of
 * one, so that a thousand `new` users cost no more than one. Take users' names from `whole`.
 */
bool stretch_next(struct stretch *stretch, const struct port_demand *whole);

/* The first day of the stretch that holds `date`. */
int64_t stretch_start(const struct port_demand *whole, int64_t date);

/* The same port, with the demand of that stretch. */
static inline struct port_demand stretch_demand(const struct stretch *stretch,
                                                struct port_demand port)
{
    port.demand = &stretch->demand;
    port.groups = &stretch->groups;
    return port;
}
