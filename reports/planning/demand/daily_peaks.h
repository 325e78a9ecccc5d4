/*
 * A port's daily peaks, with all cards or with the worst one lost. They are also kept for each
 * direction and each quarter of the day, so that a night batch is seen to grow while the day is
 * still busier.
 */
#pragma once

#include "reports/planning/demand/flows.h"

enum { DAY_PARTS = 4, PEAK_SERIES = MOST_CHANNELS * DAY_PARTS };

struct daily_peak {
    int64_t date; /* local */
    size_t slot, channel;
    double pct;
    size_t lost; /* a port of the card that is lost, or NO_PORT */
};

typedef ARRAY(struct daily_peak) daily_peaks; /* oldest first */

struct peak_record {
    daily_peaks days; /* the highest of all series */
    daily_peaks series[PEAK_SERIES];
};

/* The slots of one quarter of a day. */
struct day_part {
    int64_t date;
    size_t number, first, end;
};

/* Steps to the next part that has slots. Start with a zeroed one. */
bool day_part_next(struct day_part *part, const struct grid *grid);

/* Parts must come in order of time, and the channels of each in theirs. */
void peak_record_add(struct peak_record *record, const struct day_part *part,
                     struct daily_peak peak);
/* The series are most of a record's size, and only a forecast needs them. */
void peak_record_drop_series(struct peak_record *record);
void peak_record_free(struct peak_record *record);

/* The highest from `since` on; of equal peaks, the earliest. Its `pct` is NaN if there is none. */
struct daily_peak daily_peaks_highest(const daily_peaks *days, const struct grid *grid,
                                      int64_t since);

/* Equal loads that were summed in different parts can differ in their last bits. */
static inline bool is_higher(double load, double than)
{
    return load > than + 1e-9 * fabs(than);
}

/* A peak starts below 0, and is not recorded if it stays there. */
static inline void daily_peak_raise(struct daily_peak *peak, size_t slot, double pct, size_t lost)
{
    if (is_higher(pct, peak->pct))
        *peak = (struct daily_peak){0, slot, peak->channel, pct, lost};
}
