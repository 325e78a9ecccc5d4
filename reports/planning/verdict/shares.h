/* Who has a port's recent load, and how much of it is copies. */
#pragma once

#include "reports/planning/demand/replay.h"

struct load_shares {
    const struct system *top_system; /* or NULL */
    double top_system_pct;
    const struct user
        *driver; /* has most of the busy slots, those at or above the basis; or NULL */
    double driver_pct;
    bool is_busy_load_assumed; /* those slots hold copies */
    double assumed_pct;
    ARRAY(const struct system *) assumed; /* whose load is copied */
};

/* `basis` is in the unit of the replay's profile. The caller frees `assumed`. */
struct load_shares load_shares_find(const struct replay *replay, double basis,
                                    const struct port_demand *subject);
