#include "reports/planning/configuration/stable_periods.h"

/* The latest arrival or departure before `limit` and after `start`, or else `start`. */
static int64_t change_before(struct use_group group, int64_t start, int64_t limit)
{
    int64_t latest = start;
    for (const struct port_use *use = group.items; use != ARRAY_END(group); use++) {
        if (use->span.start < limit)
            latest = MAXIMUM(latest, use->span.start);
        if (use->has_left && use->span.end < limit)
            latest = MAXIMUM(latest, use->span.end);
    }
    return latest;
}

static bool has_ports(struct use_group group, struct stable_period period)
{
    for (size_t i = 0; i < group.count; i++)
        if (stable_period_has(period, &group.items[i]))
            return true;
    return false;
}

struct stable_period stable_period_find(struct use_group group, const struct settings *settings)
{
    int64_t first_row = INT64_MAX;
    for (size_t i = 0; i < group.count; i++)
        first_row = MINIMUM(first_row, group.items[i].span.start);
    /* Functions that are started together have their first rows a little apart. */
    int64_t start = first_row + MINIMUM(settings->every, HOUR);
    struct stable_period period = {.span.start = user_data_end(group.items->user),
                                   .first_row = first_row};
    do {
        period.span =
            (struct time_span){change_before(group, start, period.span.start), period.span.start};
        period.is_first = period.span.start == start;
    } while (!period.is_first &&
             (period.span.end - period.span.start < STABLE_TIME || !has_ports(group, period)));
    return period;
}
