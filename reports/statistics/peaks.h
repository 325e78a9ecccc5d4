/* Each day's highest slot. */
#pragma once

#include "reports/statistics/profile.h"

struct day_peak {
    int64_t date; /* local */
    size_t slot;
    double value;
};

typedef ARRAY(struct day_peak) day_list;

void day_peaks_find(day_list *days, const struct point *profile, const struct grid *grid);

/* Highest first. */
void day_peaks_keep_highest(day_list *days, size_t count);
