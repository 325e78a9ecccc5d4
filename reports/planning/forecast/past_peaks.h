/*
 * Each day's peak as it would be today. A peak is measured against the usual level of its own time,
 * which is the median of a week's daily peaks, and is then carried to the level of today.
 */
#pragma once

#include "reports/planning/forecast/calendar.h"
#include "reports/planning/forecast/weeks.h"
#include "reports/statistics/trend.h"

enum recurrence {
    RECURS_YEARLY,  /* a season, and any day that is none of the others */
    RECURS_OVERDUE, /* the same, but its anniversary has just passed without it */
    RECURS_QUARTERLY,
    RECURS_MONTHLY,
    RECURS_WEEKLY,
    RECURS_ANY_DAY, /* there is too little data to tell */
    RECURS_NEVER,   /* a one-off */
};

struct past_peak {
    struct daily_peak day;
    double usual_pct;  /* the level of its own time */
    double today_pct;  /* the peak at today's level, with today's users */
    bool is_in_season; /* its week is part of one */
    bool is_near_season;
    /* Set by recurrence_find */
    bool is_high;    /* against the level */
    bool stands_out; /* against the level, and against its weekday too */
    enum recurrence recurrence;
    bool is_only_one; /* it is taken for a month end, though no other month end has shown it yet */
};

struct past_peaks {
    ARRAY(struct past_peak) days; /* oldest first */
    double level_pct;             /* today's usual level */
    double busy_pct;              /* the same without the weekdays that are all but idle */
    struct growth growth;         /* of `busy_pct` */
};

/* One port's daily peaks, with all cards or with one lost. */
struct peak_history {
    const daily_peaks *present;
    const daily_peaks *with_former; /* with the load of users that have left */
    const week_list *weeks;         /* the port's, which tell where there is too little data */
};

/* The caller frees `days`. */
struct past_peaks past_peaks_find(struct peak_history history, const struct port_demand *subject,
                                  int64_t today);

/* What a peak becomes when the level grows by `factor`. */
double past_peak_grown(const struct past_peaks *peaks, const struct past_peak *peak, double factor);

/* The factor by which the level grows in that many weeks. */
double past_peaks_growth(const struct past_peaks *peaks, double weeks);
