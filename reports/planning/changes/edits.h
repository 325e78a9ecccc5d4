/* Changes to one pool and its demand.  */
#pragma once

#include "reports/planning/demand/flows.h"

struct pool_edit {
    struct pool *pool;
    struct pool_demand *demand;
    const struct grid *grid;
};

/* Call before any other. It connects users that have left wherever they have load. */
void edit_begin(struct pool_edit edit);

/* A card of one port, like the port `model`, on which every user of the pool gets a function. */
void edit_add_card(struct pool_edit edit, size_t model, size_t card, size_t number);

/* The card's traffic moves as in a failover. `cut_off` gets the users that have no other card. */
void edit_lose_card(struct pool_edit edit, size_t card, struct name_list *cut_off);

/* Spreads each user's demand over its ports in proportion to their speeds. */
void edit_balance(struct pool_edit edit);

/* Adds the users that have an idle port, which may be a standby that cannot share the load. */
void pool_find_standbys(const struct pool *pool, const struct pool_demand *demand,
                        struct name_list *users);

#define ALL_PORTS SIZE_MAX

/* Takes the user off one port or all. Its flows are added to `taken`. */
void edit_take_user(struct pool_edit edit, const struct user *user, size_t port, flow_list *taken);

/* Connects a user to a port, and puts that share of the flows there. */
void edit_give_user(struct pool_edit edit, struct connection connection, size_t port,
                    const flow_list *flows, double share);

#define STANDBY_NOTE                                                                            \
    "balancing is assumed for %s, with an idle port that may be a standby and unable to share " \
    "the load; check how it is set up"
