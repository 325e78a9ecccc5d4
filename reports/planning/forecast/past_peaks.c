#include "reports/planning/forecast/past_peaks.h"

#include "reports/memory.h"

enum { WEEKDAYS = 7 };

const char *const pattern_names[] = {"short", "regular", "irregular"};

/* A series on its way to a fit. */
struct shaping {
    daily_peaks days;
    struct series_history history;
    const struct port_demand *subject;
    double profile[WEEKDAYS]; /* each weekday's usual peak, as a part of the busiest's */
};

/* Only the part of a peak up to a few times the level moves with the level. */
static double scale(double peak, double from_level, double to_level)
{
    double part = fmin(peak, MOST_TIMES_LEVEL * from_level);
    return part > 0 ? peak + part * (fmax(to_level, 0) / from_level - 1) : peak;
}

/* Of the day's middle. Week 0 is the end of today. */
static double week_of(int64_t date, int64_t today)
{
    return ((double)(date - today) - DAY / 2.0) / WEEK;
}

/* The first day of the week that holds the day before `end`. Weeks are counted back from today. */
static size_t week_start(const struct shaping *shaping, size_t end)
{
    int64_t today = shaping->history.today,
            back = (today - shaping->days.items[end - 1].date) / WEEK;
    return ARRAY_COUNT_UNTIL(shaping->days, date, today - (back + 1) * WEEK);
}

static bool is_measured(const struct shaping *shaping, int64_t date)
{
    const struct port_demand *subject = shaping->subject;
    const week_list *weeks = shaping->history.weeks;
    int64_t last = zone_date(&subject->grid->settings->zone, subject->now - 1);
    int64_t middle = subject->now - (last - date) / WEEK * WEEK - WEEK / 2;
    size_t until = ARRAY_COUNT_UNTIL(*weeks, middle, middle);
    return until == 0 || weeks->items[until - 1].middle != middle || weeks->items[until - 1].counts;
}

static bool is_quiet(const struct shaping *shaping, int64_t date)
{
    return shaping->profile[weekday_of(date)] * MOST_TIMES_LEVEL < 1;
}

/*
 * Of the seven days around one, so that growth does not pass for a busier Friday. NaN near an end.
 */
static double mean_around(const daily_peaks *days, size_t day)
{
    int64_t date = days->items[day].date, reach = WEEKDAYS / 2 * DAY, oldest = days->items[0].date,
            latest = days->items[days->count - 1].date;
    if (latest - oldest >= 2 * WEEK && (date - reach < oldest || date + reach > latest))
        return NAN;
    size_t first = day, end;
    double sum = 0;
    while (first > 0 && days->items[first - 1].date >= date - reach)
        first--;
    for (end = first; end < days->count && days->items[end].date <= date + reach; end++)
        sum += days->items[end].pct;
    return sum / (double)(end - first);
}

/* A little below the median, so that a peak in every other week is not taken for the usual. */
static void find_profile(struct shaping *shaping)
{
    double parts[WEEKDAYS][MOST_WEEKS], busiest = 0;
    size_t counts[WEEKDAYS] = {0};
    for (size_t i = shaping->days.count; i-- > 0;) {
        int weekday = weekday_of(shaping->days.items[i].date);
        double mean = counts[weekday] < MOST_WEEKS ? mean_around(&shaping->days, i) : NAN;
        if (mean > 0)
            parts[weekday][counts[weekday]++] = shaping->days.items[i].pct / mean;
    }
    for (size_t weekday = 0; weekday < WEEKDAYS; weekday++) {
        median_of(parts[weekday], counts[weekday]);
        shaping->profile[weekday] =
            counts[weekday] ? parts[weekday][(counts[weekday] - 1) * 2 / 5] : 0;
        busiest = fmax(busiest, shaping->profile[weekday]);
    }
    for (size_t weekday = 0; weekday < WEEKDAYS; weekday++)
        shaping->profile[weekday] = busiest > 0 ? shaping->profile[weekday] / busiest : 1;
}

/* What the days from `first` up to `end` say that the busiest weekday has. NaN if all are quiet. */
static double level_of_days(const struct shaping *shaping, size_t first, size_t end)
{
    double values[4 * WEEKDAYS];
    size_t count = 0;
    for (size_t i = end; i-- > first && count < LENGTH_OF(values);) {
        struct daily_peak day = shaping->days.items[i];
        if (!is_quiet(shaping, day.date))
            values[count++] = day.pct / shaping->profile[weekday_of(day.date)];
    }
    return median_of(values, count);
}

/* Beside its own highest peak, the ups and downs of a series that is all but idle mean nothing. */
static void fit_weeks(struct fit *fit, struct shaping *shaping)
{
    size_t room = MOST_WEEKS, later_days = 0;
    double highest = 0;
    find_profile(shaping);
    for (size_t end = shaping->days.count, first; end > 0 && room > 0; end = first) {
        int64_t date = shaping->days.items[end - 1].date;
        first = week_start(shaping, end);
        double level = level_of_days(shaping, first, end);
        for (size_t i = first; i < end; i++)
            highest = fmax(highest, shaping->days.items[i].pct);
        /* The data may begin with the last days of a week. */
        bool is_scrap = 2 * end < later_days;
        later_days = end - first;
        if (isnan(level) || is_scrap || !is_measured(shaping, date))
            continue;
        fit->weeks[--room] = floor(week_of(date, shaping->history.today)) + 0.5;
        fit->values[room] = level;
    }
    fit->count = MOST_WEEKS - room >= FEWEST_WEEKS ? MOST_WEEKS - room : 0;
    memmove(fit->weeks, fit->weeks + room, fit->count * sizeof(double));
    memmove(fit->values, fit->values + room, fit->count * sizeof(double));
    if (fit->count > 0)
        fit_make(fit, highest / MOST_TIMES_LEVEL);
}

/* A day of the last week whose peak is in the middle of that week's. */
static struct daily_peak ordinary_day(const daily_peaks *days)
{
    size_t first = days->count - MINIMUM(days->count, WEEKDAYS), nearest = first;
    double values[WEEKDAYS];
    for (size_t i = first; i < days->count; i++)
        values[i - first] = days->items[i].pct;
    double median = median_of(values, days->count - first);
    for (size_t i = first; i < days->count; i++)
        if (fabs(days->items[i].pct - median) <= fabs(days->items[nearest].pct - median))
            nearest = i;
    return days->items[nearest];
}

/*
 * A user that has arrived adds its ordinary load to the earlier peaks, and multiplies nothing.
 * Returns how many have.
 */
static size_t add_later_users(daily_peaks *days, const struct port_demand *subject)
{
    const struct slot *slots = subject->grid->slots.items;
    size_t arrivals = 0;
    if (days->count == 0)
        return 0;
    struct daily_peak ordinary = ordinary_day(days);
    struct slot_load load = slot_load_find(subject, ordinary);
    for (size_t i = 0; i < load.parts.count; i++) {
        const struct user_part *part = &load.parts.items[i];
        if (!part->user || user_is_short_lived(part->user) || part->amount <= 0)
            continue;
        size_t day = 0;
        for (; day < days->count && slots[days->items[day].slot].end <= part->since; day++)
            days->items[day].pct += ordinary.pct * part->amount / load.amount;
        arrivals += day > 0 && part->since - slots[days->items[0].slot].start > LONGEST_REST;
    }
    free(load.parts.items);
    return arrivals;
}

static struct shaping shaping_of(const daily_peaks *days, struct series_history history,
                                 const struct port_demand *subject)
{
    struct shaping shaping = {.history = history, .subject = subject};
    for (size_t i = 0; i < days->count && days->items[i].date <= history.today; i++)
        APPEND(shaping.days, days->items[i]);
    return shaping;
}

/* A step seldom begins with a week, so a day beside one is held against the higher side. */
static double usual_level(const struct past_peaks *peaks, double week)
{
    const struct fit *fit = &peaks->fit;
    if (peaks->pattern != PATTERN_REGULAR)
        return peaks->level_pct;
    return fmax(fit_level(fit, week, week - 1), fit_level(fit, week, week + 1)) +
           fit_wave(fit, week);
}

static void carry_to_today(struct past_peaks *peaks, const struct shaping *shaping)
{
    double profile[WEEKDAYS];
    memcpy(profile, shaping->profile, sizeof profile);
    double middle = median_of(profile, WEEKDAYS), ordinary = STANDS_OUT * peaks->level_pct;
    size_t first = ARRAY_COUNT_UNTIL(shaping->days, date, peaks->today - MOST_WEEKS * WEEK);
    RESERVE(peaks->days, shaping->days.count - first);
    for (size_t i = first; i < shaping->days.count; i++) {
        struct daily_peak day = shaping->days.items[i];
        double pct =
            scale(day.pct, usual_level(peaks, week_of(day.date, peaks->today)), peaks->level_pct);
        double part = shaping->profile[weekday_of(day.date)];
        APPEND(peaks->days,
               ((struct past_peak){shaping->history.present->items[i], pct,
                                   is_measured(shaping, day.date), part * STANDS_OUT < 1,
                                   is_higher(pct, ordinary * part),
                                   .is_high = is_higher(pct, ordinary * fmin(part, middle))}));
    }
}

/*
 * Where users keep coming, only the load as it was tells whether they add to it or replace others.
 */
static void fit_as_it_was(struct past_peaks *peaks, struct series_history history,
                          const struct port_demand *subject, bool keep_coming)
{
    struct shaping shaping = shaping_of(history.with_former, history, subject);
    struct fit *fit = allocate(1, sizeof *fit);
    fit_weeks(fit, &shaping);
    peaks->growth_as_it_was = fit->is_regular ? fit_growth(fit, EVIDENCE_FOR_BEST_GUESS) : NAN;
    if (keep_coming) {
        peaks->fit.growth = fit_growth(fit, 0);
        peaks->fit.evidence = fit->evidence;
    }
    free(fit);
    free(shaping.days.items);
}

void past_peaks_find(struct past_peaks *peaks, struct series_history history,
                     const struct port_demand *subject)
{
    struct shaping shaping = shaping_of(history.present, history, subject);
    bool keep_coming = add_later_users(&shaping.days, subject) >= ARRIVALS_FOR_GROWTH;
    *peaks = (struct past_peaks){
        .today = history.today, .growth_as_it_was = NAN, .settings = subject->grid->settings};
    fit_weeks(&peaks->fit, &shaping);
    if (peaks->fit.count > 0)
        peaks->pattern = peaks->fit.is_regular ? PATTERN_REGULAR : PATTERN_IRREGULAR;
    peaks->level_pct =
        fmax(peaks->pattern == PATTERN_REGULAR ? fit_level(&peaks->fit, 0, 0)
                                               : level_of_days(&shaping, 0, shaping.days.count),
             0);
    if ((keep_coming || history.with_former != history.present) &&
        peaks->pattern == PATTERN_REGULAR)
        fit_as_it_was(peaks, history, subject, keep_coming);
    carry_to_today(peaks, &shaping);
    free(shaping.days.items);
}

double given_growth(const struct settings *settings, double weeks)
{
    return pow(1 + settings->growth_pct / 100, weeks / WEEKS_IN_YEAR);
}

double past_peaks_level_on(const struct past_peaks *peaks, int64_t date)
{
    double week = week_of(date, peaks->today);
    double wave = peaks->pattern == PATTERN_REGULAR ? fit_wave(&peaks->fit, week) : 0;
    if (!isnan(peaks->settings->growth_pct))
        return peaks->level_pct * given_growth(peaks->settings, week) + wave;
    return fmax(peaks->level_pct + fit_growth(&peaks->fit, EVIDENCE_FOR_PEAKS) * week, 0) + wave;
}

double past_peaks_grow(const struct past_peaks *peaks, double today_pct, double level_pct)
{
    return scale(today_pct, peaks->level_pct, level_pct);
}
