#include "reports/planning/demand/copies.h"

#define NO_SLOT SIZE_MAX

/* A slot without data, and the nearest slots with data at the same time of week. */
struct missing_slot {
    size_t slot, earlier, later; /* the last two may be NO_SLOT */
};

/* The missing slots of one user, which its flows share. */
struct gaps {
    struct gaps_key {
        const coverage *supplied, *unmeasured;
    } key;
    coverage known; /* the first without the second */
    ARRAY(struct missing_slot) slots;
};

struct copying {
    struct pool_demand *demand;
    const struct pool *pool;
    const struct grid *grid;
    struct map gaps;
    double *port_amounts[MOST_CHANNELS]; /* of the port being filled, with the copies so far */
};

static bool has_data(const coverage *covered, const struct slot *slot)
{
    return coverage_seconds(covered, slot->start, slot->end) > 0;
}

/* Weeks are those of the local clock, which the work follows. */
static size_t find_source(const coverage *covered, const struct grid *grid, size_t missing,
                          int64_t step)
{
    const struct zone *zone = &grid->settings->zone;
    const struct slot *slots = grid->slots.items;
    struct time_span extent = coverage_extent(covered);
    int64_t length = slots[missing].end - slots[missing].start;
    for (int64_t local = zone_local(zone, slots[missing].start + length / 2) + step;;
         local += step) {
        int64_t instant = zone_instant(zone, local);
        if (step < 0 ? instant < extent.start - length : instant > extent.end + length)
            return NO_SLOT;
        size_t slot = grid_find(grid, instant);
        if (slot < grid->slots.count && slots[slot].start <= instant && !slots[slot].is_ignored &&
            has_data(covered, &slots[slot]))
            return slot;
    }
}

/* Those after the start of the data that was supplied, for which there is anything to copy. */
static void find_missing_slots(struct gaps *gaps, const struct grid *grid)
{
    const coverage *covered = &gaps->known;
    for (size_t span = 0; span < covered->count; span++) {
        int64_t from = covered->items[span].end,
                to = span + 1 < covered->count ? covered->items[span + 1].start : INT64_MAX;
        for (size_t slot = grid_find(grid, from);
             slot < grid->slots.count && grid->slots.items[slot].end <= to; slot++) {
            if (grid->slots.items[slot].start < from)
                continue;
            struct missing_slot missing = {slot, find_source(covered, grid, slot, -WEEK),
                                           find_source(covered, grid, slot, WEEK)};
            if (missing.earlier != NO_SLOT || missing.later != NO_SLOT)
                APPEND(gaps->slots, missing);
        }
    }
}

/* The guests of a system have the same gaps, unless they have moved. */
static const struct gaps *gaps_of(struct copying *copying, const struct flow *flow)
{
    const struct user *user = flow->user;
    const coverage *supplied = !user               ? load_coverage(flow->load, copying->pool)
                               : user->predecessor ? &user->supplied
                                                   : &user->system->covered;
    struct gaps_key key = {supplied, flow->unmeasured};
    struct gaps *gaps = map_find(&copying->gaps, &key);
    if (!gaps) {
        gaps = map_entry(&copying->gaps, &key);
        coverage_merge(&gaps->known, supplied);
        if (flow->unmeasured)
            coverage_remove(&gaps->known, flow->unmeasured);
        find_missing_slots(gaps, copying->grid);
    }
    return gaps;
}

static bool is_within(const struct grid *grid, size_t slot, struct time_span life)
{
    return slot != NO_SLOT && grid->slots.items[slot].end > life.start &&
           grid->slots.items[slot].start < life.end;
}

/* Of two that are equally far, the earlier. */
static size_t nearer_source(const struct missing_slot *missing, struct time_span life,
                            const struct grid *grid)
{
    const struct slot *slots = grid->slots.items;
    bool has_earlier = is_within(grid, missing->earlier, life);
    if (!is_within(grid, missing->later, life))
        return has_earlier ? missing->earlier : NO_SLOT;
    int64_t back =
        has_earlier ? slots[missing->slot].start - slots[missing->earlier].start : INT64_MAX;
    return back < slots[missing->later].start - slots[missing->slot].start + DAY ? missing->earlier
                                                                                 : missing->later;
}

/* A Linux guest has rows of its own, and a zHyperLink has counters for the whole machine. */
static bool is_known_otherwise(const struct copying *copying, const struct flow *flow,
                               const struct slot *slot)
{
    const struct port *lone_port = copying->pool->service.lone_port;
    bool is_partly_missing = flow->unmeasured && has_data(flow->unmeasured, slot);
    return (has_data(load_coverage(flow->load, copying->pool), slot) && !is_partly_missing) ||
           (lone_port && has_data(&lone_port->link_covered, slot));
}

static size_t source_for(const struct copying *copying, const struct flow *flow,
                         const struct missing_slot *missing)
{
    const struct grid *grid = copying->grid;
    if (!is_within(grid, missing->slot, flow->life) ||
        is_known_otherwise(copying, flow, &grid->slots.items[missing->slot]))
        return NO_SLOT;
    size_t source = nearer_source(missing, flow->life, grid);
    return source != NO_SLOT && source >= flow->load.first_slot &&
                   has_data(load_coverage(flow->load, copying->pool), &grid->slots.items[source])
               ? source
               : NO_SLOT;
}

static void copy_slot(struct copying *copying, struct series *copy, const struct flow *flow,
                      size_t source, size_t target, bool has_ended)
{
    const struct slot *from = &copying->grid->slots.items[source],
                      *to = &copying->grid->slots.items[target];
    size_t channels = pool_channels(copying->pool);
    for (size_t channel = 0; channel < channels; channel++) {
        double *port = copying->port_amounts[channel];
        /* The user's other functions on the port may have been measured. */
        const struct series *own = &flow->load.channels[channel];
        double amount = flow->shares[channel] *
                        fmax(series_amount(own, source) - series_amount(own, target), 0);
        if (has_ended)
            amount = fmin(amount, fmax(port[source] - port[target], 0));
        copy[channel].amounts.items[target - copy[channel].first] = amount;
        port[target] += amount;
    }
    struct time_span span = {from->start, MINIMUM(from->end, from->start + to->end - to->start)};
    coverage_add_part(&copy[channels - 1].covered, load_coverage(flow->load, copying->pool), span,
                      to->start - from->start);
}

static void copy_flow(struct copying *copying, struct flow flow)
{
    const struct gaps *gaps = gaps_of(copying, &flow);
    const struct missing_slot *missing = gaps->slots.items;
    size_t first = 0, end = gaps->slots.count;
    while (first < end && source_for(copying, &flow, &missing[first]) == NO_SLOT)
        first++;
    while (first < end && source_for(copying, &flow, &missing[end - 1]) == NO_SLOT)
        end--;
    if (first == end)
        return;
    struct series *copy = demand_new_load(copying->demand, copying->pool, missing[first].slot,
                                          missing[end - 1].slot + 1);
    int64_t data_end = coverage_extent(&gaps->known).end;
    for (size_t i = first; i < end; i++) {
        size_t source = source_for(copying, &flow, &missing[i]), target = missing[i].slot;
        if (source != NO_SLOT)
            copy_slot(copying, copy, &flow, source, target,
                      copying->grid->slots.items[target].start < data_end);
    }
    flow.kind = flow.kind == FLOW_FORMER ? FLOW_FORMER : FLOW_COPIED;
    APPEND(copying->demand->flows,
           ((struct flow){
               flow.user, flow.kind, flow.port, {copy, 0}, {1, 1}, flow.life, .unmeasured = NULL}));
}

static void fill_port(struct copying *copying, size_t port, size_t flow_count)
{
    const flow_list *flows = &copying->demand->flows;
    size_t slots = copying->grid->slots.count;
    for (size_t channel = 0; channel < pool_channels(copying->pool); channel++) {
        memset(copying->port_amounts[channel], 0, slots * sizeof(double));
        for (size_t i = 0; i < flow_count; i++)
            if (flows->items[i].port == port)
                flow_add_to(&flows->items[i], channel, 0, slots, 1, copying->port_amounts[channel]);
    }
    for (size_t i = 0; i < flow_count; i++)
        if (flows->items[i].port == port)
            copy_flow(copying, flows->items[i]);
}

static void release_gaps(void *entry)
{
    free(((struct gaps *)entry)->known.items);
    free(((struct gaps *)entry)->slots.items);
}

void copies_add(struct pool_demand *demand, const struct pool *pool, const struct grid *grid)
{
    struct copying copying = {demand, pool, grid, MAP_OF(struct gaps_key, struct gaps), {0}};
    for (size_t channel = 0; channel < MOST_CHANNELS; channel++)
        copying.port_amounts[channel] = allocate(grid->slots.count, sizeof(double));
    for (size_t port = 0, flow_count = demand->flows.count; port < pool->ports.count; port++)
        fill_port(&copying, port, flow_count);
    for (size_t channel = 0; channel < MOST_CHANNELS; channel++)
        free(copying.port_amounts[channel]);
    map_clear(&copying.gaps, release_gaps);
}
