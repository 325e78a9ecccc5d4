/* Moving users to a port, or to a machine. */
#include "reports/planning/changes/what_if_change.h"

/* A user's demand on its way, from one or several pools. */
struct removal {
    struct connection connection;
    flow_list flows;
    bool is_there, is_shown;
};

static void take(struct what_if *what_if, struct removal *removal, struct port_address from)
{
    struct pool_edit edit = what_if_pool(what_if, from.pool);
    for (size_t i = 0; i < edit.pool->ports.count; i++) {
        const struct planned_port *port = &edit.pool->ports.items[i];
        const struct connection *connection = port_connection(port, removal->connection.user);
        if (!connection || (from.port != ALL_PORTS && from.port != i))
            continue;
        removal->is_there = true;
        removal->is_shown |= port->is_shown;
        if (connection->state != CONNECTION_FORMER)
            removal->connection.state = CONNECTION_WORKING;
    }
    edit_take_user(edit, removal->connection.user, from.port, &removal->flows);
}

/*
 * If a filter shows the port that the load comes from, it also shows those that the load goes to.
 */
static void give(struct what_if *what_if, const struct removal *removal,
                 const address_list *targets)
{
    for (size_t i = 0; removal->is_there && i < targets->count; i++) {
        struct pool_edit edit = what_if_pool(what_if, targets->items[i].pool);
        edit.pool->ports.items[targets->items[i].port].is_shown |= removal->is_shown;
        edit_give_user(edit, removal->connection, targets->items[i].port, &removal->flows,
                       1 / (double)targets->count);
    }
}

/*
 * Moves the named users' demand from `sources` to `targets`. False if none of them has any there.
 */
static bool move_demand(struct what_if *what_if, const address_list *sources,
                        const address_list *targets)
{
    bool has_moved = false;
    for (size_t i = 0; i < what_if->users.count; i++) {
        struct removal removal = {.connection = {what_if->users.items[i], CONNECTION_FORMER, NULL}};
        for (size_t source = 0; source < sources->count; source++)
            take(what_if, &removal, sources->items[source]);
        give(what_if, &removal, targets);
        has_moved |= removal.connection.state == CONNECTION_WORKING;
        free(removal.flows.items);
    }
    return has_moved;
}

/* All pools for the service of `like`, but for those of the machine that a move goes to. */
static bool move_service(struct what_if *what_if, const struct pool *like,
                         const address_list *targets)
{
    const struct configuration *configuration = &what_if->capacity->configuration;
    address_list sources = {0};
    for (size_t i = 0; i < configuration->pools.count; i++) {
        const struct pool *pool = &configuration->pools.items[i];
        if (pools_have_same_service(pool, like) &&
            !(what_if->machine && description_compare(&pool->place, what_if->machine) == 0))
            APPEND(sources, ((struct port_address){i, ALL_PORTS}));
    }
    bool has_moved = move_demand(what_if, &sources, targets);
    free(sources.items);
    return has_moved;
}

static bool move_to_port(struct what_if *what_if)
{
    const struct change *change = what_if->change;
    const struct pool *target = what_if_target(what_if).pool,
                      *source = change->from.text[0]
                                    ? what_if_pool(what_if, what_if->from.items[0].pool).pool
                                    : target;
    if (source->service.type != target->service.type || source->is_by_time != target->is_by_time) {
        buffer_format(&what_if->complaint, "%s and %s are of different types", change->from.text,
                      change->port.text);
        return false;
    }
    bool has_moved = change->from.text[0] ? move_demand(what_if, &what_if->from, &what_if->ports)
                                          : move_service(what_if, target, &what_if->ports);
    if (!has_moved && change->from.text[0])
        buffer_format(&what_if->complaint, "%s has no function on %s", change->user.name,
                      change->from.text);
    else if (!has_moved)
        buffer_format(&what_if->complaint,
                      "%s uses no port of the type and network of %s; name one with 'from'",
                      change->user.name, change->port.text);
    return has_moved;
}

/* The current ports for a service on a machine, or the retired ones if there are no others. */
static void find_targets(address_list *targets, const struct configuration *configuration,
                         const struct description *machine, const struct pool *like)
{
    for (int takes_retired = 0; takes_retired <= 1 && targets->count == 0; takes_retired++) {
        for (size_t i = 0; i < configuration->pools.count; i++) {
            const struct pool *pool = &configuration->pools.items[i];
            if (!pools_have_same_service(pool, like) ||
                description_compare(&pool->place, machine) != 0)
                continue;
            for (size_t port = 0; port < pool->ports.count; port++)
                if (takes_retired || !port_is_retired(&pool->ports.items[port]))
                    APPEND(*targets, ((struct port_address){i, port}));
        }
    }
}

static bool uses_pool(const struct what_if *what_if, const struct pool *pool)
{
    for (size_t i = 0; i < what_if->users.count; i++)
        if (pool_has_user(pool, what_if->users.items[i]))
            return true;
    return false;
}

/*
 * Without its network a user cannot run. But zEDC cards, for one, have no successor on new
 * machines.
 */
static bool move_pool(struct what_if *what_if, const struct pool *pool,
                      const struct description *machine)
{
    address_list targets = {0};
    find_targets(&targets, &what_if->capacity->configuration, machine, pool);
    if (targets.count == 0 && pool_is_ethernet(pool)) {
        buffer_format(
            &what_if->complaint,
            "%s has no port on the network of %s; move that with 'move USER from PORT to PORT'",
            place_name(machine), pool_title(pool).text);
        return false;
    }
    if (targets.count == 0)
        what_if_warn(what_if, "%s has no %s, so that load is left out", place_name(machine),
                     function_type_titles[pool->service.type]);
    move_service(what_if, pool, &targets);
    free(targets.items);
    return true;
}

static bool move_to_machine(struct what_if *what_if)
{
    const struct configuration *configuration = &what_if->capacity->configuration;
    const struct description *machine = what_if->machine;
    bool is_possible = true, has_moved = false;
    for (size_t i = 0; is_possible && i < configuration->pools.count; i++) {
        const struct pool *pool = &configuration->pools.items[i];
        if (description_compare(&pool->place, machine) == 0 || !uses_pool(what_if, pool))
            continue;
        is_possible = move_pool(what_if, pool, machine);
        has_moved = true;
    }
    if (is_possible && !has_moved)
        buffer_format(&what_if->complaint,
                      "%s runs on %s already; 'balance' spreads its load there",
                      what_if->change->user.name, place_name(machine));
    return is_possible && has_moved;
}

bool what_if_move(struct what_if *what_if)
{
    return what_if->machine ? move_to_machine(what_if) : move_to_port(what_if);
}
