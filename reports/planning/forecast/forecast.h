/* The best guess at a port's load: where it is going, how sure that is, and when it is too much. */
#pragma once

#include "reports/planning/forecast/expected_peaks.h"

enum trend_kind { TREND_NONE, TREND_LEVEL, TREND_RISING, TREND_FALLING };

/* NULL for TREND_NONE. */
extern const char *const trend_names[];

enum { SEASON_WEEKS = 53 };

struct forecast {
    enum trend_kind kind;
    int64_t now, anchor;
    double level_pct;             /* at the anchor, without its season */
    double slope;                 /* points for each week */
    const struct settings *given; /* if --growth stands for that; else NULL */
    bool has_seasons;
    double season[SEASON_WEEKS]; /* a factor for each week of the coming year */
    double noise;                /* NaN if there are too few weeks for a range */
    double doubt_pct; /* how far an odd last week lies from the level, since it may be a step */
    /* The days on which the forecast and the ends of its range reach the threshold, or UNKNOWN */
    int64_t reaches, earliest, latest;

    int64_t from;                 /* the instant at which a later forecast takes over */
    ARRAY(struct forecast) later; /* after each change that starts on a date, in order */
};

struct forecast forecast_none(int64_t now);

/*
 * It is read from the fits behind the port's expected peaks. This also marks what they found in
 * `weeks`.
 */
struct forecast forecast_make(week_list *weeks, double recent_pct,
                              const struct expected_peaks *peaks, const struct port_demand *subject,
                              struct calendar calendar);

/* Sets the three days again, after `later` has grown. */
void forecast_find_dates(struct forecast *forecast, struct calendar calendar,
                         const struct settings *settings);

/* NaN without a forecast. */
double forecast_at(const struct forecast *forecast, int64_t instant);
double forecast_points_per_month(const struct forecast *forecast);

/* The range that should hold the truth four times in five. Both ends are NaN if there is none. */
struct range {
    double low, high;
};

struct range forecast_range(const struct forecast *forecast, int64_t instant);
