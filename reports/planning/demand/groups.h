/* The users of a pool, grouped by the ports that they have. A group's traffic fails over alike. */
#pragma once

#include "reports/planning/demand/flows.h"

struct user_group {
    const bool *has_port; /* for each port of the pool */
    ARRAY(const struct flow *) flows;
};

struct user_groups {
    ARRAY(struct user_group) groups;
    struct map users, sets;
};

/* Retired ports are left out, and so are users that have no load on the others. */
void user_groups_make(struct user_groups *groups, const struct pool *pool,
                      const struct pool_demand *demand, bool keeps_former);
void user_groups_free(struct user_groups *groups);

/* NULL if the user is left out. */
const struct user_group *user_groups_find(const struct user_groups *groups,
                                          const struct user *user);

/*
 * When a card is lost, the part of a group's traffic on it that each of the group's other ports
 * gets. It is 0 if the group is stranded.
 */
double user_group_share(const struct user_group *group, const struct pool *pool, size_t card);
