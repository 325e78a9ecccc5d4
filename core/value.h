/* One cell of a table. A zeroed value is missing, which is never the same as 0. */
#pragma once

#include "core/bytes.h"

enum type {
    TYPE_MISSING,
    TYPE_TEXT,       /* UTF-8 without control characters */
    TYPE_COUNT,      /* unsigned and exact */
    TYPE_WIDE_COUNT, /* a count that often passes 64 bits, so JSON and SQL hold it as text */
    TYPE_INTEGER,
    TYPE_REAL,
    TYPE_IDENTIFIER, /* written in hexadecimal */
    TYPE_INSTANT,
    TYPE_DATE, /* the instant at which that date begins in UTC */
};

enum unit {
    UNIT_NONE,
    UNIT_ITEMS,
    UNIT_PER_SECOND,
    UNIT_BYTES,
    UNIT_BYTES_PER_SECOND,
    UNIT_KILOBYTES,
    UNIT_MEGABYTES,
    UNIT_MEGABYTES_PER_SECOND,
    UNIT_MEGABITS_PER_SECOND,
    UNIT_GIGABITS_PER_SECOND,
    UNIT_PERCENT,
    UNIT_POINTS,
    UNIT_POINTS_PER_MONTH,
    UNIT_MICROSECONDS,
    UNIT_MILLISECONDS,
    UNIT_SECONDS,
    UNIT_MINUTES,
    UNIT_HOURS,
    UNIT_DAYS,
    UNIT_CELSIUS,
};

struct value {
    uint8_t type;
    uint8_t digits; /* of an identifier */
    uint8_t unit;   /* where it differs from row to row; otherwise the column has it */
    uint64_t high;  /* the upper half of a count */
    union {
        const char *text;
        uint64_t low;
        int64_t integer; /* instants and dates too */
        double real;
    };
};

#define VALUE_MISSING ((struct value){.type = TYPE_MISSING})

/* Empty text is missing. */
static inline struct value value_text(const char *text)
{
    return (struct value){.type = text && *text ? TYPE_TEXT : TYPE_MISSING, .text = text};
}

static inline struct value value_count(uint128 count)
{
    return (struct value){
        .type = TYPE_COUNT, .high = (uint64_t)(count >> 64), .low = (uint64_t)count};
}

static inline uint128 count_of(const struct value *value)
{
    return (uint128)value->high << 64 | value->low;
}

static inline struct value value_integer(int64_t integer)
{
    return (struct value){.type = TYPE_INTEGER, .integer = integer};
}

/* Calculations carry "unknown" as NaN. That, and the result of dividing by zero, is missing. */
static inline struct value value_real(double real)
{
    bool known = real > -0x1p127 && real < 0x1p127;
    return (struct value){.type = known ? TYPE_REAL : TYPE_MISSING, .real = real};
}

static inline struct value value_identifier(uint64_t identifier, unsigned digits)
{
    return (struct value){.type = TYPE_IDENTIFIER, .digits = (uint8_t)digits, .low = identifier};
}

static inline struct value value_instant(int64_t instant)
{
    return (struct value){.type = TYPE_INSTANT, .integer = instant};
}

static inline struct value value_date(int64_t instant)
{
    return (struct value){.type = TYPE_DATE, .integer = instant};
}

static inline struct value value_with_unit(struct value value, enum unit unit)
{
    value.unit = (uint8_t)unit;
    return value;
}

/* A numeric value as a double; NaN for any other. */
double value_as_real(const struct value *value);

/* Writes any value but text as CSV and JSON spell it, in at most NUMBER_TEXT_SIZE bytes. */
char *value_format(char *at, const struct value *value);

const char *type_name(enum type type);
const char *unit_name(enum unit unit);
