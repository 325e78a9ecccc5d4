#include "reports/planning/changes/balance.h"

/* The flows of one user and kind that have the same schedule. */
struct user_flows {
    struct user_flows_key {
        const struct user *user;
        uint64_t kind;
        const struct schedule *schedule;
    } key;
    flow_list flows;
};

static void release_user_flows(void *entry)
{
    free(((struct user_flows *)entry)->flows.items);
}

static void group_by_user(struct map *by_user, const struct pool_demand *demand)
{
    *by_user = MAP_OF(struct user_flows_key, struct user_flows);
    for (size_t i = 0; i < demand->flows.count; i++) {
        struct flow flow = demand->flows.items[i];
        struct user_flows *own =
            map_entry(by_user, &(struct user_flows_key){flow.user, flow.kind, flow.schedule});
        APPEND(own->flows, flow);
    }
}

/* Adding the loads up once keeps the flows in proportion to the ports, not to their square. */
static struct flow add_up(struct pool_edit edit, const flow_list *flows)
{
    size_t first = SIZE_MAX, end = 0, last = pool_channels(edit.pool) - 1;
    bool is_one_load = true;
    struct flow total = {.user = flows->items->user,
                         .kind = flows->items->kind,
                         .load = flows->items->load,
                         .schedule = flows->items->schedule};
    for (const struct flow *flow = flows->items; flow != ARRAY_END(*flows); flow++) {
        const struct series *widest = &flow->load.channels[last];
        is_one_load &= load_is_same(flow->load, total.load);
        first = series_is_empty(widest) ? first : MINIMUM(first, widest->first);
        end = MAXIMUM(end, series_end(widest));
        for (size_t channel = 0; channel < MOST_CHANNELS; channel++)
            total.shares[channel] += flow->shares[channel];
    }
    if (is_one_load || first >= end)
        return total;
    struct series *sum = demand_new_load(edit.demand, edit.pool, first, end);

    for (const struct flow *flow = flows->items; flow != ARRAY_END(*flows); flow++) {
        for (size_t channel = 0; channel <= last; channel++)
            flow_add_to(flow, channel, first, end, 1, sum[channel].amounts.items);
        flow_cover(&sum[last].covered, flow, edit.pool, edit.grid);
    }
    return (struct flow){.user = total.user,
                         .kind = total.kind,
                         .load = {sum, 0},
                         .shares = {1, 1},
                         .schedule = total.schedule};
}

/* The load of a user that has no working port stays where it is. */
void edit_balance(struct pool_edit edit)
{
    if (!pool_fails_over(edit.pool))
        return;
    bool by_speed = pool_has_all_speeds(edit.pool);
    struct map by_user;
    flow_list flows = {0};
    group_by_user(&by_user, edit.demand);
    for (size_t i = 0; i < by_user.entries.count; i++) {
        const struct user_flows *own = by_user.entries.items[i];
        enum connection_state state = pool_connection(edit.pool, own->key.user);
        if (state == CONNECTION_WORKING || state == CONNECTION_FORMER)
            flow_spread(&flows, edit.pool, add_up(edit, &own->flows), by_speed);
        else
            for (size_t flow = 0; flow < own->flows.count; flow++)
                APPEND(flows, own->flows.items[flow]);
    }
    map_clear(&by_user, release_user_flows);
    free(edit.demand->flows.items);
    edit.demand->flows = flows;
}

/* Flows that follow each other often have the same load, which is then summed only once. */
struct last_sums {
    struct load load;
    struct load_sums sums;
};

static double flow_total(const struct pool *pool, const struct flow *flow, struct last_sums *last)
{
    if (!load_is_same(flow->load, last->load))
        for (size_t channel = 0; channel < pool_channels(pool); channel++)
            last->sums.amounts[channel] =
                series_sum(&flow->load.channels[channel], flow->load.first_slot, SIZE_MAX);
    last->load = flow->load;
    return flow_share_of(flow, last->sums);
}

static bool has_idle_port(const struct pool *pool, const flow_list *flows, double *by_port,
                          struct last_sums *last)
{
    double all = 0;
    for (const struct flow *flow = flows->items; flow != ARRAY_END(*flows); flow++)
        by_port[flow->port] = 0;
    for (const struct flow *flow = flows->items; flow != ARRAY_END(*flows); flow++) {
        double total = flow_total(pool, flow, last);
        by_port[flow->port] += total;
        all += total;
    }
    for (const struct flow *flow = flows->items; flow != ARRAY_END(*flows); flow++)
        if (by_port[flow->port] < STANDBY_SHARE * all / (double)pool->ports.count)
            return true;
    return false;
}

void pool_find_standbys(const struct pool *pool, const struct pool_demand *demand,
                        struct name_list *users)
{
    struct map by_user;
    double *by_port = allocate(pool->ports.count, sizeof *by_port);
    struct last_sums last = {0};
    group_by_user(&by_user, demand);
    for (size_t i = 0; i < by_user.entries.count; i++) {
        const struct user_flows *own = by_user.entries.items[i];
        if (own->key.user && own->key.kind == FLOW_MEASURED &&
            has_idle_port(pool, &own->flows, by_port, &last))
            name_list_add(users, own->key.user->name.text);
    }
    map_clear(&by_user, release_user_flows);
    free(by_port);
}
