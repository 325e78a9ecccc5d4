#include "reports/statistics/peaks.h"

#include "reports/statistics/thin_slots.h"

void day_peaks_find(day_list *days, const struct point *profile, const struct grid *grid)
{
    enum thin_slots thin_slots = thin_slots_of(profile, grid->slots.items, grid->slots.count);
    int64_t latest_date = INT64_MIN;
    for (size_t i = 0; i < grid->slots.count; i++) {
        const struct slot *slot = &grid->slots.items[i];
        if (!slot_counts(slot, profile[i].seconds, thin_slots))
            continue;
        struct day_peak day = {zone_date(&grid->settings->zone, slot->start), i, profile[i].value};
        if (day.date != latest_date)
            APPEND(*days, day);
        latest_date = day.date;
        struct day_peak *last = &days->items[days->count - 1];
        *last = day.value > last->value * (1 + 1e-12) ? day : *last;
    }
}

static int compare_peaks(const void *left, const void *right)
{
    const struct day_peak *first = left, *second = right;
    int order = ORDER_OF(second->value, first->value);
    return order ? order : ORDER_OF(first->slot, second->slot);
}

void day_peaks_keep_highest(day_list *days, size_t count)
{
    ARRAY_SORT(*days, compare_peaks);
    days->count = MINIMUM(days->count, count);
}
