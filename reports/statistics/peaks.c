#include "reports/statistics/peaks.h"

void day_peaks_find(day_list *days, const struct point *profile, const struct grid *grid,
                    int64_t since)
{
    size_t first = grid_first_from(grid, since);
    bool has_solid = false;
    for (size_t i = first; i < grid->slots.count && !has_solid; i++)
        has_solid = slot_is_half_covered(&grid->slots.items[i], profile[i].seconds);
    int64_t latest_date = INT64_MIN;
    for (size_t i = first; i < grid->slots.count; i++) {
        const struct slot *slot = &grid->slots.items[i];
        if (profile[i].seconds <= 0 ||
            (has_solid && !slot_is_half_covered(slot, profile[i].seconds)))
            continue;
        struct day_peak day = {zone_date(&grid->settings->zone, slot->start), i, profile[i].value};
        if (day.date != latest_date)
            APPEND(*days, day);
        latest_date = day.date;
        struct day_peak *last = &days->items[days->count - 1];
        *last = day.value > last->value * (1 + 1e-12) ? day : *last;
    }
}

static int compare_peaks(const void *left, const void *right)
{
    const struct day_peak *first = left, *second = right;
    int order = ORDER_OF(second->value, first->value);
    return order ? order : ORDER_OF(first->slot, second->slot);
}

void day_peaks_keep_highest(day_list *days, size_t count)
{
    ARRAY_SORT(*days, compare_peaks);
    days->count = MINIMUM(days->count, count);
}

/* Against the days around it, since load that grows would make all the last days high. */
static bool stands_out(const day_list *days, size_t day)
{
    enum { AROUND = 10 };
    double values[2 * AROUND + 1];
    size_t count = 0;
    for (size_t i = day - MINIMUM(day, AROUND); i < MINIMUM(day + AROUND + 1, days->count); i++)
        values[count++] = days->items[i].value;
    return days->items[day].value > 1.2 * median_of(values, count);
}

struct calendar {
    size_t high_days, at_month_ends, months, by_weekday[7];
};

static struct calendar count_high_days(const day_list *days, double threshold)
{
    struct calendar calendar = {0};
    int last_month = 0;
    for (size_t i = 0; i < days->count; i++) {
        int64_t date = days->items[i].date;
        if (!(isnan(threshold) ? stands_out(days, i) : days->items[i].value >= threshold))
            continue;
        calendar.high_days++;
        calendar.by_weekday[weekday_of(date)]++;
        /* The last four days of a month, and the first two of the next. */
        struct date shifted = date_of(date + 4 * DAY);
        if (shifted.day <= 6) {
            calendar.at_month_ends++;
            calendar.months += shifted.month != last_month;
            last_month = shifted.month;
        }
    }
    return calendar;
}

static const char *name_pattern(struct calendar calendar)
{
    static const char *const weekdays[] = {"on Mondays",   "on Tuesdays", "on Wednesdays",
                                           "on Thursdays", "on Fridays",  "on Saturdays",
                                           "on Sundays"};
    if (calendar.months >= 2 && 4 * calendar.at_month_ends >= 3 * calendar.high_days)
        return "at month ends";
    for (size_t day = 0; day < LENGTH_OF(weekdays); day++)
        if (calendar.by_weekday[day] >= 3 && 4 * calendar.by_weekday[day] >= 3 * calendar.high_days)
            return weekdays[day];
    return NULL;
}

const char *peaks_recur(const day_list *days, double threshold)
{
    struct calendar over = count_high_days(days, threshold);
    if (over.high_days >= 5 && 2 * over.high_days > days->count)
        return "on most days";
    return name_pattern(over) ? name_pattern(over) : name_pattern(count_high_days(days, NAN));
}
