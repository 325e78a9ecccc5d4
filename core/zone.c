#include "core/zone.h"

const char *zone_name(const struct zone *zone)
{
    return zone->name ? zone->name : "UTC";
}

static size_t changes_until(const struct zone *zone, int64_t instant)
{
    return ARRAY_COUNT_UNTIL(zone->changes, at, instant);
}

int64_t zone_offset(const struct zone *zone, int64_t instant)
{
    size_t passed = changes_until(zone, instant);
    return passed ? zone->changes.items[passed - 1].offset : zone->first_offset;
}

int64_t zone_instant(const struct zone *zone, int64_t local)
{
    int64_t before = local - zone_offset(zone, local - DAY);
    int64_t after = local - zone_offset(zone, local + DAY);
    return zone_local(zone, before) != local && zone_local(zone, after) == local ? after : before;
}

/* The local clock, counted from a Monday. */
static int64_t wall_clock(const struct zone *zone, int64_t instant)
{
    return zone_local(zone, instant) + 3 * DAY;
}

/* A change begins a period if the clock lands in another one, or repeats a whole one. */
static bool change_begins_period(const struct zone *zone, int64_t length, int64_t change)
{
    int64_t before = wall_clock(zone, change - 1);
    int64_t after = wall_clock(zone, change);
    return floor_quotient(before, length) != floor_quotient(after, length) ||
           before + 1 - after >= length;
}

int64_t zone_period_start(const struct zone *zone, int64_t length, int64_t instant)
{
    for (;;) {
        int64_t start = instant - floor_remainder(wall_clock(zone, instant), length);
        size_t passed = changes_until(zone, instant);
        if (passed == 0 || zone->changes.items[passed - 1].at < start)
            return start;
        int64_t change = zone->changes.items[passed - 1].at;
        if (change_begins_period(zone, length, change))
            return change;
        instant = change - 1;
    }
}

int64_t zone_period_end(const struct zone *zone, int64_t length, int64_t instant)
{
    for (;;) {
        int64_t end = instant + length - floor_remainder(wall_clock(zone, instant), length);
        size_t passed = changes_until(zone, instant);
        if (passed == zone->changes.count || zone->changes.items[passed].at > end)
            return end;
        instant = zone->changes.items[passed].at;
        if (change_begins_period(zone, length, instant))
            return instant;
    }
}

int64_t zone_months_start(const struct zone *zone, int months, int64_t instant, int later)
{
    struct date date = date_of(zone_local(zone, instant));
    int month = ((date.year * 12 + date.month - 1) / months + later) * months;
    int64_t start = zone_instant(zone, date_start((struct date){month / 12, month % 12 + 1, 1}));
    /* Where the clock is put back at midnight, the old month returns for an hour. */
    return later > 0 ? MAXIMUM(start, instant + 1) : MINIMUM(start, instant);
}

struct time_text zone_text(const struct zone *zone, int64_t instant)
{
    struct time_text result;
    int64_t local = zone_local(zone, instant);
    format_instant(result.text, local);
    result.text[sizeof "YYYY-MM-DD" - 1] = ' ';
    bool has_seconds = floor_remainder(local, MINUTE) >= SECOND;
    result.text[(has_seconds ? sizeof "YYYY-MM-DD hh:mm:ss" : sizeof "YYYY-MM-DD hh:mm") - 1] =
        '\0';
    return result;
}
