/* Time. An instant is an int64_t of milliseconds since 1970-01-01T00:00Z. */
#pragma once

#include "core/bytes.h"

#define SECOND INT64_C(1000)
#define MINUTE (60 * SECOND)
#define HOUR (60 * MINUTE)
#define DAY (24 * HOUR)
#define WEEK (7 * DAY)
#define MONTH (30 * DAY)
#define YEAR (365 * DAY)

/* The mainframe's TOD clock: its value at the start of 1970, and its steps in a microsecond. */
#define TOD_AT_1970 UINT64_C(0x7D91048BCA000000)
#define TOD_PER_MICROSECOND 4096

struct time_span {
    int64_t start, end;
};

/* Wider than any data, with room to add days to either end. */
#define ALL_TIME ((struct time_span){INT64_MIN / 4, INT64_MAX / 4})

struct date {
    int year, month, day;
};

/* The remainder that is never negative, so that instants before 1970 round down too. */
static inline int64_t floor_remainder(int64_t number, int64_t divisor)
{
    int64_t remainder = number % divisor;
    return remainder < 0 ? remainder + divisor : remainder;
}

static inline int64_t floor_quotient(int64_t number, int64_t divisor)
{
    return (number - floor_remainder(number, divisor)) / divisor;
}

/* Microseconds since 1970. */
static inline int64_t tod_microseconds(uint64_t tod)
{
    return (int64_t)(tod / TOD_PER_MICROSECOND) - (int64_t)(TOD_AT_1970 / TOD_PER_MICROSECOND);
}

/* The instant at which a date begins. */
int64_t date_start(struct date date);
struct date date_of(int64_t instant);

/* Monday is 0. */
int weekday_of(int64_t instant);

/* `2026-03-02T08:00:00.000Z` and `2026-03-02`, with no terminator. Both return the end. */
char *format_instant(char *at, int64_t instant);
char *format_date(char *at, int64_t instant);

/*
 * Parses an ISO 8601 date or time. If it has no offset from UTC, `*is_local` is set, and the caller
 * must still apply the time zone.
 */
bool parse_instant(const char *text, int64_t *instant, bool *is_local);

/* `30s`, `15m`, `1h`, `1d` or `1w`. */
bool parse_duration(const char *text, int64_t *duration);

/* `1mo` or `2y`, as a number of months. */
bool parse_months(const char *text, int64_t *months);

struct time_text {
    char text[48];
};

struct time_text duration_text(int64_t duration);

/* IBM's packed decimals. Each returns false if a digit or the value is impossible. */
bool unpack_date(uint32_t packed, int64_t *instant);      /* 0cyydddF */
bool unpack_time(uint32_t packed, int64_t *duration);     /* 0hhmmssF */
bool unpack_interval(uint32_t packed, int64_t *duration); /* mmsstttF */
