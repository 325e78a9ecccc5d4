#include "reports/planning/changes/edits.h"

#include <stdio.h>

#include "core/text.h"
#include "reports/planning/changes/user_names.h"

/* The mark keeps a port from being reported twice. Returns the first port to get it, or NULL. */
static const struct planned_port *mark_overfull_ports(struct pool *pool)
{
    const struct planned_port *first = NULL;
    for (struct planned_port *port = pool->ports.items; port != ARRAY_END(pool->ports); port++) {
        if (port->was_overfull || !port->model)
            continue;
        port->was_overfull = port_count_functions(port) > port->model->functions;
        if (port->was_overfull && !first)
            first = port;
    }
    return first;
}

void edit_begin(struct pool_edit edit)
{
    mark_overfull_ports(edit.pool);
    for (size_t i = 0; i < edit.demand->flows.count; i++) {
        const struct flow *flow = &edit.demand->flows.items[i];
        if (flow->user)
            port_connect(&edit.pool->ports.items[flow->port], flow->user, CONNECTION_FORMER);
    }
}

void edit_connect(struct pool_edit edit, size_t port, const struct user *user,
                  enum connection_state state)
{
    struct planned_port *ports = edit.pool->ports.items;
    port_connect(&ports[port], user, state);
    if (state != CONNECTION_WORKING)
        return;
    port_connection(&ports[port], user)->failure = NULL;
    for (size_t lost = 0; lost < edit.pool->ports.count; lost++) {
        struct connection *connection = port_connection(&ports[lost], user);
        if (!connection || connection->state != CONNECTION_CUT_OFF)
            continue;
        port_disconnect(&ports[lost], connection);
        for (size_t i = 0; i < edit.demand->flows.count; i++)
            if (edit.demand->flows.items[i].user == user &&
                edit.demand->flows.items[i].port == lost)
                edit.demand->flows.items[i].port = port;
    }
}

size_t pool_ports_on_card(const struct pool *pool, size_t port)
{
    const struct planned_port *ports = pool->ports.items;
    size_t count = 0;
    for (size_t i = 0; i < pool->ports.count; i++)
        count += ports[i].card == ports[port].card &&
                 (!port_is_retired(&ports[i]) || port_is_retired(&ports[port]));
    return count;
}

static bool has_same_connections(const struct planned_port *left, const struct planned_port *right)
{
    bool is_same = left->connections.count == right->connections.count;
    for (size_t i = 0; is_same && i < left->connections.count; i++)
        is_same = left->connections.items[i].user == right->connections.items[i].user &&
                  left->connections.items[i].state == right->connections.items[i].state;
    return is_same;
}

static void connect_all_users(struct pool_edit edit, size_t port)
{
    struct planned_port *ports = edit.pool->ports.items;
    user_list cut_off = {0};
    for (size_t other = 0; other < port; other++) {
        /* Added ports repeat the connections of the port before them, and bring nothing new. */
        if (other > 0 && has_same_connections(&ports[other], &ports[other - 1]))
            continue;
        for (size_t i = 0; i < ports[other].connections.count; i++) {
            struct connection connection = ports[other].connections.items[i];
            port_connect(&ports[port], connection.user,
                         connection.state == CONNECTION_FORMER ? CONNECTION_FORMER
                                                               : CONNECTION_WORKING);
            if (connection.state == CONNECTION_CUT_OFF)
                APPEND(cut_off, connection.user);
        }
    }
    for (size_t i = 0; i < cut_off.count; i++)
        edit_connect(edit, port, cut_off.items[i], CONNECTION_WORKING);
    free(cut_off.items);
}

void pool_add_card(struct pool *pool, struct planned_port port, size_t count, size_t number)
{
    port.key = pool->place;
    port.speed.source = isnan(port.speed.gbps) ? SPEED_UNKNOWN : SPEED_FROM_WHAT_IF;
    snprintf(port.new_card, sizeof port.new_card, "new%u", (unsigned)number);
    while ((size_t)port.new_port++ < count) {
        if (count > 1)
            snprintf(port.new_name, sizeof port.new_name, "%s/%d", port.new_card,
                     (int)port.new_port);
        else
            TEXT_COPY(port.new_name, port.new_card);
        APPEND(pool->ports, port);
    }
}

void edit_add_card(struct pool_edit edit, size_t model, size_t card, size_t number)
{
    const struct planned_port *like = &edit.pool->ports.items[model];
    size_t first = edit.pool->ports.count;
    pool_add_card(edit.pool,
                  (struct planned_port){.type = like->type,
                                        .speed = {.gbps = like->speed.gbps},
                                        .card = card,
                                        .is_shown = like->is_shown,
                                        .model = like->model},
                  pool_ports_on_card(edit.pool, model), number);
    for (size_t port = first; port < edit.pool->ports.count; port++)
        connect_all_users(edit, port);
}

void edit_check_functions(struct pool_edit edit, struct buffer *text)
{
    const struct planned_port *port = mark_overfull_ports(edit.pool);
    if (port)
        buffer_format(text,
                      "this takes %zu functions on one %s of %s, which has only %zu; divide the "
                      "users among the cards",
                      port_count_functions(port), pool_is_ethernet(edit.pool) ? "port" : "card",
                      pool_title(edit.pool).text, port->model->functions);
}

void edit_scale(struct pool_edit edit, const user_list *users, double factor)
{
    const flow_list *flows = &edit.demand->flows;
    for (struct flow *flow = flows->items; flow != ARRAY_END(*flows); flow++)
        if (users->count == 0 || user_list_has(users, flow->user))
            for (size_t channel = 0; channel < MOST_CHANNELS; channel++)
                flow->shares[channel] *= factor;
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
    const struct connection *connection = port_connection(own, user);
    if (!connection || connection->state == CONNECTION_FAILED ||
        connection->state == CONNECTION_CUT_OFF || port_is_retired(own))
        return 0;
    return by_speed ? own->speed.gbps : 1;
}

bool pool_has_all_speeds(const struct pool *pool)
{
    for (size_t port = 0; port < pool->ports.count; port++)
        if (!port_is_retired(&pool->ports.items[port]) && isnan(pool->ports.items[port].speed.gbps))
            return false;
    return pool_is_ethernet(pool);
}

void flow_spread(flow_list *flows, const struct pool *pool, struct flow flow, bool by_speed)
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

/* Time in which the pool has no data stays a gap. A pool without any takes the site's time. */
static coverage time_with_data(struct pool_edit edit, const coverage *of_site)
{
    coverage covered = {0};
    const flow_list *flows = &edit.demand->flows;
    for (size_t i = 0; i < flows->count; i++)
        if (i == 0 || !load_is_same(flows->items[i].load, flows->items[i - 1].load))
            flow_cover(&covered, &flows->items[i], edit.pool, edit.grid);
    if (covered.count == 0)
        coverage_merge(&covered, of_site);
    return covered;
}

static bool is_same_time(const coverage *left, const coverage *right)
{
    return left->count == right->count &&
           (left->count == 0 ||
            memcmp(left->items, right->items, left->count * sizeof *left->items) == 0);
}

/* One byte a second each way. New users share it, so that their flows can be added up at once. */
static struct load steady_load(struct pool_edit edit, const coverage *of_site)
{
    const struct grid *grid = edit.grid;
    coverage covered = time_with_data(edit, of_site);
    struct load last = {edit.demand->steady, 0};
    if (last.channels && is_same_time(load_coverage(last, edit.pool), &covered)) {
        free(covered.items);
        return last;
    }
    struct series *load = demand_new_load(edit.demand, edit.pool, 0, grid->slots.count);
    for (size_t i = 0; i < grid->slots.count; i++)
        for (size_t channel = 0; channel < MOST_CHANNELS; channel++)
            load[channel].amounts.items[i] =
                coverage_seconds(&covered, grid->slots.items[i].start, grid->slots.items[i].end);
    load[MOST_CHANNELS - 1].covered = covered;
    edit.demand->steady = load;
    return (struct load){load, 0};
}

void edit_add_user(struct pool_edit edit, const struct schedule *schedule, double rate,
                   const coverage *of_site)
{
    struct flow flow = {.user = schedule->user,
                        .load = steady_load(edit, of_site),
                        .shares = {rate, rate},
                        .schedule = schedule};
    for (size_t port = 0; port < edit.pool->ports.count; port++)
        if (port_has_working_user(&edit.pool->ports.items[port]))
            port_connect(&edit.pool->ports.items[port], flow.user, CONNECTION_WORKING);
    flow_spread(&edit.demand->flows, edit.pool, flow, pool_has_all_speeds(edit.pool));
}

static void lose_port(struct pool *pool, struct planned_port *port, struct name_list *cut_off)
{
    for (size_t i = port->connections.count; i-- > 0;) {
        struct connection *lost = &port->connections.items[i];
        if (lost->state == CONNECTION_FORMER || pool_has_other_card(pool, lost->user, port->card)) {
            port_disconnect(port, lost);
        } else if (lost->state != CONNECTION_CUT_OFF) {
            *lost = (struct connection){lost->user, CONNECTION_CUT_OFF, NULL};
            if (pool_connection(pool, lost->user) != CONNECTION_WORKING)
                name_list_add(cut_off, lost->user->name.text);
        }
    }
}

void edit_lose_card(struct pool_edit edit, size_t card, struct name_list *cut_off)
{
    struct planned_port *ports = edit.pool->ports.items;
    for (size_t port = 0; port < edit.pool->ports.count; port++)
        if (ports[port].card == card)
            lose_port(edit.pool, &ports[port], cut_off);
    flow_list flows = {0};
    for (size_t i = 0; i < edit.demand->flows.count; i++) {
        struct flow flow = edit.demand->flows.items[i];
        if (ports[flow.port].card != card || port_connection(&ports[flow.port], flow.user))
            APPEND(flows, flow);
        else
            flow_spread(&flows, edit.pool, flow, false);
    }
    free(edit.demand->flows.items);
    edit.demand->flows = flows;
}

void edit_take_user(struct pool_edit edit, const struct user *user, size_t port, flow_list *taken)
{
    for (size_t i = 0; i < edit.pool->ports.count; i++) {
        struct planned_port *own = &edit.pool->ports.items[i];
        struct connection *connection = port_connection(own, user);
        if (connection && (port == ALL_PORTS || port == i))
            port_disconnect(own, connection);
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
    edit_connect(edit, port, connection.user, connection.state);
}
