#include "reports/planning/forecast/forecast.h"

const char *const trend_names[] = {NULL, "level", "rising", "falling"};

static double weeks_between(int64_t from, int64_t to)
{
    return (double)(to - from) / WEEK;
}

static double level_at(const struct forecast *forecast, int64_t instant)
{
    double weeks = weeks_between(forecast->anchor, instant);
    return forecast->given ? forecast->level_pct * given_growth(forecast->given, weeks)
                           : fmax(forecast->level_pct + forecast->slope * weeks, 0);
}

static const struct forecast *in_force_at(const struct forecast *forecast, int64_t instant)
{
    size_t begun = ARRAY_COUNT_UNTIL(forecast->later, from, instant);
    return begun > 0 ? &forecast->later.items[begun - 1] : forecast;
}

double forecast_at(const struct forecast *forecast, int64_t instant)
{
    forecast = in_force_at(forecast, instant);
    if (forecast->kind == TREND_NONE)
        return NAN;
    if (!forecast->has_seasons || instant < forecast->now)
        return level_at(forecast, instant);
    return level_at(forecast, instant) * forecast->season[(instant - forecast->now) % YEAR / WEEK];
}

/* Demand drifts like a random walk, so the range widens with the square root of the time. */
struct range forecast_range(const struct forecast *forecast, int64_t instant)
{
    const double weeks_of_width = 26, age_of_level = 2;
    forecast = in_force_at(forecast, instant);
    if (forecast->kind == TREND_NONE || isnan(forecast->noise))
        return (struct range){NAN, NAN};
    double value = forecast_at(forecast, instant),
           weeks = fmax(weeks_between(forecast->now, instant), 0);
    double spread = hypot(LEAST_RANGE, RANGE_FOR_NOISE * forecast->noise) *
                    (forecast->has_seasons ? 1 : RANGE_WITHOUT_SEASONS);
    double width = exp(spread * sqrt((weeks + age_of_level) / (weeks_of_width + age_of_level)));
    return (struct range){fmin(value / width, fmax(value + forecast->doubt_pct, 0)),
                          fmax(value * width, value + forecast->doubt_pct)};
}

double forecast_points_per_month(const struct forecast *forecast)
{
    if (forecast->kind == TREND_NONE)
        return NAN;
    if (!forecast->given)
        return forecast->slope * MONTH / WEEK;
    return level_at(forecast, forecast->anchor + MONTH) - forecast->level_pct;
}

/* What noisy weeks show seldom goes on in full. */
static double trust_in(const struct fit *fit)
{
    return 1 / (1 + pow(fit->stray / STRAY_FOR_HALF_TRUST, 2));
}

static bool has_seasons(const struct fit *fit)
{
    return fit->count > 0 && round(0.5 - fit->weeks[0]) >= WEEKS_FOR_SEASONS;
}

/* The median of five weeks keeps a month end or a single odd week from passing for a season. */
static double load_around(const struct fit *fit, double week)
{
    enum { AROUND = 2 };
    double values[2 * AROUND + 1];
    size_t taken = 0;
    for (size_t i = 0; i < fit->count && taken < LENGTH_OF(values); i++)
        if (fabs(fit->weeks[i] - week) < AROUND + 0.5)
            values[taken++] = fit->values[i];
    return taken > AROUND ? median_of(values, taken) : NAN;
}

/*
 * What the fit adds to the level: the wave, and an episode a year before that was longer than a
 * month end.
 */
static double fitted_season(const struct fit *fit, double week)
{
    double then = week - WEEKS_IN_YEAR, level = fit_level(fit, then, then), episodes = 0;
    for (const struct shape *shape = fit->shapes; shape < fit->shapes + fit->shape_count; shape++)
        if (shape->kind == SHAPE_EPISODE && shape->end - shape->first > 2 &&
            then >= fit->weeks[shape->first] - 0.5 && then < fit->weeks[shape->end - 1] + 0.5)
            episodes += shape->size;
    return 1 + episodes / level + fit_wave(fit, week) / fit_level(fit, 0, 0);
}

/*
 * The level has the wave of the weeks around `level_week`. An irregular history has no fit to go
 * by, so last year's weeks are held against the load at both ends of that year.
 */
static double season_at(const struct past_peaks *past, double week, double level_week)
{
    const struct fit *fit = &past->fit;
    if (past->pattern == PATTERN_REGULAR)
        return pow(fitted_season(fit, week) / (1 + fit_wave(fit, level_week) / past->level_pct),
                   trust_in(fit));
    double level = sqrt(load_around(fit, -WEEKS_IN_YEAR - 2) * load_around(fit, -2.5));
    return pow(load_around(fit, week - WEEKS_IN_YEAR) / level, TRUST_IN_SEASON);
}

static void find_season(struct forecast *forecast, const struct past_peaks *past, double level_week)
{
    forecast->has_seasons = true;
    for (size_t week = 0; week < SEASON_WEEKS; week++) {
        double season = season_at(past, (double)week + 0.5, level_week);
        forecast->season[week] = season >= 0 ? fmin(season, MOST_TIMES_LEVEL) : 1;
    }
}

/*
 * A user that takes over from one that has left is no growth. Over a year, a slope may be a piece
 * of a season, the more so if the fit needs shapes. Too low a plan costs more than too high a one,
 * so a fall is then trusted least.
 */
static double likely_growth(const struct past_peaks *past)
{
    const struct fit *fit = &past->fit;
    double growth = fit_growth(fit, EVIDENCE_FOR_BEST_GUESS +
                                        (has_seasons(fit) ? (double)fit->shape_count : 0));
    if (growth > 0 && past->growth_as_it_was < growth)
        growth = fmax(past->growth_as_it_was, 0);
    return has_seasons(fit) ? growth * pow(trust_in(fit), growth > 0 ? 1 : 4) : growth;
}

/* Steps and episodes count here: a series that has had them will have more. */
static double measure_noise(const struct fit *fit)
{
    double sum = 0;
    for (size_t i = 1; i < fit->count; i++) {
        double before = fit->values[i - 1] + fit_growth(fit, EVIDENCE_FOR_BEST_GUESS);
        if (fit->values[i] + before > 0)
            sum += pow(2 * (fit->values[i] - before) / (fit->values[i] + before), 2);
    }
    return sqrt(sum / (double)(fit->count - 1));
}

static bool has_outstanding_day(const struct past_peaks *past, double week)
{
    int64_t last = past->today + (int64_t)ceil(week) * WEEK;
    for (size_t i = ARRAY_COUNT_UNTIL(past->days, day.date, last - WEEK);
         i < past->days.count && past->days.items[i].day.date <= last; i++)
        if (past->days.items[i].today_pct > STANDS_OUT * past->level_pct &&
            past->pattern == PATTERN_REGULAR)
            return true;
    return false;
}

static void mark_week(struct week *week, const struct past_peaks *past, double time)
{
    const struct fit *fit = &past->fit;
    week->is_odd = has_outstanding_day(past, time);
    for (size_t i = 0; past->pattern == PATTERN_REGULAR && i < fit->shape_count; i++) {
        struct shape shape = fit->shapes[i];
        double since = time - fit->weeks[shape.first];
        week->begins_step |= shape.kind == SHAPE_STEP && fabs(since) < 0.5;
        week->is_odd |=
            shape.kind == SHAPE_EPISODE && since > -0.5 && time < fit->weeks[shape.end - 1] + 0.5;
    }
}

/*
 * The basis now, from the latest ordinary weeks since the last step and the last change of users.
 */
static double find_level(const struct forecast *forecast, const week_list *weeks, double growth,
                         double *level_week)
{
    double values[FEWEST_WEEKS], last = NAN;
    size_t taken = 0;
    for (size_t i = weeks->count; i-- > 0 && taken < LENGTH_OF(values);) {
        const struct week *week = &weeks->items[i];
        double time = weeks_between(forecast->now, week->middle);
        double value = fmax(week->value_pct, 0) / fmax(1 + growth * time, 1.0 / MOST_TIMES_LEVEL);
        last = isnan(last) && week->counts ? value : last;
        if (week->counts && !week->is_settled)
            break;
        if (week->counts && !week->is_odd) {
            values[taken++] = value;
            *level_week += (time - *level_week) / (double)taken;
        }
        if (week->begins_step)
            break;
    }
    return taken > 0 ? median_of(values, taken) : last;
}

/*
 * For each week, as a part of today's level. Another series may overtake the one that is busiest
 * now.
 */
static double find_growth(const struct expected_peaks *peaks, double weeks)
{
    double now = peaks->series[0].past.level_pct, then = 0;
    for (size_t i = 0; i < peaks->series_count; i++) {
        const struct past_peaks *past = &peaks->series[i].past;
        then = fmax(then, past->level_pct + likely_growth(past) * weeks);
    }
    return now > 0 && (is_higher(then, now) || is_higher(now, then)) ? (then / now - 1) / weeks : 0;
}

static double fitted_at(const struct fit *fit, double week)
{
    return fmax(fit_level(fit, week, week) + fit_wave(fit, week), 0);
}

/* The fit is of daily peaks. It is scaled to the basis, which was `basis_pct` at `level_week`. */
static void draw_fit(week_list *weeks, const struct past_peaks *past, int64_t now,
                     double level_week, double basis_pct)
{
    double fitted = past->pattern == PATTERN_REGULAR ? fitted_at(&past->fit, level_week) : 0;
    for (size_t i = 0; fitted > 0 && i < weeks->count; i++)
        weeks->items[i].fitted_pct =
            fitted_at(&past->fit, weeks_between(now, weeks->items[i].middle)) * basis_pct / fitted;
}

/* Odd weeks at the end may be the start of a step, unless they have had time to prove one. */
static double find_doubt(const week_list *weeks, double level_pct)
{
    size_t odd = 0;
    while (odd < weeks->count && weeks->items[weeks->count - 1 - odd].is_odd)
        odd++;
    const struct week *last = &weeks->items[weeks->count - 1];
    bool may_be_step =
        odd > 0 && odd < WEEKS_FOR_STEP_DOWN && last->counts && !isnan(last->value_pct);
    return may_be_step ? last->value_pct - level_pct : 0;
}

static void read_fit(struct forecast *forecast, week_list *weeks,
                     const struct expected_peaks *peaks, const struct settings *settings)
{
    const struct past_peaks *past = &peaks->series[0].past;
    for (size_t i = 0; i < weeks->count; i++)
        mark_week(&weeks->items[i], past, weeks_between(forecast->now, weeks->items[i].middle));
    double level_week = 0, growth = find_growth(peaks, 0.01);
    forecast->level_pct = find_level(forecast, weeks, growth, &level_week);
    /* A basis above the fitted level is that of the week's last day, and grows no faster. */
    forecast->slope = fmin(forecast->level_pct, past->level_pct) *
                      find_growth(peaks, weeks_between(0, settings->horizon));
    forecast->noise = measure_noise(&past->fit);
    if (has_seasons(&past->fit))
        find_season(forecast, past, level_week);
    draw_fit(weeks, past, forecast->now, level_week,
             forecast->level_pct * (1 + growth * level_week));
    forecast->doubt_pct = find_doubt(weeks, forecast->level_pct);
}

/*
 * Given growth needs no history. It starts in the middle of the last week, from that week's load or
 * from the recent load if that is higher, as after a holiday. But either may be a season's, so
 * where seasons are known the fitted level stays.
 */
static void assume_growth(struct forecast *forecast, const week_list *weeks, double recent_pct,
                          const struct grid *grid)
{
    forecast->given = grid->settings;

    if (forecast->has_seasons)
        return;
    forecast->anchor -= MINIMUM(WEEK, forecast->now - grid->slots.items[0].start) / 2;
    forecast->level_pct =
        fmax(recent_pct, weeks->count > 0 ? weeks->items[weeks->count - 1].value_pct : NAN);
    forecast->doubt_pct = 0;
}

static double high_end(const struct forecast *forecast, int64_t instant)
{
    return forecast_range(forecast, instant).high;
}

static double low_end(const struct forecast *forecast, int64_t instant)
{
    return forecast_range(forecast, instant).low;
}

/* Seasons go up and down, so each day is tried. */
static int64_t first_day_at_threshold(const struct forecast *forecast,
                                      double (*line)(const struct forecast *, int64_t),
                                      int64_t first, int64_t last, const struct settings *settings)
{
    for (int64_t date = first; date <= last; date += DAY) {
        int64_t end = MAXIMUM(zone_instant(&settings->zone, date + DAY) - 1, forecast->now);
        if (line(forecast, end) >= settings->threshold_pct)
            return date;
    }
    return UNKNOWN;
}

void forecast_find_dates(struct forecast *forecast, struct calendar calendar,
                         const struct settings *settings)
{
    forecast->reaches =
        first_day_at_threshold(forecast, forecast_at, calendar.today, calendar.furthest, settings);
    forecast->earliest = forecast->latest = UNKNOWN;
    if (forecast->reaches == UNKNOWN || isnan(forecast->noise))
        return;
    forecast->earliest =
        first_day_at_threshold(forecast, high_end, calendar.today, forecast->reaches, settings);
    forecast->latest = first_day_at_threshold(forecast, low_end, forecast->reaches,
                                              calendar.today + FURTHEST_DATE, settings);
}

struct forecast forecast_none(int64_t now)
{
    return (struct forecast){.now = now,
                             .anchor = now,
                             .level_pct = NAN,
                             .noise = NAN,
                             .reaches = UNKNOWN,
                             .earliest = UNKNOWN,
                             .latest = UNKNOWN};
}

struct forecast forecast_make(week_list *weeks, double recent_pct,
                              const struct expected_peaks *peaks, const struct port_demand *subject,
                              struct calendar calendar)
{
    const struct settings *settings = subject->grid->settings;
    struct forecast forecast = forecast_none(subject->now);
    if (weeks->count > 0 && peaks->series_count > 0 &&
        peaks->series[0].past.pattern != PATTERN_SHORT)
        read_fit(&forecast, weeks, peaks, settings);
    if (!isnan(settings->growth_pct))
        assume_growth(&forecast, weeks, recent_pct, subject->grid);
    if (isnan(forecast.level_pct))
        return forecast;
    double slope = forecast.given ? settings->growth_pct : forecast.slope;
    forecast.kind = slope > 0 ? TREND_RISING : slope < 0 ? TREND_FALLING : TREND_LEVEL;
    forecast_find_dates(&forecast, calendar, settings);
    return forecast;
}
