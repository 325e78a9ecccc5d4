#include "core/clock.h"

#include <stdio.h>

#include "core/text.h"

/*
 * The calendar repeats every era of 400 years. Years here begin in March, so leap days come last.
 */
enum { DAYS_IN_ERA = 146097, DAYS_IN_FOUR_YEARS = 1461, DAYS_BEFORE_1970 = 719468 };

int64_t date_start(struct date date)
{
    int64_t year = date.year - (date.month <= 2);
    int64_t year_of_era = floor_remainder(year, 400);
    int64_t day_of_year = (153 * ((date.month + 9) % 12) + 2) / 5 + date.day - 1;
    int64_t day_of_era = year_of_era * 365 + year_of_era / 4 - year_of_era / 100 + day_of_year;
    return (floor_quotient(year, 400) * DAYS_IN_ERA + day_of_era - DAYS_BEFORE_1970) * DAY;
}

struct date date_of(int64_t instant)
{
    /* Counting from an era before year 0 keeps everything unsigned, which divides faster. */
    uint32_t days = (uint32_t)((uint64_t)(instant + (DAYS_BEFORE_1970 + DAYS_IN_ERA) * DAY) / DAY);
    uint32_t century = (4 * days + 3) / DAYS_IN_ERA,
             day_of_century = (4 * days + 3) % DAYS_IN_ERA / 4;
    uint32_t year_of_century = (4 * day_of_century + 3) / DAYS_IN_FOUR_YEARS;
    uint32_t day_of_year = (4 * day_of_century + 3) % DAYS_IN_FOUR_YEARS / 4;
    uint32_t from_march = (5 * day_of_year + 2) / 153;
    bool is_next_year = from_march >= 10;
    return (struct date){(int)(100 * century + year_of_century + is_next_year) - 400,
                         (int)from_march + (is_next_year ? -9 : 3),
                         (int)(day_of_year - (153 * from_march + 2) / 5 + 1)};
}

int weekday_of(int64_t instant)
{
    return (int)floor_remainder(floor_quotient(instant, DAY) + 3, 7);
}

static char *put_digits(char *at, uint32_t number)
{
    at[0] = (char)('0' + number / 10);
    at[1] = (char)('0' + number % 10);
    return at + 2;
}

static char *put_part(char *at, char before, uint32_t number)
{
    *at = before;
    return put_digits(at + 1, number);
}

char *format_date(char *at, int64_t instant)
{
    struct date date = date_of(instant);
    uint32_t year = (uint32_t)date.year % 10000;
    at = put_digits(put_digits(at, year / 100), year % 100);
    return put_part(put_part(at, '-', (uint32_t)date.month), '-', (uint32_t)date.day);
}

char *format_instant(char *at, int64_t instant)
{
    uint32_t time = (uint32_t)floor_remainder(instant, DAY);
    at = put_part(format_date(at, instant), 'T', time / 3600000);
    at = put_part(at, ':', time / 60000 % 60);
    at = put_part(at, ':', time / 1000 % 60);
    at = put_part(at, '.', time % 1000 / 10);
    *at++ = (char)('0' + time % 10);
    *at++ = 'Z';
    return at;
}

static bool take_one_of(const char **text, const char *characters)
{
    bool found = **text && strchr(characters, **text);
    *text += found;
    return found;
}

static bool take_number(const char **text, int digits, int highest, int *number)
{
    for (*number = 0; digits > 0; digits--, (*text)++) {
        if (!is_digit(**text))
            return false;
        *number = *number * 10 + (**text - '0');
    }
    return *number <= highest;
}

static bool take_date(const char **text, int64_t *instant)
{
    struct date date;
    if (!take_number(text, 4, 9999, &date.year) || !take_one_of(text, "-") ||
        !take_number(text, 2, 12, &date.month) || !take_one_of(text, "-") ||
        !take_number(text, 2, 31, &date.day))
        return false;
    *instant = date_start(date);
    return date_of(*instant).month == date.month;
}

static bool take_time(const char **text, int64_t *instant)
{
    int hour, minute, second = 0;
    if (!take_number(text, 2, 24, &hour) || !take_one_of(text, ":") ||
        !take_number(text, 2, 59, &minute) ||
        (take_one_of(text, ":") && !take_number(text, 2, 59, &second)))
        return false;
    int64_t time = hour * HOUR + minute * MINUTE + second * SECOND;
    if (take_one_of(text, ".,"))
        for (int64_t worth = 100; is_digit(**text); worth /= 10)
            time += worth * (*(*text)++ - '0');
    *instant += time;
    return time <= DAY;
}

static bool take_offset(const char **text, int64_t *instant)
{
    if (take_one_of(text, "Zz"))
        return true;
    int sign = **text == '-' ? -1 : 1;
    int hours, minutes = 0;
    if (!take_one_of(text, "+-") || !take_number(text, 2, 23, &hours) ||
        ((take_one_of(text, ":") || **text) && !take_number(text, 2, 59, &minutes)))
        return false;
    *instant -= sign * (hours * HOUR + minutes * MINUTE);
    return true;
}

bool parse_instant(const char *text, int64_t *instant, bool *is_local)
{
    if (!take_date(&text, instant) || (take_one_of(&text, "Tt ") && !take_time(&text, instant)))
        return false;
    *is_local = *text == '\0';
    return *is_local || (take_offset(&text, instant) && *text == '\0');
}

static const struct {
    const char *symbol;
    int64_t length;
} duration_units[] = {{"w", WEEK},   {"d", DAY},      {"h", HOUR},
                      {"m", MINUTE}, {"min", MINUTE}, {"s", SECOND}};

bool parse_duration(const char *text, int64_t *duration)
{
    int digits = (int)strspn(text, "0123456789");
    int count;
    if (digits > 5 || !take_number(&text, digits, 99999, &count) || count == 0)
        return false;
    for (size_t i = 0; i < LENGTH_OF(duration_units); i++) {
        *duration = count * duration_units[i].length;
        if (text_same(text, duration_units[i].symbol))
            return true;
    }
    return false;
}

bool parse_months(const char *text, int64_t *months)
{
    int digits = (int)strspn(text, "0123456789");
    int count;
    if (digits > 3 || !take_number(&text, digits, 999, &count) || count == 0)
        return false;
    *months = text_same(text, "y") ? 12 * count : count;
    return text_same(text, "y") || text_same(text, "mo");
}

struct time_text duration_text(int64_t duration)
{
    size_t unit = 0;
    while (unit + 1 < LENGTH_OF(duration_units) && duration % duration_units[unit].length != 0)
        unit++;
    struct time_text result;
    snprintf(result.text, sizeof result.text, "%lld%s",
             (long long)(duration / duration_units[unit].length), duration_units[unit].symbol);
    return result;
}

/* The seven digits before the sign, or -1. */
static int unpack_digits(uint32_t packed)
{
    int number = 0;
    for (int shift = 28; shift > 0; shift -= 4) {
        int digit = (int)(packed >> shift & 15);
        if (digit > 9)
            return -1;
        number = number * 10 + digit;
    }
    return (packed & 15) > 9 ? number : -1;
}

bool unpack_date(uint32_t packed, int64_t *instant)
{
    int digits = unpack_digits(packed);
    int year = 1900 + digits / 1000;
    *instant = date_start((struct date){year, 1, 1}) + (digits % 1000 - 1) * DAY;
    return digits > 0 && year < 2200 && date_of(*instant).year == year;
}

bool unpack_time(uint32_t packed, int64_t *duration)
{
    int digits = unpack_digits(packed);
    *duration = digits / 10000 * HOUR + digits / 100 % 100 * MINUTE + digits % 100 * SECOND;
    return digits >= 0 && *duration <= DAY && digits / 100 % 100 < 60 && digits % 100 < 60;
}

bool unpack_interval(uint32_t packed, int64_t *duration)
{
    int digits = unpack_digits(packed);
    *duration = digits / 100000 * MINUTE + digits % 100000;
    return digits >= 0 && digits % 100000 <= MINUTE;
}
