/* One port with the demand on its pool, and what makes up its load in a single slot. */
#pragma once

#include "reports/planning/demand/daily_peaks.h"
#include "reports/planning/demand/groups.h"

struct port_demand {
    const struct pool *pool;
    const struct pool_demand *demand; /* in order of port */
    const struct user_groups *groups; /* of the users that have not left */
    size_t port;
    const struct grid *grid;
    int64_t now;
    int64_t date; /* the day to come that the schedules are read for */
};

static inline struct flow_range own_flows(const struct port_demand *subject)
{
    return flows_on_port(subject->demand, subject->port);
}

struct user_part {
    const struct user *user; /* NULL for partitions that only a machine-wide counter shows */
    double amount;
    int64_t since; /* the start of its load on the port */
};

/* The load of a peak's slot and direction, user by user. */
struct slot_load {
    double amount, copied;
    ARRAY(struct user_part) parts;
};

/* The caller frees `parts`. */
struct slot_load slot_load_find(const struct port_demand *subject, struct daily_peak peak);
