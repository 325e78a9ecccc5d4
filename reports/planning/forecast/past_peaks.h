/*
 * One series' daily peaks as they would be today. Each is measured against the fitted level of its
 * own time, and is then carried to the level of today.
 */
#pragma once

#include "reports/planning/forecast/weeks.h"
#include "reports/statistics/fit.h"

enum pattern { PATTERN_SHORT, PATTERN_REGULAR, PATTERN_IRREGULAR };

extern const char *const pattern_names[];

struct past_peak {
    struct daily_peak day;
    double today_pct; /* the peak at today's level, with today's users */
    bool is_measured; /* its week has enough data of its own */
    bool is_quiet;    /* its weekday usually has clearly less than the busiest */
    bool stands_out;  /* against its weekday */
    bool is_high;     /* against that, or against the other weekdays */

    /* Set by recurrence_find: how long the days around it stood out, and whether they still do */
    int64_t run_length;
    bool is_lasting, is_one_off;
};

struct past_peaks {
    ARRAY(struct past_peak) days; /* oldest first */
    int64_t today;
    size_t day_part; /* of its peaks */
    struct fit fit;  /* of the busiest weekday; without points if the pattern is short */
    enum pattern pattern;
    double level_pct; /* today's, without the wave */

    double growth_as_it_was; /* for each week, with the users that have left; NaN if none has */
    const struct settings *settings;
};

/* What one series is made from. */
struct series_history {
    const daily_peaks *present;
    const daily_peaks *with_former; /* with the load of users that have left */
    const week_list *weeks;         /* the port's, which tell where there is too little data */
    int64_t today;                  /* later days are not looked at */
};

/* There must be a day up to `today`. The caller frees `days`. */
void past_peaks_find(struct past_peaks *peaks, struct series_history history,
                     const struct port_demand *subject);

/* The level to expect on a later date, with its wave. */
double past_peaks_level_on(const struct past_peaks *peaks, int64_t date);
/* What a peak of today's level becomes at another level. */
double past_peaks_grow(const struct past_peaks *peaks, double today_pct, double level_pct);

/* The factor by which --growth raises a load in so many weeks. */
double given_growth(const struct settings *settings, double weeks);
