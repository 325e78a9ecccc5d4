/* Where a weekly figure is going, how sure that is, and when it reaches a limit. */
#pragma once

#include "mapping/model/description.h"
#include "reports/statistics/settings.h"
#include "reports/statistics/trend.h"

/* Seven days, counted back from now. */
struct week {
    int64_t middle;
    double value_pct;         /* on the replay; NaN if nobody who is still there had load */
    double history_pct;       /* with the load of users that have left */
    double copied_pct;        /* the part of the load that is copies */
    bool counts;              /* it has enough data of its own */
    bool is_settled;          /* it has the users of today */
    bool is_odd, begins_step; /* set by the forecast */
};

typedef ARRAY(struct week) week_list;

enum trend_kind { TREND_NONE, TREND_LEVEL, TREND_RISING, TREND_FALLING };

/* NULL for TREND_NONE. */
extern const char *const trend_names[];

struct forecast {
    enum trend_kind kind;
    int64_t now, anchor;
    double level_pct;     /* at the anchor */
    double yearly_factor; /* NaN unless --growth replaces the trend */
    struct trend trend;
    bool has_range;
    double doubt_pct; /* how far an odd last week lies from the level, since it may be a step */
    /* When the middle and the ends of the range reach the limit, or UNKNOWN */
    int64_t reaches, earliest, latest;
};

struct forecast_question {
    int64_t now;
    double limit_pct;
    double present_pct; /* what --growth starts from */
    int64_t present_time;
    bool follows_peaks; /* weeks that are high again and again, such as month ends, set the level */
};

/* `weeks` are oldest first. False when memory runs out. */
bool forecast_make(struct forecast *forecast, week_list *weeks, struct forecast_question question,
                   const struct settings *settings);

/* NaN without a forecast, or without a range. */
double forecast_at(const struct forecast *forecast, int64_t instant);
struct trend_range forecast_range(const struct forecast *forecast, int64_t instant);
double forecast_points_per_month(const struct forecast *forecast);

static inline bool forecast_reaches_by(const struct forecast *forecast, int64_t time_ahead)
{
    return forecast->reaches != UNKNOWN && forecast->reaches - forecast->now <= time_ahead;
}

static inline bool forecast_has_reached(const struct forecast *forecast)
{
    return forecast_reaches_by(forecast, -1);
}
