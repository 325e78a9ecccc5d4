#include "reports/planning/changes/edits.h"

#include <stdio.h>

void edit_begin(struct pool_edit edit)
{
    for (size_t i = 0; i < edit.demand->flows.count; i++) {
        const struct flow *flow = &edit.demand->flows.items[i];
        if (flow->user)
            port_connect(&edit.pool->ports.items[flow->port], flow->user, true);
    }
}

void edit_add_card(struct pool_edit edit, size_t model, size_t card, size_t number)
{
    struct pool *pool = edit.pool;
    const struct planned_port *like = &pool->ports.items[model];
    struct planned_port port = {.key = pool->place,
                                .type = like->type,
                                .speed = {.gbps = like->speed.gbps},
                                .card = card,
                                .is_shown = like->is_shown};
    port.speed.source = isnan(port.speed.gbps) ? SPEED_UNKNOWN : SPEED_FROM_WHAT_IF;
    snprintf(port.new_name, sizeof port.new_name, "new%u", (unsigned)number);
    APPEND(pool->ports, port);
    struct planned_port *added = &pool->ports.items[pool->ports.count - 1];
    for (const struct planned_port *other = pool->ports.items; other < added; other++)
        for (size_t i = 0; i < other->connections.count; i++)
            port_connect(added, other->connections.items[i].user,
                         other->connections.items[i].has_left);
}

static void push_share(flow_list *flows, struct flow flow, size_t port, double share)
{
    flow.port = port;
    for (size_t channel = 0; channel < MOST_CHANNELS; channel++)
        flow.shares[channel] *= share;
    APPEND(*flows, flow);
}

static double weight_of(const struct pool *pool, size_t port, const struct user *user,
                        bool by_speed)
{
    const struct planned_port *own = &pool->ports.items[port];
    if (!port_connection(own, user) || port_is_retired(own))
        return 0;
    return by_speed ? own->speed.gbps : 1;
}

/* Adds the flow to `flows` in parts, one for each port of its user. */
static void spread(flow_list *flows, const struct pool *pool, struct flow flow, bool by_speed)
{
    double all = 0;
    for (size_t port = 0; port < pool->ports.count; port++)
        all += weight_of(pool, port, flow.user, by_speed);
    for (size_t port = 0; port < pool->ports.count; port++) {
        double weight = weight_of(pool, port, flow.user, by_speed);
        if (weight > 0)
            push_share(flows, flow, port, weight / all);
    }
}

static void replace_flows(struct pool_demand *demand, flow_list flows)
{
    free(demand->flows.items);
    demand->flows = flows;
}

static bool has_port(const struct pool *pool, const struct user *user)
{
    for (size_t port = 0; port < pool->ports.count; port++)
        if (port_connection(&pool->ports.items[port], user))
            return true;
    return false;
}

void edit_lose_card(struct pool_edit edit, size_t card, struct name_list *cut_off)
{
    struct planned_port *ports = edit.pool->ports.items;
    for (size_t port = 0; port < edit.pool->ports.count; port++) {
        while (ports[port].card == card && ports[port].connections.count > 0) {
            struct connection lost = ports[port].connections.items[--ports[port].connections.count];
            if (!lost.has_left && !has_port(edit.pool, lost.user))
                name_list_add(cut_off, lost.user->name.text);
        }
    }
    flow_list flows = {0};
    for (size_t i = 0; i < edit.demand->flows.count; i++) {
        struct flow flow = edit.demand->flows.items[i];
        if (ports[flow.port].card == card)
            spread(&flows, edit.pool, flow, false);
        else
            APPEND(flows, flow);
    }
    replace_flows(edit.demand, flows);
}

/* The flows of one user and kind. */
struct user_flows {
    struct user_flows_key {
        const struct user *user;
        uint64_t kind;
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
        struct user_flows *own = map_entry(by_user, &(struct user_flows_key){flow.user, flow.kind});
        APPEND(own->flows, flow);
    }
}

/* Adding the loads up once keeps the flows in proportion to the ports, not to their square. */
static struct flow add_up(struct pool_edit edit, const flow_list *flows)
{
    size_t first = SIZE_MAX, end = 0, last = pool_channels(edit.pool) - 1;
    bool is_one_load = true;
    struct flow total = {flows->items->user, flows->items->kind, 0, flows->items->load, {0}};
    for (const struct flow *flow = flows->items; flow < flows->items + flows->count; flow++) {
        const struct series *widest = &flow->load.channels[last];
        is_one_load &= flow->load.channels == total.load.channels &&
                       flow->load.first_slot == total.load.first_slot;
        first = series_is_empty(widest) ? first : MINIMUM(first, widest->first);
        end = MAXIMUM(end, series_end(widest));
        for (size_t channel = 0; channel < MOST_CHANNELS; channel++)
            total.shares[channel] += flow->shares[channel];
    }
    if (is_one_load || first >= end)
        return total;
    struct series *sum = demand_new_load(edit.demand, edit.pool, first, end);

    for (const struct flow *flow = flows->items; flow < flows->items + flows->count; flow++) {
        for (size_t channel = 0; channel <= last; channel++)
            flow_add_to(flow, channel, first, end, 1, sum[channel].amounts.items);
        flow_cover(&sum[last].covered, flow, edit.pool, edit.grid);
    }
    return (struct flow){total.user, total.kind, 0, {sum, 0}, {1, 1}};
}

void edit_balance(struct pool_edit edit)
{
    if (!pool_fails_over(edit.pool))
        return;
    bool by_speed = pool_is_ethernet(edit.pool);
    for (size_t port = 0; port < edit.pool->ports.count; port++)
        by_speed &= port_is_retired(&edit.pool->ports.items[port]) ||
                    !isnan(edit.pool->ports.items[port].speed.gbps);
    struct map by_user;
    flow_list flows = {0};
    group_by_user(&by_user, edit.demand);
    for (size_t i = 0; i < by_user.entries.count; i++) {
        const struct user_flows *own = by_user.entries.items[i];
        spread(&flows, edit.pool, add_up(edit, &own->flows), by_speed);
    }
    map_clear(&by_user, release_user_flows);
    replace_flows(edit.demand, flows);
}

static bool has_idle_port(const struct pool *pool, const flow_list *flows, double *by_port)
{
    double all = 0;
    for (const struct flow *flow = flows->items; flow < flows->items + flows->count; flow++)
        by_port[flow->port] = 0;
    for (const struct flow *flow = flows->items; flow < flows->items + flows->count; flow++) {
        for (size_t channel = 0; channel < pool_channels(pool); channel++) {
            double amount = flow->shares[channel] * series_sum(&flow->load.channels[channel],
                                                               flow->load.first_slot, SIZE_MAX);
            by_port[flow->port] += amount;
            all += amount;
        }
    }
    for (const struct flow *flow = flows->items; flow < flows->items + flows->count; flow++)
        if (by_port[flow->port] < STANDBY_SHARE * all / (double)pool->ports.count)
            return true;
    return false;
}

void pool_find_standbys(const struct pool *pool, const struct pool_demand *demand,
                        struct name_list *users)
{
    struct map by_user;
    double *by_port = allocate(pool->ports.count, sizeof *by_port);
    group_by_user(&by_user, demand);
    for (size_t i = 0; i < by_user.entries.count; i++) {
        const struct user_flows *own = by_user.entries.items[i];
        if (own->key.user && own->key.kind == FLOW_MEASURED &&
            has_idle_port(pool, &own->flows, by_port))
            name_list_add(users, own->key.user->name.text);
    }
    map_clear(&by_user, release_user_flows);
    free(by_port);
}

void edit_take_user(struct pool_edit edit, const struct user *user, size_t port, flow_list *taken)
{
    for (size_t i = 0; i < edit.pool->ports.count; i++) {
        struct planned_port *own = &edit.pool->ports.items[i];
        struct connection *connection = port_connection(own, user);
        if (connection && (port == ALL_PORTS || port == i))
            *connection = own->connections.items[--own->connections.count];
    }
    size_t kept = 0;
    for (size_t i = 0; i < edit.demand->flows.count; i++) {
        struct flow flow = edit.demand->flows.items[i];
        if (flow.user == user && (port == ALL_PORTS || port == flow.port))
            APPEND(*taken, flow);
        else
            edit.demand->flows.items[kept++] = flow;
    }
    edit.demand->flows.count = kept;
}

void edit_give_user(struct pool_edit edit, struct connection connection, size_t port,
                    const flow_list *flows, double share)
{
    for (size_t i = 0; i < flows->count; i++)
        push_share(&edit.demand->flows, flows->items[i], port, share);
    port_connect(&edit.pool->ports.items[port], connection.user, connection.has_left);
}
