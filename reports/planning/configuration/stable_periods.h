/* The latest time in which a user's ports stayed the same long enough to show how it uses them. */
#pragma once

#include "reports/planning/configuration/port_uses.h"

struct stable_period {
    struct time_span span;
    bool is_first;     /* no other ports came before */
    int64_t first_row; /* of the user, for this service */
};

/* If the user's ports never stayed the same for a week, this returns its first period. */
struct stable_period stable_period_find(struct use_group group, const struct settings *settings);

/* Whether the user had this port throughout. */
static inline bool stable_period_has(struct stable_period period, const struct port_use *use)
{
    return use->span.start <= period.span.start &&
           (!use->has_left || use->span.end >= period.span.end);
}
