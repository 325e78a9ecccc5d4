#include "reports/measured/networks.h"

#include "core/text.h"

/* The Ethernet ports of one machine that have one name, or that have none. */
struct network {
    struct description key;
    int64_t end;
    const struct network *successor;
    int64_t left_at; /* when the last of its users went there */
    bool is_unclear;
};

/* One user's time on one network. */
struct stay {
    struct stay_key {
        const struct user *user;
        struct network *network;
    } key;
    struct time_span span;
    bool goes_on; /* it came here from a network that has gone */
};

struct following {
    struct map networks, stays;
};

static struct description key_of(const struct port *port)
{
    struct description key =
        description_key(&port->key, port->key.machine[0] ? PART_MACHINE : PARTS_OF_SYSTEM);
    TEXT_COPY(key.pnet_id, port->pnet_id ? port->pnet_id : "");
    return key;
}

static void add_port(struct following *following, const struct port *port,
                     const struct roster *roster)
{
    struct description key = key_of(port);
    struct network *network = map_entry(&following->networks, &key);
    network->end = MAXIMUM(network->end, coverage_extent(&port->covered).end);
    for (size_t i = 0; i < port->users.count; i++) {
        struct time_span own = coverage_extent(&port->users.items[i]->covered);
        struct stay *stay =
            map_entry(&following->stays,
                      &(struct stay_key){roster_user(roster, port->users.items[i]), network});
        if (stay->span.start < stay->span.end)
            own = (struct time_span){MINIMUM(own.start, stay->span.start),
                                     MAXIMUM(own.end, stay->span.end)};
        stay->span = own;
    }
}

static const char *name_of(const struct stay *stay)
{
    return stay->key.network->key.pnet_id;
}

/* One user's stays. */
struct stays {
    struct stay *const *items;
    size_t count;
};

static bool has_name_within(struct stays own, const char *name, int64_t from, int64_t to)
{
    for (size_t i = 0; i < own.count; i++)
        if (strcmp(name_of(own.items[i]), name) == 0 && own.items[i]->span.end > from &&
            own.items[i]->span.start < to)
            return true;
    return false;
}

/* Time without any data of the user does not count, so a move may take as long as it likes. */
static bool is_near(const struct user *user, int64_t one, int64_t other)
{
    return coverage_seconds(&user->covered, MINIMUM(one, other), MAXIMUM(one, other)) * SECOND <=
           TIME_TO_MOVE;
}

/* The user goes on under a new name if just one name went at that time, and just one came. */
static void follow_stay(struct stays own, const struct stay *left)
{
    const struct user *user = left->key.user;
    int64_t time = left->span.end;
    struct stay *next = NULL;
    size_t gone = 0, come = 0;
    if (user->life.end <= time + LONGEST_LAG)
        return;
    for (size_t i = 0; i < own.count; i++) {
        struct stay *stay = own.items[i];
        bool goes = is_near(user, stay->span.end, time) && stay->span.start < time &&
                    stay->span.end + LONGEST_LAG < user->life.end &&
                    !has_name_within(own, name_of(stay), stay->span.end, INT64_MAX);
        bool comes = is_near(user, stay->span.start, time) &&
                     !has_name_within(own, name_of(stay), INT64_MIN, time - MEETING_OVERLAP);
        gone += goes;
        come += comes;
        next = comes ? stay : next;
    }
    struct network *network = left->key.network;
    bool is_renamed = gone == 1 && come == 1 &&
                      !has_name_within(own, name_of(left), time, INT64_MAX) &&
                      (!network->successor || network->successor == next->key.network);
    network->is_unclear |= !is_renamed && network->end - time <= LONGEST_REST;
    if (!is_renamed)
        return;
    next->goes_on = true;
    network->successor = next->key.network;
    network->left_at = MAXIMUM(network->left_at, time);
}

static int compare_stays(const void *left, const void *right)
{
    return user_compare(*(void *const *)left, *(void *const *)right);
}

static void follow_users(struct following *following)
{
    ARRAY_SORT(following->stays.entries, compare_stays);
    struct stay *const *all = (struct stay *const *)following->stays.entries.items;
    for (size_t first = 0, end = 0; first < following->stays.entries.count; first = end) {
        while (end < following->stays.entries.count && all[end]->key.user == all[first]->key.user)
            end++;
        for (size_t i = first; i < end; i++)
            follow_stay((struct stays){all + first, end - first}, all[i]);
    }
}

/* A name that others were using already is another network, and the users have only joined it. */
static bool was_in_use_beside(const struct following *following, const struct network *network)
{
    for (size_t i = 0; i < following->stays.entries.count; i++) {
        const struct stay *stay = following->stays.entries.items[i];
        bool is_there = stay->key.network == network->successor ||
                        strcmp(stay->key.network->key.machine, network->key.machine) == 0;
        if (is_there && !stay->goes_on &&
            strcmp(name_of(stay), network->successor->key.pnet_id) == 0 &&
            stay->span.start < network->end - TIME_TO_MOVE)
            return true;
    }
    return false;
}

static bool goes_on(const struct following *following, const struct network *network)
{
    const struct network *next = network->successor;
    return next && !network->is_unclear && next->key.pnet_id[0] && next->end > network->end &&
           network->end - network->left_at <= TIME_TO_MOVE &&
           (!network->key.pnet_id[0] || strcmp(next->key.machine, network->key.machine) != 0) &&
           !was_in_use_beside(following, network);
}

void networks_follow(struct ports *ports, const struct roster *roster)
{
    struct following following = {MAP_OF(struct description, struct network),
                                  MAP_OF(struct stay_key, struct stay)};
    for (size_t i = 0; i < ports_count(ports); i++)
        if (type_is_ethernet(ports_at(ports, i)->type))
            add_port(&following, ports_at(ports, i), roster);
    follow_users(&following);
    for (size_t i = 0; i < ports_count(ports); i++) {
        struct port *port = grouping_at(&ports->ports, i);
        struct description key = key_of(port);
        const struct network *own = map_find(&following.networks, &key), *last = own;
        while (type_is_ethernet(port->type) && goes_on(&following, last))
            last = last->successor;
        if (last != own)
            TEXT_COPY(port->later_network, last->key.pnet_id);
    }
    map_clear(&following.networks, NULL);
    map_clear(&following.stays, NULL);
}
