#include "reports/planning/demand/daily_peaks.h"

#include "reports/memory.h"

bool day_part_next(struct day_part *part, const struct grid *grid)
{
    const struct zone *zone = &grid->settings->zone;
    if (part->end == grid->slots.count)
        return false;
    int64_t start = grid->slots.items[part->end].start, date = zone_date(zone, start),
            end = zone_period_end(zone, DAY / DAY_PARTS, start);
    *part = (struct day_part){date, (size_t)((zone_local(zone, start) - date) / (DAY / DAY_PARTS)),
                              part->end, part->end + 1};
    while (part->end < grid->slots.count && grid->slots.items[part->end].start < end)
        part->end++;
    return true;
}

/* Of equal peaks the earliest stands, and in one slot the outbound one. */
static void raise_day(daily_peaks *days, struct daily_peak peak)
{
    if (days->count == 0 || days->items[days->count - 1].date < peak.date)
        APPEND(*days, peak);
    struct daily_peak *last = &days->items[days->count - 1];
    if (is_higher(peak.pct, last->pct) ||
        (peak.slot <= last->slot && !is_higher(last->pct, peak.pct)))
        *last = peak;
}

void peak_record_add(struct peak_record *record, const struct day_part *part,
                     struct daily_peak peak)
{
    if (peak.pct < 0)
        return;
    peak.date = part->date;
    raise_day(&record->days, peak);
    raise_day(&record->series[peak.channel * DAY_PARTS + part->number], peak);
}

void peak_record_drop_series(struct peak_record *record)
{
    for (size_t i = 0; i < PEAK_SERIES; i++)
        free(record->series[i].items);
    *record = (struct peak_record){.days = record->days};
}

void peak_record_free(struct peak_record *record)
{
    peak_record_drop_series(record);
    free(record->days.items);
}

struct daily_peak daily_peaks_highest(const daily_peaks *days, const struct grid *grid,
                                      int64_t since)
{
    struct daily_peak highest = {.pct = NAN, .lost = NO_PORT};
    size_t first = grid_first_from(grid, since);
    for (size_t i = 0; i < days->count; i++) {
        struct daily_peak day = days->items[i];
        if (day.slot >= first && (isnan(highest.pct) || is_higher(day.pct, highest.pct)))
            highest = day;
    }
    return highest;
}
