/* Moving users to a port, or to a machine. */
#include "reports/planning/changes/what_if_change.h"

typedef ARRAY(struct port_address) address_list;

static bool is_same_service(const struct pool *left, const struct pool *right)
{
    return left->service.type == right->service.type && left->is_by_time == right->is_by_time &&
           strcmp(left->service.network, right->service.network) == 0;
}

/* The user's standing on one port of a pool, or on all; false if it has none. */
static bool find_connection(const struct pool *pool, size_t port, struct connection *found,
                            bool *is_shown)
{
    bool is_there = false;
    found->has_left = true;
    for (size_t i = 0; i < pool->ports.count; i++) {
        const struct connection *connection = port_connection(&pool->ports.items[i], found->user);
        if (!connection || (port != ALL_PORTS && port != i))
            continue;
        is_there = true;
        found->has_left &= connection->has_left;
        *is_shown |= pool->ports.items[i].is_shown;
    }
    return is_there;
}

/* A user's demand on its way, from one or several pools. */
struct removal {
    struct connection connection;
    flow_list flows;
    bool is_there, is_shown;
};

static void take(struct what_if *what_if, struct removal *removal, struct port_address from)
{
    struct pool_edit edit = what_if_pool(what_if, from.pool);
    struct connection connection = {removal->connection.user, true};
    if (!find_connection(edit.pool, from.port, &connection, &removal->is_shown))
        return;
    removal->is_there = true;
    removal->connection.has_left &= connection.has_left;
    edit_take_user(edit, connection.user, from.port, &removal->flows);
}

/* What a filter showed of the load stays in sight. */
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

/* Moves the named users' demand for the service of `like`. False if none has any.
 */
static bool move_service(struct what_if *what_if, const struct pool *like,
                         const address_list *targets)
{
    const struct configuration *configuration = &what_if->capacity->configuration;
    bool has_moved = false, has_source = what_if->change->from.text[0];
    for (size_t i = 0; i < what_if->users.count; i++) {
        struct removal removal = {.connection = {what_if->users.items[i], true}};
        if (has_source)
            take(what_if, &removal, what_if->from);
        for (size_t pool = 0; !has_source && pool < configuration->pools.count; pool++)
            if (is_same_service(&configuration->pools.items[pool], like))
                take(what_if, &removal, (struct port_address){pool, ALL_PORTS});
        give(what_if, &removal, targets);
        has_moved |= !removal.connection.has_left;
        free(removal.flows.items);
    }
    return has_moved;
}

static bool move_to_port(struct what_if *what_if)
{
    const struct change *change = what_if->change;
    const struct pool *target = what_if_pool(what_if, what_if->port.pool).pool,
                      *source = change->from.text[0]
                                    ? what_if_pool(what_if, what_if->from.pool).pool
                                    : target;
    if (source->service.type != target->service.type || source->is_by_time != target->is_by_time) {
        buffer_format(&what_if->complaint, "%s and %s are of different types", change->from.text,
                      change->port.text);
        return false;
    }
    bool has_moved = move_service(what_if, target, &(address_list){&what_if->port, 1, 1});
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
            if (!is_same_service(pool, like) || description_compare(&pool->place, machine) != 0)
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

/* Without its network a user cannot run. But zEDC cards, for one, have no successor on new
 * machines. */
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
    const struct description *machine =
        directory_find_machine((struct directory){&what_if->capacity->roster, configuration},
                               what_if->change->machine, &what_if->complaint);
    bool is_possible = machine != NULL, has_moved = false;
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
    return what_if->change->machine[0] ? move_to_machine(what_if) : move_to_port(what_if);
}
