/* Which past peaks come back, and when. */
#pragma once

#include "reports/planning/forecast/past_peaks.h"

/* The periods are in order of length. */
enum period {
    PERIOD_NOW, /* it has not ended, or there is too little data to tell */
    PERIOD_WEEK,
    PERIOD_FORTNIGHT,
    PERIOD_MONTH,
    PERIOD_QUARTER,
    PERIOD_YEAR,
};

/* `weekly` and so on; NULL for PERIOD_NOW. */
extern const char *const period_names[];

/* A peak that is expected on each later day that matches `date`. */
struct recurrence {
    const struct past_peak *from; /* gives its height */
    int64_t date;
    enum period period;
    unsigned seen, looked_at; /* how many of the latest matching days had it */
};

typedef ARRAY(struct recurrence) recurrence_list;

/* This also marks the one-offs. The caller frees the list. */
recurrence_list recurrence_find(struct past_peaks *peaks);

/* The day that matches `date` so many periods later, or earlier if `count` is negative. */
int64_t matching_day(int64_t date, enum period period, int count);
/* How many periods after `date` the last matching day up to `today` lies. */
int periods_until(int64_t date, enum period period, int64_t today);

bool is_month_end(int64_t date);
