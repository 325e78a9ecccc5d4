/*
 * The site as it is now: its pools of ports, their cards and speeds, and who has a function where.
 */
#pragma once

#include "mapping/model/cards.h"
#include "reports/measured/port_summary.h"
#include "reports/planning/configuration/port_uses.h"

/* In order from best to worst. */
enum connection_state {
    CONNECTION_WORKING,
    CONNECTION_FAILED,  /* the function is in error, so it is no spare */
    CONNECTION_CUT_OFF, /* a what-if has lost the user's last card, and its load waits here */
    CONNECTION_FORMER,  /* the user has left, and this is kept for the load that it had */
};

/* A user's functions on one port. */
struct connection {
    const struct user *user;
    enum connection_state state;
    const struct failure *failure; /* of one of them, or NULL */
};

struct planned_port {
    const struct port_summary *measured; /* NULL for a card that a what-if adds */
    struct description key;
    int64_t type;
    /*
     * The names of an added card's port, such as `new1`, 2 and `new1/2`. If the card has only one
     * port, its full name is just `new1`.
     */
    char new_card[16];
    int64_t new_port;
    char new_name[40];
    struct speed_period speed;
    size_t card; /* the same for ports that fail together, throughout the site */
    bool is_shown;
    bool was_overfull;                    /* it has had more functions than its model allows */
    const struct card_model *model;       /* NULL for a type that `plan` does not order */
    size_t second_functions;              /* those beyond one for each user */
    ARRAY(struct connection) connections; /* in order of the users' numbers */
};

/* Ports that can stand in for each other. */
struct pool {
    struct description place; /* the machine, or the system where that is unknown */
    struct service service;
    bool is_by_time;
    ARRAY(struct planned_port) ports;
    bool is_on_new_machine; /* of the what-if `replace`, so all its cards are yet to be ordered */
};

static inline const char *place_name(const struct description *place)
{
    return place->machine[0] ? place->machine : place->system;
}

struct port_address {
    size_t pool, port;
};

typedef ARRAY(struct port_address) address_list;

/* A system that was on a port when its data stopped, too long ago for its load to be planned. */
struct silence {
    const struct port_summary *port;
    const struct system *system;
    double share; /* of the load of the port's pool, in the system's last weeks */
};

struct configuration {
    ARRAY(struct silence) silences;
    ARRAY(struct pool) pools;
    address_list addresses; /* of the measured ports, as in ports_at */
    size_t card_count, new_card_count;
};

/* `summaries` has one for each port. */
void configuration_make(struct configuration *configuration, const struct port_summary *summaries,
                        const struct ports *ports, const port_use_list *uses);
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

/* Whether load can move from one to the other. */
static inline bool pools_have_same_service(const struct pool *left, const struct pool *right)
{
    return left->service.type == right->service.type && left->is_by_time == right->is_by_time &&
           strcmp(left->service.network, right->service.network) == 0;
}

/* Whether its kind of card is one that `plan` advises on, and that the failover answer covers. */
static inline bool pool_is_planned(const struct pool *pool)
{
    return pool_is_ethernet(pool) || pool->service.type == FUNCTION_ZEDC;
}

/* `NETA` or `zEDC`; empty for a port that is a pool of its own. */
static inline const char *pool_name(const struct pool *pool)
{
    return !pool_fails_over(pool) ? "" : pool_is_ethernet(pool) ? pool->service.network : "zEDC";
}

/* Whether the filters show any of its ports. */
bool pool_is_shown(const struct pool *pool);

/* The port that new cards are like: the first of the fastest, and a current one if there is any. */
size_t pool_model_port(const struct pool *pool);

/* Whether no user has a function there any more, not even a failed one. */
bool port_is_retired(const struct planned_port *port);
bool port_has_working_user(const struct planned_port *port);

/* NULL if the user has no function on the port, and never had. */
struct connection *port_connection(const struct planned_port *port, const struct user *user);

/* A connection that is there already keeps the better state. */
void port_connect(struct planned_port *port, const struct user *user, enum connection_state state);

void port_disconnect(struct planned_port *port, struct connection *connection);

/* Counts one function for each user that a what-if has connected. */
size_t port_count_functions(const struct planned_port *port);

/* The best of the user's connections in the pool; CONNECTION_FORMER also if it has none. */
enum connection_state pool_connection(const struct pool *pool, const struct user *user);

/* Whether the user is in the pool and has not left, even if it is cut off. */
static inline bool pool_has_user(const struct pool *pool, const struct user *user)
{
    return pool_connection(pool, user) != CONNECTION_FORMER;
}

/* Whether the user has a working function on a card of the pool other than this one. */
bool pool_has_other_card(const struct pool *pool, const struct user *user, size_t card);

/* The cards of the pool on which the user has a working function; with NULL, all current cards. */
size_t pool_count_cards(const struct pool *pool, const struct user *user);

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
