/* The site as it is now: its pools of ports, their cards and speeds, and who has a function where.
 */
#pragma once

#include "reports/measured/port_summary.h"
#include "reports/planning/configuration/port_uses.h"

struct connection {
    const struct user *user;
    bool has_left; /* it is kept for the load that the user had */
};

struct planned_port {
    const struct port_summary *measured; /* NULL for a card that a what-if adds */
    struct description key;
    int64_t type;
    char new_name[16]; /* of such a card */
    struct speed_period speed;
    size_t card; /* the same for ports that fail together, throughout the site */
    bool is_shown;
    ARRAY(struct connection) connections;
};

/* Ports that can stand in for each other. */
struct pool {
    struct description place; /* the machine, or the system where that is unknown */
    struct service service;
    bool is_by_time;
    ARRAY(struct planned_port) ports;
};

static inline const char *place_name(const struct description *place)
{
    return place->machine[0] ? place->machine : place->system;
}

struct port_address {
    size_t pool, port;
};

struct configuration {
    ARRAY(struct pool) pools;
    ARRAY(struct port_address) addresses; /* of the measured ports, as in ports_at */
    size_t card_count, new_card_count;
};

/* `summaries` has one for each port. */
void configuration_make(struct configuration *configuration, const struct port_summary *summaries,
                        size_t count, const port_use_list *uses);
void configuration_free(struct configuration *configuration);

static inline struct planned_port *configuration_port(const struct configuration *configuration,
                                                      struct port_address address)
{
    return &configuration->pools.items[address.pool].ports.items[address.port];
}

void pool_copy(struct pool *copy, const struct pool *pool);
void pool_free(struct pool *pool);

/* Whether its ports back each other up. */
static inline bool pool_fails_over(const struct pool *pool)
{
    return !pool->service.lone_port;
}

static inline bool pool_is_ethernet(const struct pool *pool)
{
    return pool->service.type == FUNCTION_ROCE;
}

bool pool_is_retired(const struct pool *pool);

/* Whether all users have left it. */
bool port_is_retired(const struct planned_port *port);

/* NULL if the user has no function on the port, and never had. */
struct connection *port_connection(const struct planned_port *port, const struct user *user);

/* A user that is there stays there. */
void port_connect(struct planned_port *port, const struct user *user, bool has_left);

/* The utilization at a rate of bytes, or of seconds busy, per second. NaN if it cannot be known. */
static inline double port_percent(const struct pool *pool, const struct planned_port *port,
                                  double rate)
{
    if (pool->is_by_time)
        return 100 * rate;
    return pool_is_ethernet(pool) ? link_percent(rate, port->speed.gbps) : NAN;
}

static inline const char *port_label(const struct planned_port *port)
{
    return port->measured ? port->measured->port->site.label : port->new_name;
}

/* `RoCE 0x0140 port 1 on 3931-45A01`, or `RoCE new1 on 3931-45A01`. */
struct phrase_text planned_port_title(const struct planned_port *port);

/* `NETA on 3931-45A01`, `zEDC on 3906-B7C02`, or the title of a lone port. */
struct phrase_text pool_title(const struct pool *pool);
