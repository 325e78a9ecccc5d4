#include "reports/planning/demand/flows.h"

struct series *demand_new_load(struct pool_demand *demand, const struct pool *pool, size_t first,
                               size_t end)
{
    struct series *channels = allocate(MOST_CHANNELS, sizeof *channels);
    APPEND(demand->made, channels);
    for (size_t channel = 0; channel < pool_channels(pool); channel++)
        series_make_zeros(&channels[channel], first, end);
    return channels;
}

void flow_cover(coverage *covered, const struct flow *flow, const struct pool *pool,
                const struct grid *grid)
{
    const coverage *own = load_coverage(flow->load, pool);
    if (flow->load.first_slot == 0) {
        coverage_merge(covered, own);
        return;
    }
    coverage part = {0};
    struct time_span span = {grid->slots.items[flow->load.first_slot - 1].end, INT64_MAX};
    coverage_add_part(&part, own, span, 0);
    coverage_merge(covered, &part);
    free(part.items);
}

void pool_demand_copy(struct pool_demand *copy, const struct pool_demand *demand)
{
    *copy = (struct pool_demand){0};
    for (size_t i = 0; i < demand->flows.count; i++)
        APPEND(copy->flows, demand->flows.items[i]);
}

void pool_demand_free(struct pool_demand *demand)
{
    for (size_t i = 0; i < demand->made.count; i++) {
        for (size_t channel = 0; channel < MOST_CHANNELS; channel++)
            series_free(&demand->made.items[i][channel]);
        free(demand->made.items[i]);
    }
    free(demand->made.items);
    free(demand->flows.items);
}

/* A counting sort: there are many flows and few ports, and every verdict needs this. */
void pool_demand_by_port(struct pool_demand *copy, const struct pool_demand *demand,
                         const struct pool *pool)
{
    const flow_list *flows = &demand->flows;
    size_t *places = allocate(pool->ports.count + 1, sizeof *places);
    for (size_t i = 0; i < flows->count; i++)
        places[flows->items[i].port + 1]++;
    for (size_t port = 0; port < pool->ports.count; port++)
        places[port + 1] += places[port];
    pool_demand_copy(copy, demand);
    for (size_t i = 0; i < flows->count; i++)
        copy->flows.items[places[flows->items[i].port]++] = flows->items[i];
    free(places);
}

static size_t count_before(const flow_list *flows, size_t port)
{
    size_t low = 0, high = flows->count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (flows->items[middle].port < port)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

struct flow_range flows_on_port(const struct pool_demand *demand, size_t port)
{
    size_t first = count_before(&demand->flows, port), end = count_before(&demand->flows, port + 1);
    return (struct flow_range){first < end ? &demand->flows.items[first] : NULL, end - first};
}
