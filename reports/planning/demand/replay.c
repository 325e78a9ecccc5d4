#include "reports/planning/demand/replay.h"

#include "reports/statistics/thin_slots.h"

static size_t busier_channel(const struct replay *replay, size_t slot)
{
    return replay->amounts[1] && replay->amounts[1][slot] >= replay->amounts[0][slot];
}

static void add_flows(struct replay *replay, const struct pool *pool, struct flow_range flows,
                      const struct grid *grid, bool keeps_former)
{
    coverage covered = {0};
    for (size_t i = 0; i < flows.count; i++) {
        const struct flow *flow = &flows.items[i];
        if (flow->kind == FLOW_FORMER && !keeps_former)
            continue;
        for (size_t channel = 0; channel < pool_channels(pool); channel++)
            flow_add_to(flow, channel, 0, grid->slots.count, 1, replay->amounts[channel]);
        flow_cover(&covered, flow, pool, grid);
    }
    profile_cover(replay->profile, grid, &covered);
    free(covered.items);
}

void replay_port(struct replay *replay, const struct port_demand *subject, bool keeps_former)
{
    const struct pool *pool = subject->pool;
    const struct grid *grid = subject->grid;
    const struct planned_port *own = &pool->ports.items[subject->port];
    *replay = (struct replay){.profile = profile_create(grid),
                              .has_utilization = !isnan(port_percent(pool, own, 0))};
    for (size_t channel = 0; channel < pool_channels(pool); channel++)
        replay->amounts[channel] = allocate(grid->slots.count, sizeof(double));
    add_flows(replay, pool, own_flows(subject), grid, keeps_former);
    for (size_t slot = 0; slot < grid->slots.count; slot++) {
        struct point *point = &replay->profile[slot];
        if (grid->slots.items[slot].is_ignored)
            point->seconds = 0;
        if (point->seconds <= 0)
            continue;
        double rate = replay->amounts[busier_channel(replay, slot)][slot] / point->seconds;
        point->value = replay->has_utilization ? port_percent(pool, own, rate) : rate;
    }
}

struct peak_record replay_peaks(const struct replay *replay, const struct port_demand *subject)
{
    const struct grid *grid = subject->grid;
    enum thin_slots thin_slots =
        thin_slots_of(replay->profile, grid->slots.items, grid->slots.count);
    const struct planned_port *own = &subject->pool->ports.items[subject->port];
    struct peak_record record = {0};
    for (struct day_part part = {0}; day_part_next(&part, grid);) {
        for (size_t channel = 0; channel < pool_channels(subject->pool); channel++) {
            struct daily_peak peak = {.channel = channel, .pct = -1, .lost = NO_PORT};
            for (size_t slot = part.first; slot < part.end; slot++) {
                double seconds = replay->profile[slot].seconds;
                if (slot_counts(&grid->slots.items[slot], seconds, thin_slots))
                    daily_peak_raise(
                        &peak, slot,
                        port_percent(subject->pool, own, replay->amounts[channel][slot] / seconds),
                        NO_PORT);
            }
            peak_record_add(&record, &part, peak);
        }
    }
    return record;
}

double replay_total(const struct replay *replay, size_t first, size_t end)
{
    double total = 0;
    for (size_t slot = first; slot < end; slot++)
        if (replay->profile[slot].seconds > 0)
            total += replay->amounts[busier_channel(replay, slot)][slot];
    return total;
}

struct load_sums replay_sum_load(const struct replay *replay, struct load load, size_t first,
                                 size_t end, double least)
{
    const struct series *widest = &load.channels[replay->amounts[1] != NULL];
    struct load_sums sums = {{0}};
    first = MAXIMUM(MAXIMUM(first, widest->first), load.first_slot);
    for (size_t slot = first; slot < MINIMUM(end, series_end(widest)); slot++) {
        size_t channel = busier_channel(replay, slot);
        if (replay->profile[slot].seconds > 0 && !is_higher(least, replay->profile[slot].value))
            sums.amounts[channel] += series_amount(&load.channels[channel], slot);
    }
    return sums;
}

double replay_part(const struct replay *replay, const struct flow *flow, size_t first, size_t end)
{
    return flow_share_of(flow, replay_sum_load(replay, flow->load, first, end, NAN));
}

void replay_free(struct replay *replay)
{
    for (size_t channel = 0; channel < MOST_CHANNELS; channel++)
        free(replay->amounts[channel]);
    free(replay->profile);
}
