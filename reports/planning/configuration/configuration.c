#include "reports/planning/configuration/configuration.h"

#include <stdio.h>

#include "core/text.h"

struct pool_entry {
    struct pool_key {
        struct description place;
        struct service service;
    } key;
    size_t number; /* from 1 */
};

static bool is_same_card(const struct port *left, const struct port *right)
{
    if (left->key.pchid == right->key.pchid)
        return true;
    if (left->site.card || right->site.card)
        return left->site.card && right->site.card && text_same(left->site.card, right->site.card);
    return left->type == FUNCTION_NETWORK_EXPRESS && right->type == FUNCTION_NETWORK_EXPRESS &&
           left->key.pchid / PCHIDS_IN_SLOT == right->key.pchid / PCHIDS_IN_SLOT;
}

static struct description place_of(const struct port *port)
{
    return description_key(&port->key, port->key.machine[0] ? PART_MACHINE : PARTS_OF_SYSTEM);
}

/* The ports of a machine stand together. */
static size_t find_card(struct configuration *configuration, const struct port *port)
{
    struct description place = place_of(port);
    for (size_t i = configuration->addresses.count; port->key.pchid != UNKNOWN && i-- > 0;) {
        struct port_address address = configuration->addresses.items[i];
        const struct planned_port *other = configuration_port(configuration, address);
        if (strcmp(other->key.machine, port->key.machine) != 0)
            break;
        if (is_same_card(other->measured->port, port) &&
            description_compare(&configuration->pools.items[address.pool].place, &place) == 0)
            return other->card;
    }
    return configuration->card_count++;
}

static void add_port(struct configuration *configuration, struct map *pools,
                     const struct port_summary *summary)
{
    const struct port *port = summary->port;
    struct pool_entry *entry =
        map_entry(pools, &(struct pool_key){place_of(port), service_of(port)});
    if (!entry->number) {
        struct pool pool = {entry->key.place, entry->key.service, port->is_by_time, .ports = {0}};
        APPEND(configuration->pools, pool);
        entry->number = configuration->pools.count;
    }
    struct pool *pool = &configuration->pools.items[entry->number - 1];
    struct port_address address = {entry->number - 1, pool->ports.count};
    struct planned_port planned = {
        .measured = summary,
        .key = port->key,
        .type = port->type,
        .speed = summary->speed,
        .card = find_card(configuration, port),
        .is_shown = port->is_shown,
        .model = card_model_of(port->type,
                               port->members.items[port->members.count - 1]->latest->type_code)};
    APPEND(pool->ports, planned);
    APPEND(configuration->addresses, address);
}

static void count_second_functions(struct planned_port *port, int64_t now)
{
    const struct port *measured = port->measured->port;
    size_t functions = 0, users = port_count_functions(port);
    for (size_t i = 0; i < measured->members.count; i++)
        functions += now - measured->members.items[i]->latest_start <= LONGEST_REST;
    port->second_functions = functions > users ? functions - users : 0;
}

void configuration_make(struct configuration *configuration, const struct port_summary *summaries,
                        const struct ports *ports, const port_use_list *uses)
{
    *configuration = (struct configuration){0};
    struct map pools = MAP_OF(struct pool_key, struct pool_entry);
    for (size_t i = 0; i < ports_count(ports); i++)
        add_port(configuration, &pools, &summaries[i]);
    map_clear(&pools, NULL);
    for (size_t i = 0; i < uses->count; i++) {
        const struct port_use *use = &uses->items[i];
        struct planned_port *port =
            configuration_port(configuration, configuration->addresses.items[use->port]);
        if (use->has_left && !use->has_failed)
            continue;
        port_connect(port, use->user, use->has_failed ? CONNECTION_FAILED : CONNECTION_WORKING);
        port_connection(port, use->user)->failure = use->failure;
    }
    for (size_t i = 0; i < configuration->addresses.count; i++)
        count_second_functions(configuration_port(configuration, configuration->addresses.items[i]),
                               ports_now(ports));
}

/* Where the user's connection is, or would be. */
static size_t find_connection(const struct planned_port *port, const struct user *user)
{
    size_t low = 0, high = port->connections.count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (port->connections.items[middle].user->number < user->number)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

struct connection *port_connection(const struct planned_port *port, const struct user *user)
{
    size_t at = user ? find_connection(port, user) : port->connections.count;
    return at < port->connections.count && port->connections.items[at].user == user
               ? &port->connections.items[at]
               : NULL;
}

void port_connect(struct planned_port *port, const struct user *user, enum connection_state state)
{
    size_t at = find_connection(port, user), later = port->connections.count - at;
    RESERVE(port->connections, port->connections.count + 1);
    struct connection *connection = &port->connections.items[at];
    if (later > 0 && connection->user == user) {
        connection->state = MINIMUM(connection->state, state);
        return;
    }
    memmove(connection + 1, connection, later * sizeof *connection);
    *connection = (struct connection){user, state, NULL};
    port->connections.count++;
}

void port_disconnect(struct planned_port *port, struct connection *connection)
{
    size_t later = --port->connections.count - (size_t)(connection - port->connections.items);
    memmove(connection, connection + 1, later * sizeof *connection);
}

size_t port_count_functions(const struct planned_port *port)
{
    size_t count = port->second_functions;
    for (size_t i = 0; i < port->connections.count; i++)
        count += port->connections.items[i].state <= CONNECTION_FAILED;
    return count;
}

enum connection_state pool_connection(const struct pool *pool, const struct user *user)
{
    enum connection_state best = CONNECTION_FORMER;
    for (size_t i = 0; best != CONNECTION_WORKING && i < pool->ports.count; i++) {
        const struct connection *connection = port_connection(&pool->ports.items[i], user);
        best = connection ? MINIMUM(best, connection->state) : best;
    }
    return best;
}

static bool serves(const struct planned_port *port, const struct user *user)
{
    const struct connection *connection = user ? port_connection(port, user) : NULL;
    return user ? connection && connection->state == CONNECTION_WORKING : !port_is_retired(port);
}

bool pool_has_other_card(const struct pool *pool, const struct user *user, size_t card)
{
    for (size_t port = 0; port < pool->ports.count; port++) {
        const struct connection *connection = port_connection(&pool->ports.items[port], user);
        if (pool->ports.items[port].card != card && connection &&
            connection->state == CONNECTION_WORKING)
            return true;
    }
    return false;
}

size_t pool_count_cards(const struct pool *pool, const struct user *user)
{
    struct map cards = MAP_OF(size_t, size_t);
    for (size_t i = 0; i < pool->ports.count; i++)
        if (serves(&pool->ports.items[i], user))
            map_entry(&cards, &pool->ports.items[i].card);
    size_t count = cards.entries.count;
    map_clear(&cards, NULL);
    return count;
}

static enum connection_state best_connection(const struct planned_port *port)
{
    enum connection_state best = CONNECTION_FORMER;
    for (size_t i = 0; best != CONNECTION_WORKING && i < port->connections.count; i++)
        best = MINIMUM(best, port->connections.items[i].state);
    return best;
}

bool port_is_retired(const struct planned_port *port)
{
    return best_connection(port) > CONNECTION_FAILED;
}

bool port_has_working_user(const struct planned_port *port)
{
    return best_connection(port) == CONNECTION_WORKING;
}

bool pool_is_shown(const struct pool *pool)
{
    for (size_t i = 0; i < pool->ports.count; i++)
        if (pool->ports.items[i].is_shown)
            return true;
    return false;
}

size_t pool_model_port(const struct pool *pool)
{
    const struct planned_port *ports = pool->ports.items;
    size_t model = 0;
    for (size_t i = 1; i < pool->ports.count; i++) {
        int order = ORDER_OF(port_is_retired(&ports[model]), port_is_retired(&ports[i]));
        if (order > 0 || (order == 0 && ports[i].speed.gbps > ports[model].speed.gbps))
            model = i;
    }
    return model;
}

struct phrase_text planned_port_title(const struct planned_port *port)
{
    if (port->measured)
        return port_title(&port->key, port->type);
    struct phrase_text title;
    snprintf(title.text, sizeof title.text, "%s %s on %s", function_type_titles[port->type],
             port->new_name, place_name(&port->key));
    return title;
}

struct phrase_text pool_title(const struct pool *pool)
{
    if (!pool_fails_over(pool))
        return planned_port_title(&pool->ports.items[0]);
    struct phrase_text title;
    snprintf(title.text, sizeof title.text, "%s on %s", pool_name(pool), place_name(&pool->place));
    return title;
}

void pool_copy(struct pool *copy, const struct pool *pool)
{
    *copy = *pool;
    memset(&copy->ports, 0, sizeof copy->ports);
    for (size_t i = 0; i < pool->ports.count; i++) {
        const struct planned_port *port = &pool->ports.items[i];
        APPEND(copy->ports, *port);
        struct planned_port *own = &copy->ports.items[i];
        memset(&own->connections, 0, sizeof own->connections);
        for (size_t j = 0; j < port->connections.count; j++)
            APPEND(own->connections, port->connections.items[j]);
    }
}

void pool_free(struct pool *pool)
{
    for (size_t i = 0; i < pool->ports.count; i++)
        free(pool->ports.items[i].connections.items);
    free(pool->ports.items);
}

void configuration_free(struct configuration *configuration)
{
    for (size_t i = 0; i < configuration->pools.count; i++)
        pool_free(&configuration->pools.items[i]);
    free(configuration->pools.items);
    free(configuration->addresses.items);
    free(configuration->silences.items);
}
