#include "reports/planning/demand/groups.h"

struct member {
    const struct user *user;
    size_t group;
    bool has_port[];
};

static bool counts(const struct flow *flow, const bool *is_current, bool keeps_former)
{
    return is_current[flow->port] && (flow->kind != FLOW_FORMER || keeps_former);
}

/*
 * A user that has left has its ports where it has load. A function in error carries nothing in a
 * failover, so its port is none of the user's.
 */
static void find_ports(struct user_groups *groups, const struct pool *pool,
                       const struct pool_demand *demand, const bool *is_current, bool keeps_former)
{
    for (size_t i = 0; i < demand->flows.count; i++) {
        const struct flow *flow = &demand->flows.items[i];
        if (counts(flow, is_current, keeps_former))
            ((struct member *)map_entry(&groups->users, &flow->user))->has_port[flow->port] = true;
    }
    for (size_t port = 0; port < pool->ports.count; port++) {
        const struct planned_port *own = &pool->ports.items[port];
        for (size_t i = 0; is_current[port] && i < own->connections.count; i++) {
            struct member *member = map_find(&groups->users, &own->connections.items[i].user);
            if (member)
                member->has_port[port] = own->connections.items[i].state != CONNECTION_FAILED;
        }
    }
}

/* A set is followed by the number of its group, from 1. */
static void join_group(struct user_groups *groups, struct member *member)
{
    char *set = map_entry(&groups->sets, member->has_port);
    size_t number;
    memcpy(&number, set + groups->sets.key_size, sizeof number);
    if (number == 0) {
        APPEND(groups->groups, (struct user_group){.has_port = member->has_port});
        number = groups->groups.count;
    }
    memcpy(set + groups->sets.key_size, &number, sizeof number);
    member->group = number - 1;
}

void user_groups_make(struct user_groups *groups, const struct pool *pool,
                      const struct pool_demand *demand, bool keeps_former)
{
    size_t ports = pool->ports.count;
    *groups = (struct user_groups){
        .users = {.key_size = sizeof(void *), .entry_size = sizeof(struct member) + ports},
        .sets = {.key_size = ports, .entry_size = ports + sizeof(size_t)}};
    bool *is_current = allocate(ports, sizeof *is_current);
    for (size_t port = 0; port < ports; port++)
        is_current[port] = !port_is_retired(&pool->ports.items[port]);
    find_ports(groups, pool, demand, is_current, keeps_former);
    for (size_t i = 0; i < groups->users.entries.count; i++)
        join_group(groups, groups->users.entries.items[i]);
    for (size_t i = 0; i < demand->flows.count; i++) {
        const struct flow *flow = &demand->flows.items[i];
        if (!counts(flow, is_current, keeps_former))
            continue;
        const struct member *member = map_find(&groups->users, &flow->user);
        APPEND(groups->groups.items[member->group].flows, flow);
    }
    free(is_current);
}

const struct user_group *user_groups_find(const struct user_groups *groups, const struct user *user)
{
    const struct member *member = map_find(&groups->users, &user);
    return member ? &groups->groups.items[member->group] : NULL;
}

double user_group_share(const struct user_group *group, const struct pool *pool, size_t card)
{
    size_t count = 0;
    for (size_t port = 0; port < pool->ports.count; port++)
        count += group->has_port[port] && pool->ports.items[port].card != card;
    return count > 0 ? 1 / (double)count : 0;
}

void user_groups_free(struct user_groups *groups)
{
    for (size_t i = 0; i < groups->groups.count; i++)
        free(groups->groups.items[i].flows.items);
    free(groups->groups.items);
    map_clear(&groups->users, NULL);
    map_clear(&groups->sets, NULL);
}
