#include "reports/statistics/shift.h"

#include "core/clock.h"
#include "core/number.h"
#include "core/text.h"

enum { DAYS_IN_WEEK = 7 };

/* -1 unless `text` is at least the first three letters of a day. */
static int parse_day(const char *text)
{
    static const char *const names[] = {"monday", "tuesday",  "wednesday", "thursday",
                                        "friday", "saturday", "sunday"};
    for (int day = 0; day < DAYS_IN_WEEK; day++)
        if (strlen(text) >= 3 && text_starts_with(names[day], text))
            return day;
    return -1;
}

static bool add_days(struct shift *shift, const char *first_name, const char *last_name)
{
    int day = parse_day(first_name), last = parse_day(last_name);
    if (day < 0 || last < 0)
        return false;
    for (shift->days |= 1U << last; day != last; day = (day + 1) % DAYS_IN_WEEK)
        shift->days |= 1U << day;
    return true;
}

static bool parse_time_of_day(char *text, int64_t *time)
{
    char *colon = strchr(text, ':');
    if (colon)
        *colon = '\0';
    uint128 hours, minutes = 0;
    if (!parse_count(text, &hours) || (colon && !parse_count(colon + 1, &minutes)) || hours > 24 ||
        minutes > 59)
        return false;
    *time = (int64_t)hours * HOUR + (int64_t)minutes * MINUTE;
    return *time <= DAY;
}

bool shift_parse(const char *text, struct shift *shift)
{
    *shift = (struct shift){.text = text, .to = DAY};
    bool has_hours = false;
    for (char item[32]; text_next_item(&text, item, sizeof item);) {
        char *dash = strchr(item, '-');
        if (dash)
            *dash = '\0';
        if (!is_digit(item[0])) {
            if (!add_days(shift, item, dash ? dash + 1 : item))
                return false;
        } else if (has_hours || !dash || !parse_time_of_day(item, &shift->from) ||
                   !parse_time_of_day(dash + 1, &shift->to)) {
            return false;
        } else {
            has_hours = true;
        }
    }
    if (has_hours && !shift->days)
        shift->days = (1U << DAYS_IN_WEEK) - 1;
    return shift->days && shift->from != shift->to;
}

bool shift_contains(const struct shift *shift, int64_t local_time)
{
    if (!shift->days)
        return true;
    int64_t since_start = local_time - shift->from;
    int64_t length = shift->to - shift->from + (shift->to < shift->from ? DAY : 0);
    return shift->days >> weekday_of(since_start) & 1 && floor_remainder(since_start, DAY) < length;
}
