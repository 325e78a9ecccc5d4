#include "reports/planning/epochs.h"

/* The latest arrival or departure before `limit` and after `start`, or else `start`. */
static int64_t change_before(struct tenure_group group, int64_t start, int64_t limit)
{
    int64_t latest = start;
    for (const struct tenure *tenure = group.items; tenure < group.items + group.count; tenure++) {
        if (tenure->span.start < limit)
            latest = MAXIMUM(latest, tenure->span.start);
        if (tenure->has_left && tenure->span.end < limit)
            latest = MAXIMUM(latest, tenure->span.end);
    }
    return latest;
}

static bool has_ports(struct tenure_group group, struct epoch epoch)
{
    for (size_t i = 0; i < group.count; i++)
        if (epoch_has(epoch, &group.items[i]))
            return true;
    return false;
}

struct epoch epoch_find(struct tenure_group group, const struct settings *settings)
{
    int64_t first_row = INT64_MAX;
    for (size_t i = 0; i < group.count; i++)
        first_row = MINIMUM(first_row, group.items[i].span.start);
    /* Functions that are started together have their first rows a little apart. */
    int64_t start = first_row + MINIMUM(settings->every, HOUR);
    struct epoch epoch = {.span.start = system_end(group.items->user->system),
                          .first_row = first_row};
    do {
        epoch.span =
            (struct time_span){change_before(group, start, epoch.span.start), epoch.span.start};
        epoch.is_first = epoch.span.start == start;
    } while (!epoch.is_first &&
             (epoch.span.end - epoch.span.start < WEEK || !has_ports(group, epoch)));
    return epoch;
}
