/* One change of a what-if, with its names looked up. */
#pragma once

#include "reports/planning/changes/edits.h"
#include "reports/planning/changes/port_names.h"
#include "reports/planning/changes/user_names.h"

/* A step that returns false has left its reason in `complaint`. */
struct what_if {
    struct capacity *capacity;
    const struct change *change;
    /* What it names */
    user_list users;
    address_list ports, from;          /* each within one pool, or on one card */
    const struct description *machine; /* or NULL */
    struct buffer complaint;
};

static inline struct pool_edit what_if_pool(const struct what_if *what_if, size_t pool)
{
    struct capacity *capacity = what_if->capacity;
    return (struct pool_edit){&capacity->configuration.pools.items[pool],
                              &capacity->demand.pools.items[pool], &capacity->ports.grid};
}

/* The pool of the port that the change names. */
static inline struct pool_edit what_if_target(const struct what_if *what_if)
{
    return what_if_pool(what_if, what_if->ports.items[0].pool);
}

/* Says what a change does that its author may not expect. The report repeats it. */
PRINTF_LIKE(2) void what_if_warn(struct what_if *what_if, const char *format, ...);

/* False, with a complaint, if so many more cards would pass the limit of a scenario. */
bool what_if_may_add(struct what_if *what_if, size_t cards);

bool what_if_move(struct what_if *what_if);
bool what_if_replace(struct what_if *what_if);
