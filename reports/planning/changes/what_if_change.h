/* One change of a what-if, with its names looked up. */
#pragma once

#include "reports/planning/changes/edits.h"
#include "reports/planning/changes/references.h"
#include "reports/planning/verdict/capacity.h"

/* A step that returns false has left its reason in `complaint`. */
struct what_if {
    struct capacity *capacity;
    const struct change *change;
    user_list users; /* those that it names */
    struct port_address port, from;
    struct buffer complaint;
};

static inline struct pool_edit what_if_pool(const struct what_if *what_if, size_t pool)
{
    struct capacity *capacity = what_if->capacity;
    return (struct pool_edit){&capacity->configuration.pools.items[pool],
                              &capacity->demand.pools.items[pool], &capacity->ports.grid};
}

/* Says what a change does that its author may not expect. The report repeats it. */
PRINTF_LIKE(2) void what_if_warn(struct what_if *what_if, const char *format, ...);

bool what_if_move(struct what_if *what_if);
