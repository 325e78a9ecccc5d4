/* The latest time in which a user's ports stayed the same long enough to show how it uses them. */
#pragma once

#include "reports/planning/tenures.h"

struct epoch {
    struct time_span span;
    bool is_first;     /* no other ports came before */
    int64_t first_row; /* of the user, for this service */
};

/* Without a week of rest, it is the user's first. */
struct epoch epoch_find(struct tenure_group group, const struct settings *settings);

/* Whether the user had this port throughout. */
static inline bool epoch_has(struct epoch epoch, const struct tenure *tenure)
{
    return tenure->span.start <= epoch.span.start &&
           (!tenure->has_left || tenure->span.end >= epoch.span.end);
}
