/*
 * A slot is thin if less than half of it has data. A short burst would make it look like a peak, so
 * peaks, percentiles and charts leave thin slots out. If all slots are thin, they count after all.
 */
#pragma once

#include "reports/statistics/profile.h"

enum thin_slots { THIN_SLOTS_LEFT_OUT, THIN_SLOTS_COUNT };

/* Which of the two holds for the `count` points of a profile and their slots. */
static inline enum thin_slots thin_slots_of(const struct point *profile, const struct slot *slots,
                                            size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (!slot_is_thin(&slots[i], profile[i].seconds))
            return THIN_SLOTS_LEFT_OUT;
    return THIN_SLOTS_COUNT;
}

/* Whether a slot that has `seconds` of data can be a peak. */
static inline bool slot_counts(const struct slot *slot, double seconds, enum thin_slots thin_slots)
{
    return seconds > 0 && (thin_slots == THIN_SLOTS_COUNT || !slot_is_thin(slot, seconds));
}
