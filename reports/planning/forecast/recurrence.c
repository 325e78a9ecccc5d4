#include "reports/planning/forecast/recurrence.h"

#include "reports/memory.h"

const char *const period_names[] = {NULL,      "weekly",    "fortnightly",
                                    "monthly", "quarterly", "yearly"};

static const struct {
    int64_t length;
    int months;
    int64_t leeway; /* work that is due on a weekend may run before or after it */
} periods[] = {[PERIOD_NOW] = {DAY, 0, 0},
               [PERIOD_WEEK] = {WEEK, 0, 0},
               [PERIOD_FORTNIGHT] = {2 * WEEK, 0, 0},
               [PERIOD_MONTH] = {31 * DAY, 1, 2 * DAY},
               [PERIOD_QUARTER] = {92 * DAY, 3, 2 * DAY},
               [PERIOD_YEAR] = {366 * DAY, 12, WEEK}};

/* Months are counted from January of the year 0. */
static int64_t month_start(int month)
{
    return date_start((struct date){month / 12, month % 12 + 1, 1});
}

/* A day of a month's last week is counted back from the start of the next. */
static int month_of(int64_t date)
{
    struct date later = date_of(date + WEEK);
    return 12 * later.year + later.month - 1;
}

bool is_month_end(int64_t date)
{
    int64_t distance = date - month_start(month_of(date));
    return distance >= -MONTH_END_DAYS * DAY && distance < MONTH_END_DAYS * DAY;
}

int64_t matching_day(int64_t date, enum period period, int count)
{
    if (periods[period].months == 0)
        return date + count * periods[period].length;
    int month = month_of(date);
    return month_start(month + count * periods[period].months) + date - month_start(month);
}

int periods_until(int64_t date, enum period period, int64_t today)
{
    int count = (int)((today - date) / periods[period].length);
    while (matching_day(date, period, count + 1) <= today)
        count++;
    return count;
}

/* The days from `first` to `last`, both included. */
struct days {
    struct past_peak *first, *end;
};

static struct days days_between(const struct past_peaks *peaks, int64_t first, int64_t last)
{
    return (struct days){peaks->days.items + ARRAY_COUNT_UNTIL(peaks->days, day.date, first - 1),
                         peaks->days.items + ARRAY_COUNT_UNTIL(peaks->days, day.date, last)};
}

/* A quiet day that does not stand out, such as a Sunday in a season, does not end a run. */
static void measure_runs(struct past_peaks *peaks)
{
    struct past_peak *days = peaks->days.items;
    for (size_t first = 0, end; first < peaks->days.count; first = MAXIMUM(end, first + 1)) {
        size_t last = first;
        for (end = first; end < peaks->days.count && days[first].stands_out &&
                          days[end].day.date - days[last].day.date <= WEEK / 2 &&
                          (days[end].stands_out || days[end].is_quiet);
             end++)
            last = days[end].stands_out ? end : last;
        for (size_t i = first; i < end; i++) {
            days[i].run_length = days[last].day.date - days[first].day.date + DAY;
            days[i].is_lasting = end == peaks->days.count &&
                                 peaks->today - days[last].day.date <= 2 * DAY &&
                                 (days[last].day.date > days[first].day.date || last + 1 == end);
        }
    }
}

/* Within a season every day would match any other, so its days say nothing of shorter periods. */
static bool is_in_season(const struct past_peak *peak)
{
    return peak->stands_out && peak->run_length > WEEK;
}

enum answer { SAYS_NOTHING, LACKS_IT, HAS_IT };

/*
 * What the days around `date` say of a peak, and the highest of them. A quiet day that stands out
 * says nothing, since the same work may have been a full peak on a busy one.
 */
static enum answer ask_day(const struct past_peaks *peaks, const struct past_peak *peak,
                           enum period period, int64_t date, const struct past_peak **highest)
{
    double least = peaks->level_pct + SAME_WORK * (peak->today_pct - peaks->level_pct);
    struct days near =
        days_between(peaks, date - periods[period].leeway, date + periods[period].leeway);
    bool is_telling = false;
    *highest = NULL;
    for (const struct past_peak *day = near.first; day < near.end; day++) {
        if (period < PERIOD_YEAR && is_in_season(day))
            continue;
        if (day->stands_out && day->today_pct >= least &&
            (!*highest || day->today_pct > (*highest)->today_pct))
            *highest = day;
        is_telling |=
            day->day.date == date && day->is_measured && !(day->is_quiet && day->stands_out);
    }
    return *highest ? HAS_IT : is_telling ? LACKS_IT : SAYS_NOTHING;
}

/* What the latest matching days show. */
struct tally {
    struct recurrence recurrence;
    unsigned of_three;
    const struct past_peak *highest, *second; /* of those three */
};

static struct tally ask_period(const struct past_peaks *peaks, const struct past_peak *peak,
                               enum period period)
{
    enum { DECIDING = 3, LOOKED_AT = 6 };
    struct tally tally = {{peak, peak->day.date, period, 0, 0}, .of_three = 0};
    struct recurrence *found = &tally.recurrence;
    int64_t date, oldest = MAXIMUM(peaks->days.items[0].day.date, peaks->today - MOST_WEEKS * WEEK);
    for (int count = periods_until(found->date, period, peaks->today);
         found->looked_at < LOOKED_AT &&
         (date = matching_day(found->date, period, count)) >= oldest;
         count--) {
        const struct past_peak *day;
        enum answer answer = ask_day(peaks, peak, period, date, &day);
        found->looked_at += answer != SAYS_NOTHING;
        found->seen += answer == HAS_IT;
        if (answer != HAS_IT || found->looked_at > DECIDING)
            continue;
        tally.of_three++;
        bool is_highest = !tally.highest || is_higher(day->today_pct, tally.highest->today_pct);
        if (is_highest || !tally.second || is_higher(day->today_pct, tally.second->today_pct))
            tally.second = is_highest ? tally.highest : day;
        tally.highest = is_highest ? day : tally.highest;
    }
    if (tally.second && is_higher(peak->today_pct, tally.second->today_pct))
        found->from = tally.second;
    return tally;
}

/* A first month end, or one of a calendar quarter, is believed until two others have lacked it. */
static bool holds(const struct tally *tally)
{
    const struct recurrence *found = &tally->recurrence;
    bool is_first_end = found->looked_at <= 2 && is_month_end(found->date) &&
                        (found->period == PERIOD_MONTH ||
                         (found->period == PERIOD_QUARTER && month_of(found->date) % 3 == 0));
    return tally->of_three >= (is_first_end ? 1U : 2U);
}

/*
 * Month ends can be two fortnights apart, so a period that often misses gives way to a longer one.
 */
static bool is_better(struct recurrence longer, struct recurrence shorter)
{
    return 3 * shorter.seen < 2 * shorter.looked_at && longer.seen > 1 &&
           longer.seen * shorter.looked_at > shorter.seen * longer.looked_at;
}

static bool explains(const struct past_peak *from, const struct past_peak *peak)
{
    return from->today_pct * sqrt(STANDS_OUT) >= peak->today_pct;
}

/*
 * Adds the shortest period that holds. If the peak is clearly higher than that, a longer one is
 * due.
 */
static bool add_short_periods(recurrence_list *list, const struct past_peaks *peaks,
                              const struct past_peak *peak)
{
    for (enum period first = PERIOD_WEEK; first < PERIOD_YEAR;) {
        struct recurrence best = {0};
        for (enum period period = first; period < PERIOD_YEAR; period++) {
            struct tally tally = ask_period(peaks, peak, period);
            if (holds(&tally) && (!best.from || is_better(tally.recurrence, best)))
                best = tally.recurrence;
        }
        if (!best.from)
            return false;
        APPEND(*list, best);
        if (explains(best.from, peak))
            return true;
        first = best.period + 1;
    }
    return false;
}

/* Of each day of the year, the last one that was measured decides. */
static bool is_last_of_its_day(const struct past_peaks *peaks, const struct past_peak *peak)
{
    int64_t date;
    for (int years = 1; (date = matching_day(peak->day.date, PERIOD_YEAR, years)) <= peaks->today;
         years++) {
        struct days later = days_between(peaks, date, date);
        if (later.first < later.end && later.first->is_measured)
            return false;
    }
    return true;
}

static struct recurrence yearly(const struct past_peaks *peaks, const struct past_peak *peak)
{
    struct recurrence found = {peak, peak->day.date, PERIOD_YEAR, 1, 1};
    const struct past_peak *day;
    for (int years = -1; years > -3; years--) {
        enum answer answer =
            ask_day(peaks, peak, PERIOD_YEAR, matching_day(found.date, PERIOD_YEAR, years), &day);
        if (answer == LACKS_IT)
            break;
        found.seen += answer == HAS_IT;
    }
    /* A season that is under way has come this year too, though not yet as far as this day. */
    if (peak->run_length > DAY)
        found.seen += ask_day(peaks, peak, PERIOD_YEAR, matching_day(found.date, PERIOD_YEAR, 1),
                              &day) == HAS_IT;
    found.looked_at = found.seen;
    return found;
}

static void add_outstanding(recurrence_list *list, const struct past_peaks *peaks,
                            struct past_peak *peak)
{
    bool is_recent = peak->day.date > peaks->today - PEAK_TIME;
    if (!is_last_of_its_day(peaks, peak) ||
        (!is_in_season(peak) && add_short_periods(list, peaks, peak)))
        return;
    struct recurrence found = yearly(peaks, peak);
    if (found.seen == 1 && peak->is_lasting)
        found.period = PERIOD_NOW;
    if (found.seen > 1 || peak->run_length > DAY || peak->is_lasting)
        APPEND(*list, found);
    else
        peak->is_one_off = is_recent;
}

/* Of each weekday, the height that two of the quarter's ordinary days reached. */
static void add_ordinary_days(recurrence_list *list, const struct past_peaks *peaks)
{
    for (int weekday = 0; weekday < 7; weekday++) {
        const struct past_peak *highest = NULL, *second = NULL;
        unsigned count = 0;
        for (const struct past_peak *day = peaks->days.items + peaks->days.count;
             day-- > peaks->days.items && (count < 2 || day->day.date > peaks->today - QUARTER);) {
            if (day->stands_out || weekday_of(day->day.date) != weekday)
                continue;
            bool is_highest = !highest || is_higher(day->today_pct, highest->today_pct);
            if (is_highest || !second || is_higher(day->today_pct, second->today_pct))
                second = is_highest ? highest : day;
            highest = is_highest ? day : highest;
            count++;
        }
        const struct past_peak *from =
            second && is_higher(highest->today_pct, second->today_pct) ? second : highest;
        if (from)
            APPEND(*list, ((struct recurrence){from, from->day.date, PERIOD_WEEK, count, count}));
    }
}

static bool stands_alone(const struct past_peaks *peaks, const struct past_peak *peak)
{
    for (size_t i = 0; i < peaks->days.count; i++)
        if (&peaks->days.items[i] != peak &&
            STANDS_OUT * peaks->days.items[i].today_pct >= peak->today_pct)
            return false;
    return peak->day.date < peaks->today && !is_month_end(peak->day.date);
}

/*
 * Where no pattern is known, peaks come again as they were: from the last quarter, and a year on.
 */
static void add_as_they_were(recurrence_list *list, struct past_peaks *peaks, enum period recent)
{
    for (struct past_peak *peak = peaks->days.items; peak != ARRAY_END(peaks->days); peak++) {
        enum period period = peak->day.date > peaks->today - QUARTER ? recent : PERIOD_YEAR;
        if (!is_last_of_its_day(peaks, peak))
            continue;
        peak->is_one_off = recent != PERIOD_NOW && peak->stands_out && stands_alone(peaks, peak);
        if (!peak->is_one_off)
            APPEND(*list, ((struct recurrence){peak, peak->day.date, period, 0, 0}));
    }
}

recurrence_list recurrence_find(struct past_peaks *peaks)
{
    recurrence_list list = {0};
    if (peaks->days.count == 0)
        return list;
    bool is_short = peaks->days.items[0].day.date > peaks->today - RECENT_TIME + DAY;
    if (is_short || peaks->pattern == PATTERN_IRREGULAR) {
        add_as_they_were(&list, peaks, is_short ? PERIOD_NOW : PERIOD_WEEK);
        return list;
    }
    measure_runs(peaks);
    add_ordinary_days(&list, peaks);
    for (struct past_peak *peak = peaks->days.items; peak != ARRAY_END(peaks->days); peak++)
        if (peak->stands_out && is_higher(peak->today_pct, peaks->level_pct))
            add_outstanding(&list, peaks, peak);
    return list;
}
