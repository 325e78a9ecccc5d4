/* Days, weeks or calendar months, on the clock of --tz. */
#pragma once

#include "reports/statistics/grid.h"

/* A zeroed length is the whole of the data. */
struct period_length {
    int64_t every;
    int months; /* unless 0, periods follow the calendar, and `every` is only their usual length */
};

static inline struct time_span period_around(struct period_length length, const struct zone *zone,
                                             int64_t instant)
{
    if (length.every == 0)
        return (struct time_span){INT64_MIN, INT64_MAX};
    if (length.months > 0)
        return (struct time_span){zone_months_start(zone, length.months, instant, 0),
                                  zone_months_start(zone, length.months, instant, 1)};
    return (struct time_span){zone_period_start(zone, length.every, instant),
                              zone_period_end(zone, length.every, instant)};
}
