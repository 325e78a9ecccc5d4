/* Each day's highest slot, and whether the highest days follow the calendar. */
#pragma once

#include "reports/statistics/profile.h"

struct day_peak {
    int64_t date; /* local */
    size_t slot;
    double value;
};

typedef ARRAY(struct day_peak) day_list;

void day_peaks_find(day_list *days, const struct point *profile, const struct grid *grid,
                    int64_t since);

/* Highest first. */
void day_peaks_keep_highest(day_list *days, size_t count);

/* `at month ends`, `on Mondays` or `on most days`; NULL if the high days show no pattern. */
const char *peaks_recur(const day_list *days, double threshold);
