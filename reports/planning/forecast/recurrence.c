#include "reports/planning/forecast/recurrence.h"

struct sorting {
    struct past_peak *days;
    size_t count;
    size_t first; /* the oldest day that is expected again; older ones only bear witness */
    double level_pct;
    int64_t today;
};

/* Months are counted from January of the year 0. */
static int64_t month_start(int month)
{
    return date_start((struct date){month / 12, month % 12 + 1, 1});
}

/* For a day around a month's end this is the month that begins, and for any other its own. */
static int month_near(int64_t date)
{
    struct date later = date_of(date + MONTH_END_DAYS * DAY);
    return 12 * later.year + later.month - 1;
}

static bool is_month_end(int64_t date)
{
    return date - month_start(month_near(date)) < MONTH_END_DAYS * DAY;
}

/* The first day after `after` that is as far into its month as `date`, every so many months. */
static int64_t months_later(int64_t date, int months, int64_t after)
{
    int month = month_near(date);
    int64_t distance = date - month_start(month);
    month += MAXIMUM((month_near(after) - month) / months - 1, 1) * months;
    while (month_start(month) + distance <= after)
        month += months;
    return month_start(month) + distance;
}

static bool shows_same_work(const struct sorting *sorting, const struct past_peak *peak,
                            const struct past_peak *other)
{
    return other->today_pct - sorting->level_pct >=
           SAME_WORK * (peak->today_pct - sorting->level_pct);
}

/* The first day from `date` on. */
static size_t day_from(const struct sorting *sorting, int64_t date)
{
    return array_count_until(&sorting->days->day.date, sizeof *sorting->days, sorting->count,
                             date - 1);
}

static void find_days_that_stand_out(struct sorting *sorting)
{
    double *values = allocate(sorting->count, sizeof *values);
    for (int weekday = 0; weekday < 7; weekday++) {
        size_t taken = 0;
        for (size_t i = sorting->first; i < sorting->count; i++)
            if (weekday_of(sorting->days[i].day.date) == weekday)
                values[taken++] = sorting->days[i].today_pct;
        double ordinary = fmax(median_of(values, taken), sorting->level_pct);
        for (struct past_peak *peak = sorting->days; peak < sorting->days + sorting->count;
             peak++) {
            if (weekday_of(peak->day.date) != weekday)
                continue;
            peak->is_high = peak->today_pct > STANDS_OUT * sorting->level_pct;
            peak->stands_out = peak->today_pct > STANDS_OUT * ordinary;
        }
    }
    free(values);
}

/* Of the other month ends that lie wholly in the data, every so many months from the peak's. */
struct month_ends {
    size_t with, without;
};

static struct month_ends count_month_ends(const struct sorting *sorting,
                                          const struct past_peak *peak, int months)
{
    struct month_ends found = {0};
    int own = month_near(peak->day.date);
    int64_t first = sorting->days[sorting->first].day.date, reach = MONTH_END_DAYS * DAY;
    for (int month = month_near(first); month_start(month) + reach <= sorting->today + DAY;
         month++) {
        size_t from = day_from(sorting, month_start(month) - reach),
               end = day_from(sorting, month_start(month) + reach);
        if (month == own || (month - own) % months != 0 || from == end ||
            month_start(month) - reach < first)
            continue;
        bool has_it = false;
        for (size_t i = from; i < end; i++)
            has_it |= shows_same_work(sorting, peak, &sorting->days[i]);
        found.with += has_it;
        found.without += !has_it;
    }
    return found;
}

/* Quarters that are not the calendar's must have been seen twice. */
static void find_month_ends(struct sorting *sorting)
{
    for (size_t i = 0; i < sorting->count; i++) {
        struct past_peak *peak = &sorting->days[i];
        if (!peak->stands_out || !is_month_end(peak->day.date))
            continue;
        struct month_ends months = count_month_ends(sorting, peak, 1),
                          quarters = count_month_ends(sorting, peak, 3);
        peak->is_only_one = months.with == 0;
        if (months.without < MONTHS_WITHOUT_PEAK)
            peak->recurrence = RECURS_MONTHLY;
        else if (quarters.without < MONTHS_WITHOUT_PEAK &&
                 (quarters.with > 0 || month_near(peak->day.date) % 3 == 0))
            peak->recurrence = RECURS_QUARTERLY;
    }
}

static double amount_in(const struct port_demand *subject, size_t slot, size_t lost)
{
    struct slot_load load = slot_load_find(subject, slot, lost);
    free(load.parts.items);
    return load.amount;
}

/* Whether the slots around the peak that show the same work span a day at most, and have ended. */
static bool was_brief(const struct past_peak *peak, const struct port_demand *subject)
{
    const struct grid *grid = subject->grid;
    const struct slot *slots = grid->slots.items;
    struct daily_peak day = peak->day;
    double high = amount_in(subject, day.slot, day.lost) *
                  (SAME_WORK + (1 - SAME_WORK) * fmin(peak->usual_pct / day.pct, 1));
    struct time_span span = {slots[day.slot].start, slots[day.slot].end};
    size_t end = grid_find(grid, span.end + 2 * DAY);
    for (size_t i = grid_find(grid, span.start - 2 * DAY); i < end; i++)
        if (slot_is_planned(&slots[i]) && amount_in(subject, i, day.lost) >= high)
            span = (struct time_span){MINIMUM(span.start, slots[i].start),
                                      MAXIMUM(span.end, slots[i].end)};
    return span.end - span.start <= LONGEST_ONE_OFF && span.end < subject->now;
}

/* Only the highest day can be one. It may reach over midnight into the day before or after. */
static void find_one_off(struct sorting *sorting, const struct port_demand *subject)
{
    struct past_peak *peak = &sorting->days[sorting->first];
    for (size_t i = sorting->first; i < sorting->count; i++)
        peak = sorting->days[i].today_pct > peak->today_pct ? &sorting->days[i] : peak;
    if (!peak->stands_out || peak->recurrence != RECURS_YEARLY)
        return;
    size_t first = day_from(sorting, peak->day.date - DAY),
           end = day_from(sorting, peak->day.date + 2 * DAY);
    for (size_t i = 0; i < sorting->count; i++)
        if ((i < first || i >= end) && shows_same_work(sorting, peak, &sorting->days[i]))
            return;
    if (!was_brief(peak, subject))
        return;
    for (size_t i = first; i < end; i++)
        if (sorting->days[i].stands_out && sorting->days[i].recurrence == RECURS_YEARLY)
            sorting->days[i].recurrence = RECURS_NEVER;
}

/* Whether a day from `first` to `last` that is no month end stood out with the same work. */
static bool came_between(const struct sorting *sorting, const struct past_peak *peak, int64_t first,
                         int64_t last)
{
    for (size_t i = day_from(sorting, first); i < day_from(sorting, last + DAY); i++)
        if (sorting->days[i].recurrence == RECURS_YEARLY && sorting->days[i].stands_out &&
            shows_same_work(sorting, peak, &sorting->days[i]))
            return true;
    return false;
}

/* A season of a few days does not move its week's median, but last year shows it for what it is. */
static bool is_seasonal(const struct sorting *sorting, const struct past_peak *peak)
{
    int64_t last_year = peak->day.date - YEAR;
    return peak->is_in_season ||
           (peak->stands_out && (peak->is_near_season ||
                                 came_between(sorting, peak, last_year - WEEK, last_year + WEEK)));
}

/* If a season or month ends fill the last 28 days, each weekday's latest ordinary peak stands in.
 */
static void find_weekly_peaks(struct sorting *sorting)
{
    bool has_weekday[7] = {false};
    for (size_t i = sorting->count; i-- > sorting->first;) {
        struct past_peak *peak = &sorting->days[i];
        int weekday = weekday_of(peak->day.date);
        bool is_recent =
            peak->day.date > sorting->today - (peak->is_high ? RECENT_TIME : ORDINARY_TIME);
        if (peak->recurrence != RECURS_YEARLY || (!is_recent && has_weekday[weekday]) ||
            is_seasonal(sorting, peak))
            continue;
        peak->recurrence = RECURS_WEEKLY;
        has_weekday[weekday] = true;
    }
}

static void find_overdue_peaks(struct sorting *sorting)
{
    for (size_t i = sorting->first; i < sorting->count; i++) {
        struct past_peak *peak = &sorting->days[i];
        int64_t anniversary = months_later(peak->day.date, 12, peak->day.date);
        bool has_come =
            anniversary > sorting->today || !peak->stands_out || peak->recurrence != RECURS_YEARLY;
        for (size_t later = day_from(sorting, anniversary - SEASON_DRIFT);
             !has_come && later < sorting->count; later++)
            has_come = shows_same_work(sorting, peak, &sorting->days[later]);
        if (!has_come)
            peak->recurrence = RECURS_OVERDUE;
    }
}

void recurrence_find(struct past_peaks *peaks, const struct port_demand *subject, int64_t today)
{
    struct sorting sorting = {peaks->days.items, peaks->days.count, 0, peaks->level_pct, today};
    if (sorting.count == 0 ||
        (sorting.first = day_from(&sorting, today - PEAK_TIME + DAY)) == sorting.count)
        return;
    if (sorting.days[0].day.date > today - RECENT_TIME + DAY) {
        for (size_t i = 0; i < sorting.count; i++)
            sorting.days[i].recurrence = RECURS_ANY_DAY;
        return;
    }
    find_days_that_stand_out(&sorting);
    find_month_ends(&sorting);
    find_one_off(&sorting, subject);
    find_weekly_peaks(&sorting);
    find_overdue_peaks(&sorting);
}

int64_t recurrence_next(const struct past_peak *peak, int64_t date, int64_t today)
{
    int64_t own = peak->day.date;
    if (own <= today - PEAK_TIME)
        return UNKNOWN;
    switch (peak->recurrence) {
    case RECURS_ANY_DAY:
        return date + DAY;
    case RECURS_WEEKLY:
        return date + WEEK - floor_remainder(date - own, WEEK);
    case RECURS_MONTHLY:
        return months_later(own, 1, date);
    case RECURS_QUARTERLY:
        return months_later(own, 3, date);
    case RECURS_OVERDUE:
        return date == today ? today + DAY : months_later(own, 12, date);
    case RECURS_YEARLY:
        return months_later(own, 12, date);
    default:
        return UNKNOWN;
    }
}
