#include "reports/planning/forecast/forecast.h"

const char *const trend_names[] = {NULL, "level", "rising", "falling"};

static double weeks_between(int64_t from, int64_t to)
{
    return (double)(to - from) / WEEK;
}

double forecast_at(const struct forecast *forecast, int64_t instant)
{
    if (forecast->kind == TREND_NONE)
        return NAN;
    if (!isnan(forecast->yearly_factor))
        return forecast->level_pct *
               pow(forecast->yearly_factor, (double)(instant - forecast->anchor) / YEAR);
    return fmax(
        forecast->level_pct + forecast->trend.slope * weeks_between(forecast->anchor, instant), 0);
}

struct trend_range forecast_range(const struct forecast *forecast, int64_t instant)
{
    if (!forecast->has_range)
        return (struct trend_range){NAN, NAN};
    double value = forecast_at(forecast, instant);
    struct trend_range range =
        trend_range(&forecast->trend, value, fmax(weeks_between(forecast->now, instant), 0));
    return (struct trend_range){fmin(range.low, fmax(value + forecast->doubt_pct, 0)),
                                fmax(range.high, value + forecast->doubt_pct)};
}

double forecast_points_per_month(const struct forecast *forecast)
{
    if (forecast->kind != TREND_NONE && isnan(forecast->yearly_factor))
        return forecast->trend.slope * MONTH / WEEK;
    return forecast_at(forecast, forecast->anchor + MONTH) - forecast->level_pct;
}

/* The slope is judged on the history, and the level on the weeks that have today's users. */
static void follow(struct forecast *forecast, struct week **weeks, struct trend_point *points,
                   size_t count, bool follows_peaks)
{
    for (size_t i = 0; i < count; i++)
        points[i] = (struct trend_point){.week = weeks_between(forecast->now, weeks[i]->middle),
                                         .value = weeks[i]->history_pct};
    forecast->trend = trend_fit(points, count);
    size_t settled = count;
    while (settled > 0 && weeks[settled - 1]->is_settled)
        settled--;
    for (size_t i = 0; i < count; i++) {
        weeks[i]->is_odd = points[i].is_odd;
        weeks[i]->begins_step = points[i].begins_step;
        points[i].value = isnan(weeks[i]->value_pct) ? 0 : weeks[i]->value_pct;
    }
    double slope = forecast->trend.slope;
    const struct trend_point *last = &points[count - 1];
    forecast->level_pct = trend_level(&forecast->trend, points, count, settled);
    forecast->doubt_pct = last->is_odd ? last->value - slope * last->week - forecast->level_pct : 0;
    double excess = follows_peaks ? trend_recurring_excess(&forecast->trend, points, count) : 0;
    if (excess > 0) {
        forecast->level_pct += excess;
        forecast->doubt_pct = 0;
    }
    forecast->kind = slope > 0 ? TREND_RISING : slope < 0 ? TREND_FALLING : TREND_LEVEL;
    forecast->has_range = true;
}

/* Sets `*history` to the time since the first week that counts. */
static bool fit(struct forecast *forecast, week_list *weeks, bool follows_peaks, int64_t *history)
{
    ARRAY(struct week *) counted = {0};
    bool is_done = true;
    for (size_t i = 0; is_done && i < weeks->count; i++)
        is_done = !weeks->items[i].counts || ARRAY_PUSH(counted, &weeks->items[i]);
    size_t count = MINIMUM(counted.count, MOST_WEEKS);
    if (is_done && count >= FEWEST_WEEKS) {
        struct trend_point points[MOST_WEEKS];
        follow(forecast, counted.items + counted.count - count, points, count, follows_peaks);
        *history = forecast->now - counted.items[0]->middle + WEEK / 2;
    }
    free(counted.items);
    return is_done;
}

/* The range keeps the noise of the weeks, but the user vouches for the growth. */
static void assume_growth(struct forecast *forecast, struct forecast_question question, double pct)
{
    forecast->yearly_factor = 1 + pct / 100;
    forecast->anchor = question.present_time;
    forecast->level_pct = question.present_pct;
    forecast->trend.slope = forecast->doubt_pct = 0;
    forecast->kind = pct > 0 ? TREND_RISING : pct < 0 ? TREND_FALLING : TREND_LEVEL;
    if (isnan(question.present_pct)) {
        forecast->kind = TREND_NONE;
        forecast->has_range = false;
    }
}

static int64_t find_crossing(const struct forecast *forecast, double limit, int64_t furthest)
{
    if (forecast_at(forecast, forecast->now) >= limit)
        return forecast->now - 1;
    if (!(forecast_at(forecast, forecast->now + furthest) >= limit))
        return UNKNOWN;
    double level = forecast->level_pct;
    double later = isnan(forecast->yearly_factor)
                       ? WEEK * (limit - level) / forecast->trend.slope
                       : YEAR * log(limit / level) / log(forecast->yearly_factor);
    return forecast->anchor + (int64_t)later;
}

/* An end of the range need not rise steadily, so each day is tried. */
static int64_t find_edge_crossing(const struct forecast *forecast, double limit, bool of_high)
{
    int64_t first = of_high ? forecast->now - 1 : forecast->reaches,
            last = of_high ? forecast->reaches : forecast->now + FURTHEST_DATE;
    for (int64_t instant = first; instant <= last; instant += DAY) {
        struct trend_range range = forecast_range(forecast, instant);
        if ((of_high ? range.high : range.low) >= limit * (1 - 1e-5))
            return instant;
    }
    return of_high ? forecast->reaches : UNKNOWN;
}

bool forecast_make(struct forecast *forecast, week_list *weeks, struct forecast_question question,
                   const struct settings *settings)
{
    *forecast = (struct forecast){.now = question.now,
                                  .anchor = question.now,
                                  .level_pct = NAN,
                                  .yearly_factor = NAN,
                                  .earliest = UNKNOWN,
                                  .latest = UNKNOWN};
    int64_t history = 0;
    if (!fit(forecast, weeks, question.follows_peaks, &history))
        return false;
    int64_t furthest = MINIMUM(MAXIMUM(HISTORIES_AHEAD * history, WARNING_TIME), FURTHEST_DATE);
    if (!isnan(settings->growth_pct)) {
        assume_growth(forecast, question, settings->growth_pct);
        furthest = FURTHEST_DATE;
    }
    forecast->reaches = find_crossing(forecast, question.limit_pct, furthest);
    if (forecast->reaches != UNKNOWN && forecast->has_range) {
        forecast->earliest = find_edge_crossing(forecast, question.limit_pct, true);
        forecast->latest = find_edge_crossing(forecast, question.limit_pct, false);
    }
    return true;
}
