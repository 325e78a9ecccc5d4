/* The edits of one pool and its demand, from which both a what-if and the advice are made. */
#pragma once

#include "reports/planning/demand/flows.h"

struct pool_edit {
    struct pool *pool;
    struct pool_demand *demand;
    const struct grid *grid;
};

/*
 * Call this before any other edit. A user that has left gets a CONNECTION_FORMER on each port where
 * it has load, so that edits move its history too.
 */
void edit_begin(struct pool_edit edit);

/*
 * Gives the user a function on the port. This also repairs a failed function, and restores a user
 * that was cut off.
 */
void edit_connect(struct pool_edit edit, size_t port, const struct user *user,
                  enum connection_state state);

/*
 * Adds a card with as many ports in the pool as the card of `model` has. Every user gets a function
 * on each new port.
 */
void edit_add_card(struct pool_edit edit, size_t model, size_t card, size_t number);

/* Adds a card with `count` ports that are like `port`, and have no users yet. */
void pool_add_card(struct pool *pool, struct planned_port port, size_t count, size_t number);

/*
 * Appends a sentence, without its capital and its full stop, if edits have given a port more
 * functions than it has. A port that was overfull at `edit_begin` or an earlier check is left out.
 */
void edit_check_functions(struct pool_edit edit, struct buffer *text);

/* Counts the ports of the same card that are in this pool and in use. */
size_t pool_ports_on_card(const struct pool *pool, size_t port);

/*
 * Adds the schedule's user, with a function on every current port and a load of `rate` bytes a
 * second each way. `of_site` is the time for which the site has data.
 */
void edit_add_user(struct pool_edit edit, const struct schedule *schedule, double rate,
                   const coverage *of_site);

/* Scales the load of some users, or of all if `users` is empty. */
void edit_scale(struct pool_edit edit, const user_list *users, double factor);

/*
 * The card's traffic moves as in a failover. Users that have no other card are cut off, and named
 * in `cut_off`.
 */
void edit_lose_card(struct pool_edit edit, size_t card, struct name_list *cut_off);

/* Adds the flow to `flows` in parts, one for each port on which its user can have load. */
void flow_spread(flow_list *flows, const struct pool *pool, struct flow flow, bool by_speed);

/* Whether it is Ethernet, and the speed of each current port is known. */
bool pool_has_all_speeds(const struct pool *pool);

#define ALL_PORTS SIZE_MAX

/* Takes the user off one port or all. Its flows are added to `taken`. */
void edit_take_user(struct pool_edit edit, const struct user *user, size_t port, flow_list *taken);

/* Connects a user to a port, and puts that share of the flows there. */
void edit_give_user(struct pool_edit edit, struct connection connection, size_t port,
                    const flow_list *flows, double share);
