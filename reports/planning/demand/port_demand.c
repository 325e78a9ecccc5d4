#include "reports/planning/demand/port_demand.h"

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

static void add_flow(struct slot_load *load, struct map *parts, const struct flow *flow,
                     double amount, const struct pool *pool)
{
    const coverage *covered = load_coverage(flow->load, pool);
    if (covered->count == 0)
        return;
    struct user_part *part = map_find(parts, &flow->user);
    if (!part) {
        part = map_entry(parts, &flow->user);
        part->since = INT64_MAX;
    }
    part->amount += amount;
    part->since = MINIMUM(part->since, covered->items[0].start);
    load->amount += amount;
    load->copied += flow->kind == FLOW_COPIED ? amount : 0;
}

static struct slot_load find_in_channel(const struct port_demand *subject, size_t slot, size_t lost,
                                        size_t channel)
{
    const struct planned_port *ports = subject->pool->ports.items;
    struct slot_load load = {0};
    struct map parts = MAP_OF(void *, struct user_part);
    for (size_t i = 0; i < subject->groups->groups.count; i++) {
        const struct user_group *group = &subject->groups->groups.items[i];
        bool takes_over = lost != NO_PORT && group->has_port[subject->port];
        double moved =
            takes_over ? 1 / (double)user_group_remaining(group, subject->pool, ports[lost].card)
                       : 0;
        for (size_t j = 0; j < group->flows.count; j++) {
            const struct flow *flow = group->flows.items[j];
            bool is_own = flow->port == subject->port;
            if (!is_own && !(takes_over && ports[flow->port].card == ports[lost].card))
                continue;
            double amount = 0;
            flow_add_to(flow, channel, slot, slot + 1, is_own ? 1 : moved, &amount);
            add_flow(&load, &parts, flow, amount, subject->pool);
        }
    }
    for (size_t i = 0; i < parts.entries.count; i++)
        APPEND(load.parts, *(const struct user_part *)parts.entries.items[i]);
    map_clear(&parts, NULL);
    return load;
}

struct slot_load slot_load_find(const struct port_demand *subject, size_t slot, size_t lost)
{
    struct slot_load load = find_in_channel(subject, slot, lost, 0);
    if (pool_channels(subject->pool) == 1)
        return load;
    struct slot_load out = find_in_channel(subject, slot, lost, 1);
    bool is_out_busier = out.amount >= load.amount;
    free(is_out_busier ? load.parts.items : out.parts.items);
    return is_out_busier ? out : load;
}
