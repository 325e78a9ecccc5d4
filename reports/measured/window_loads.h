/*
 * Each function's load within the window of a comparison. The window is known only at the end, but
 * a series for each function would be too large. So each row waits until its slots are complete,
 * and is then added to two sums: that of the common slots, and that of the whole shift.
 */
#pragma once

#include "reports/measured/compare.h"

struct window_loads {
    const struct comparison *comparison; /* over the whole of the data */
    struct grouping functions;
    ARRAY(struct waiting_load) waiting;
    size_t first_waiting;
    size_t known_slot; /* the one whose `is_known_common` was last found, plus 1 */
    bool is_known_common;
};

void window_loads_init(struct window_loads *loads, const struct comparison *comparison);

/* The comparison must have been given the sample first. */
void window_loads_add(struct window_loads *loads, const struct spread *spread);
void window_loads_finish(struct window_loads *loads);
void window_loads_free(struct window_loads *loads);

/* A system or guest. Its load is bytes in and out, or for zEDC work units. */
struct user_load {
    struct description key;
    double amount;
};

typedef ARRAY(struct user_load) user_loads;

/*
 * The users of one platform in a group, as far as they have rows in the window; the largest first.
 * The caller frees the list.
 */
user_loads window_loads_of(const struct window_loads *loads, const struct compared_group *group,
                           int64_t platform);
