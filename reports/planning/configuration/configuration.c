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

/* Network Express has a PCHID for each port, out of the four that its slot has. */
static bool is_same_card(const struct port *left, const struct port *right)
{
    if (left->key.pchid == right->key.pchid)
        return true;
    if (left->site.card || right->site.card)
        return left->site.card && right->site.card && text_same(left->site.card, right->site.card);
    return left->type == FUNCTION_NETWORK_EXPRESS && right->type == FUNCTION_NETWORK_EXPRESS &&
           left->key.pchid / 4 == right->key.pchid / 4;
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
        struct pool pool = {entry->key.place, entry->key.service, port->is_by_time, {0}};
        APPEND(configuration->pools, pool);
        entry->number = configuration->pools.count;
    }
    struct pool *pool = &configuration->pools.items[entry->number - 1];
    struct port_address address = {entry->number - 1, pool->ports.count};
    struct planned_port planned = {.measured = summary,
                                   .key = port->key,
                                   .type = port->type,
                                   .speed = summary->speed,
                                   .card = find_card(configuration, port),
                                   .is_shown = port->is_shown};
    APPEND(pool->ports, planned);
    APPEND(configuration->addresses, address);
}

void configuration_make(struct configuration *configuration, const struct port_summary *summaries,
                        size_t count, const port_use_list *uses)
{
    *configuration = (struct configuration){0};
    struct map pools = MAP_OF(struct pool_key, struct pool_entry);
    for (size_t i = 0; i < count; i++)
        add_port(configuration, &pools, &summaries[i]);
    map_clear(&pools, NULL);
    for (size_t i = 0; i < uses->count; i++) {
        const struct port_use *use = &uses->items[i];
        if (!use->has_left)
            port_connect(
                configuration_port(configuration, configuration->addresses.items[use->port]),
                use->user, false);
    }
}

struct connection *port_connection(const struct planned_port *port, const struct user *user)
{
    for (size_t i = port->connections.count; i-- > 0;)
        if (port->connections.items[i].user == user)
            return &port->connections.items[i];
    return NULL;
}

void port_connect(struct planned_port *port, const struct user *user, bool has_left)
{
    struct connection *connection = port_connection(port, user);
    if (connection)
        connection->has_left &= has_left;
    else
        APPEND(port->connections, ((struct connection){user, has_left}));
}

bool port_is_retired(const struct planned_port *port)
{
    for (size_t i = 0; i < port->connections.count; i++)
        if (!port->connections.items[i].has_left)
            return false;
    return true;
}

bool pool_is_retired(const struct pool *pool)
{
    for (size_t i = 0; i < pool->ports.count; i++)
        if (!port_is_retired(&pool->ports.items[i]))
            return false;
    return true;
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
    snprintf(title.text, sizeof title.text, "%s on %s",
             pool_is_ethernet(pool) ? pool->service.network : "zEDC", place_name(&pool->place));
    return title;
}

void pool_copy(struct pool *copy, const struct pool *pool)
{
    *copy = (struct pool){pool->place, pool->service, pool->is_by_time, {0}};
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
}
