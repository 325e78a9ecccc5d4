/* One port with the demand on its pool, and what makes up its load in a single slot. */
#pragma once

#include "reports/planning/demand/groups.h"

struct port_demand {
    const struct pool *pool;
    const struct pool_demand *demand;
    const struct user_groups *groups; /* of the users that have not left */
    size_t port;
    const struct grid *grid;
    int64_t now;
};

/* The highest slot of one day on a port, with all cards or after the worst loss of one. */
struct daily_peak {
    int64_t date; /* local */
    size_t slot;
    double pct;
    size_t lost; /* a port of the card that is lost, or NO_PORT */
};

typedef ARRAY(struct daily_peak) daily_peaks; /* oldest first */

/*
 * The highest peak from `since` on; of equal peaks, the earliest. Its `pct` is NaN if there is
 * none.
 */
struct daily_peak daily_peaks_highest(const daily_peaks *days, const struct grid *grid,
                                      int64_t since);

struct user_part {
    const struct user *user; /* NULL for partitions that only a machine-wide counter shows */
    double amount;
    int64_t since; /* the start of its load on the port */
};

/* The load of one slot in its busier direction, user by user. */
struct slot_load {
    double amount, copied;
    ARRAY(struct user_part) parts;
};

/* `lost` is as in a daily peak. The caller frees `parts`. */
struct slot_load slot_load_find(const struct port_demand *subject, size_t slot, size_t lost);

/* Equal loads that were summed in different parts can differ in their last bits. */
static inline bool is_higher(double load, double than)
{
    return load > than + 1e-9 * fabs(than);
}
