/* A time zone as a plain table of offsets, so that using one needs no global state. */
#pragma once

#include "core/array.h"
#include "core/clock.h"

struct zone_change {
    int64_t at, offset;
};

/* Local time is UTC plus the offset. A zeroed zone is UTC. */
struct zone {
    const char *name;
    int64_t first_offset;
    ARRAY(struct zone_change) changes; /* in order of time */
};

const char *zone_name(const struct zone *zone);
int64_t zone_offset(const struct zone *zone, int64_t instant);

static inline int64_t zone_local(const struct zone *zone, int64_t instant)
{
    return instant + zone_offset(zone, instant);
}

/* The local date of an instant, as a date value holds it. */
static inline int64_t zone_date(const struct zone *zone, int64_t instant)
{
    return floor_quotient(zone_local(zone, instant), DAY) * DAY;
}

/*
 * The instant of a local time. If the clock shows that time twice, this is the earlier instant. If
 * the clock skips it, this is an instant after the change.
 */
int64_t zone_instant(const struct zone *zone, int64_t local);

/*
 * The period of the local clock that holds `instant`. Periods begin at multiples of `length`,
 * weeks on Monday, and grow or shrink with the clock: a day can have 23 or 25 hours.
 */
int64_t zone_period_start(const struct zone *zone, int64_t length, int64_t instant);
int64_t zone_period_end(const struct zone *zone, int64_t length, int64_t instant);

/*
 * The start of the period of whole calendar months that holds `instant`, or of the period that
 * comes `later` periods after it.
 */
int64_t zone_months_start(const struct zone *zone, int months, int64_t instant, int later);

/* `2026-03-02 08:00` on the local clock, with seconds only when there are some. */
struct time_text zone_text(const struct zone *zone, int64_t instant);
