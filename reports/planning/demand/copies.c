#include "reports/planning/demand/copies.h"

static bool has_data(const coverage *covered, const struct slot *slot)
{
    return coverage_seconds(covered, slot->start, slot->end) > 0;
}

/* Weeks are those of the local clock, which the work follows. */
static size_t find_source(const coverage *covered, const struct grid *grid, size_t gap,
                          int64_t step)
{
    const struct zone *zone = &grid->settings->zone;
    const struct slot *slots = grid->slots.items;
    struct time_span extent = coverage_extent(covered);
    int64_t length = slots[gap].end - slots[gap].start;
    for (int64_t local = zone_local(zone, slots[gap].start + length / 2) + step;; local += step) {
        int64_t instant = zone_instant(zone, local);
        if (step < 0 ? instant < extent.start - length : instant > extent.end + length)
            return NO_SLOT;
        size_t slot = grid_find(grid, instant);
        if (slot < grid->slots.count && slots[slot].start <= instant &&
            has_data(covered, &slots[slot]))
            return slot;
    }
}

void missing_slots_find(missing_slots *missing, const coverage *covered, const struct grid *grid)
{
    for (size_t span = 0; span < covered->count; span++) {
        int64_t from = covered->items[span].end,
                to = span + 1 < covered->count ? covered->items[span + 1].start : INT64_MAX;
        for (size_t slot = grid_find(grid, from);
             slot < grid->slots.count && grid->slots.items[slot].end <= to; slot++) {
            if (grid->slots.items[slot].start < from)
                continue;
            struct missing_slot gap = {slot, find_source(covered, grid, slot, -WEEK),
                                       find_source(covered, grid, slot, WEEK)};
            if (gap.earlier != NO_SLOT || gap.later != NO_SLOT)
                APPEND(*missing, gap);
        }
    }
}

static bool is_within(const struct grid *grid, size_t slot, struct time_span life)
{
    return slot != NO_SLOT && grid->slots.items[slot].end > life.start &&
           grid->slots.items[slot].start < life.end;
}

/* Of two that are equally far, the earlier. */
static size_t choose_source(const struct missing_slot *gap, struct copying copying,
                            const struct grid *grid)
{
    const struct slot *slots = grid->slots.items;
    if (!is_within(grid, gap->slot, copying.life) ||
        (copying.exempt && has_data(copying.exempt, &slots[gap->slot])))
        return NO_SLOT;
    bool has_earlier = is_within(grid, gap->earlier, copying.life);
    if (!is_within(grid, gap->later, copying.life))
        return has_earlier ? gap->earlier : NO_SLOT;
    return has_earlier && slots[gap->slot].start - slots[gap->earlier].start <
                              slots[gap->later].start - slots[gap->slot].start + DAY
               ? gap->earlier
               : gap->later;
}

static size_t source_in(struct load load, const struct missing_slot *gap, struct copying copying,
                        const struct pool *pool, const struct grid *grid)
{
    size_t source = choose_source(gap, copying, grid);
    const coverage *own = load_coverage(load, pool);
    /* A Linux guest can have rows of its own while its z/VM system has none. */
    return source != NO_SLOT && source >= load.first_slot &&
                   has_data(own, &grid->slots.items[source]) &&
                   !has_data(own, &grid->slots.items[gap->slot])
               ? source
               : NO_SLOT;
}

static void copy_slot(struct series *copy, struct load load, size_t source, size_t target,
                      const struct pool *pool, const struct grid *grid)
{
    const struct slot *from = &grid->slots.items[source], *to = &grid->slots.items[target];
    for (size_t channel = 0; channel < pool_channels(pool); channel++)
        copy[channel].amounts.items[target - copy[channel].first] =
            series_amount(&load.channels[channel], source);
    struct time_span span = {from->start, MINIMUM(from->end, from->start + to->end - to->start)};
    coverage_add_part(&copy[pool_channels(pool) - 1].covered, load_coverage(load, pool), span,
                      to->start - from->start);
}

struct load copies_make(struct load load, struct copying copying, const struct pool *pool,
                        struct pool_demand *demand, const struct grid *grid)
{
    const struct missing_slot *missing = copying.missing->items;
    size_t first = 0, end = copying.missing->count;
    while (first < end && source_in(load, &missing[first], copying, pool, grid) == NO_SLOT)
        first++;
    while (first < end && source_in(load, &missing[end - 1], copying, pool, grid) == NO_SLOT)
        end--;
    if (first == end)
        return (struct load){0};
    struct series *channels =
        demand_new_load(demand, pool, missing[first].slot, missing[end - 1].slot + 1);

    for (size_t i = first; i < end; i++) {
        size_t source = source_in(load, &missing[i], copying, pool, grid);
        if (source != NO_SLOT)
            copy_slot(channels, load, source, missing[i].slot, pool, grid);
    }
    return (struct load){channels, 0};
}
