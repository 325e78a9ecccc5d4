#include "reports/planning/forecast/forecast.h"

const char *const trend_names[] = {NULL, "level", "rising", "falling"};

static double weeks_between(int64_t from, int64_t to)
{
    return (double)(to - from) / WEEK;
}

static double level_at(const struct forecast *forecast, int64_t instant)
{
    return growth_apply(forecast->growth, forecast->level_pct,
                        weeks_between(forecast->anchor, instant));
}

double forecast_at(const struct forecast *forecast, int64_t instant)
{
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
    if (!forecast->growth.is_compound)
        return forecast->growth.slope * MONTH / WEEK;
    return level_at(forecast, forecast->anchor + MONTH) - forecast->level_pct;
}

struct growth growth_given(const struct settings *settings)
{
    return (struct growth){true, log1p(settings->growth_pct / 100) / WEEKS_IN_YEAR};
}

/* The median of five weeks keeps a month end or a single odd week from passing for a season. */
static void find_season(struct forecast *forecast, const struct trend_point *points, size_t count,
                        double residual)
{
    enum { AROUND = 2 };
    double trust =
        TRUST_IN_SEASON + (1 - TRUST_IN_SEASON) / (1 + pow(residual / CLEAN_RESIDUAL, 2));
    forecast->has_seasons = true;
    for (size_t week = 0; week < SEASON_WEEKS; week++) {
        double then = (double)week + 0.5 - WEEKS_IN_YEAR, ratios[2 * AROUND + 1];
        size_t taken = 0;
        for (size_t i = 0; i < count && taken < LENGTH_OF(ratios); i++)
            if (fabs(points[i].week - then) < AROUND + 0.5 && points[i].usual > 0)
                ratios[taken++] = fmin(points[i].value / points[i].usual, MOST_TIMES_LEVEL);
        forecast->season[week] = taken > AROUND ? pow(median_of(ratios, taken), trust) : 1;
    }
}

/* A load that steps have set back again and again, like the teeth of a saw, will be set back again.
 */
static struct growth likely_growth(struct trend trend, const struct trend_point *points,
                                   size_t count)
{
    struct growth growth = trend.growth;
    size_t setbacks = 0;
    for (size_t i = 1; i < count; i++)
        setbacks +=
            points[i].begins_step && (points[i].usual - points[i - 1].usual) * growth.slope < 0;
    growth.slope /= (double)MAXIMUM(setbacks, 1);
    if (growth.is_compound)
        growth.slope /= 1 + pow(trend.residual / RESIDUAL_FOR_HALF_GROWTH, 2);
    return growth;
}

/* Users replace each other, so growth is judged with those that have left, and the level without.
 */
static void follow(struct forecast *forecast, struct week *const *weeks, size_t count)
{
    struct trend_point points[MOST_WEEKS];
    for (size_t i = 0; i < count; i++)
        points[i] = (struct trend_point){.week = weeks_between(forecast->now, weeks[i]->middle),
                                         .value = weeks[i]->history_pct};
    struct trend trend = trend_fit(points, count);
    if (round(0.5 - points[0].week) >= WEEKS_FOR_SEASONS)
        find_season(forecast, points, count, trend.residual);
    size_t settled = count;
    while (settled > 0 && weeks[settled - 1]->is_settled)
        settled--;
    for (size_t i = 0; i < count; i++) {
        weeks[i]->is_odd = points[i].is_odd;
        weeks[i]->begins_step = points[i].begins_step;
        points[i].value = fmax(weeks[i]->value_pct, 0);
    }
    forecast->growth = likely_growth(trend, points, count);
    forecast->level_pct = trend_level(forecast->growth, points, count, settled);
    forecast->noise = trend.noise;
    const struct trend_point *last = &points[count - 1];
    if (last->is_odd && !last->is_season)
        forecast->doubt_pct =
            growth_apply(forecast->growth, last->value, -last->week) - forecast->level_pct;
}

static void fit(struct forecast *forecast, week_list *weeks)
{
    ARRAY(struct week *) counted = {0};
    for (size_t i = 0; i < weeks->count; i++)
        if (weeks->items[i].counts)
            APPEND(counted, &weeks->items[i]);
    size_t count = MINIMUM(counted.count, MOST_WEEKS);
    if (count >= FEWEST_WEEKS)
        follow(forecast, counted.items + counted.count - count, count);
    free(counted.items);
}

/*
 * Given growth needs no history. It starts in the middle of the last week, from that week's load or
 * from the recent load if that is higher, as after a holiday. But either may be a season's, so
 * where seasons are known the fitted level stays.
 */
static void assume_growth(struct forecast *forecast, const week_list *weeks, double recent_pct,
                          const struct grid *grid)
{
    forecast->growth = growth_given(grid->settings);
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
                              const struct port_demand *subject, struct calendar calendar)
{
    const struct settings *settings = subject->grid->settings;
    struct forecast forecast = forecast_none(subject->now);
    fit(&forecast, weeks);
    if (!isnan(settings->growth_pct))
        assume_growth(&forecast, weeks, recent_pct, subject->grid);
    if (isnan(forecast.level_pct))
        return forecast;
    double slope = forecast.growth.slope;
    forecast.kind = slope > 0 ? TREND_RISING : slope < 0 ? TREND_FALLING : TREND_LEVEL;
    forecast.reaches =
        first_day_at_threshold(&forecast, forecast_at, calendar.today, calendar.furthest, settings);
    if (forecast.reaches != UNKNOWN && !isnan(forecast.noise)) {
        forecast.earliest =
            first_day_at_threshold(&forecast, high_end, calendar.today, forecast.reaches, settings);
        forecast.latest = first_day_at_threshold(&forecast, low_end, forecast.reaches,
                                                 calendar.today + FURTHEST_DATE, settings);
    }
    return forecast;
}
