#include "core/value.h"

#include <math.h>

#include "core/clock.h"
#include "core/number.h"

double value_as_real(const struct value *value)
{
    switch (value->type) {
    case TYPE_COUNT:
    case TYPE_WIDE_COUNT:
        return (double)count_of(value);
    case TYPE_INTEGER:
        return (double)value->integer;
    case TYPE_REAL:
        return value->real;
    default:
        return NAN;
    }
}

char *value_format(char *at, const struct value *value)
{
    switch (value->type) {
    case TYPE_COUNT:
    case TYPE_WIDE_COUNT:
        return format_count(at, count_of(value));
    case TYPE_INTEGER:
        return format_integer(at, value->integer);
    case TYPE_REAL:
        return format_real(at, value->real, MOST_DECIMALS);
    case TYPE_IDENTIFIER:
        return format_hex(at, value->low, value->digits);
    case TYPE_INSTANT:
        return format_instant(at, value->integer);
    case TYPE_DATE:
        return format_date(at, value->integer);
    default:
        return at;
    }
}

const char *type_name(enum type type)
{
    static const char *const names[] = {
        [TYPE_MISSING] = "",        [TYPE_TEXT] = "text",
        [TYPE_COUNT] = "count",     [TYPE_WIDE_COUNT] = "wide count",
        [TYPE_INTEGER] = "integer", [TYPE_REAL] = "real",
        [TYPE_IDENTIFIER] = "id",   [TYPE_INSTANT] = "time",
        [TYPE_DATE] = "date",
    };
    return names[type];
}

const char *unit_name(enum unit unit)
{
    static const char *const names[] = {
        [UNIT_NONE] = "",
        [UNIT_ITEMS] = "",
        [UNIT_PER_SECOND] = "/s",
        [UNIT_BYTES] = "B",
        [UNIT_BYTES_PER_SECOND] = "B/s",
        [UNIT_KILOBYTES] = "kB",
        [UNIT_MEGABYTES] = "MB",
        [UNIT_MEGABYTES_PER_SECOND] = "MB/s",
        [UNIT_MEGABITS_PER_SECOND] = "Mb/s",
        [UNIT_GIGABITS_PER_SECOND] = "Gb/s",
        [UNIT_PERCENT] = "%",
        [UNIT_POINTS] = "points",
        [UNIT_POINTS_PER_MONTH] = "points/month",
        [UNIT_MICROSECONDS] = "µs",
        [UNIT_MILLISECONDS] = "ms",
        [UNIT_SECONDS] = "s",
        [UNIT_MINUTES] = "min",
        [UNIT_HOURS] = "h",
        [UNIT_DAYS] = "d",
        [UNIT_CELSIUS] = "°C",
    };
    return names[unit];
}
