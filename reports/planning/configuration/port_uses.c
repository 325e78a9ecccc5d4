#include "reports/planning/configuration/port_uses.h"

#include "core/text.h"

struct service service_of(const struct port *port)
{
    struct service service = {.type = type_is_ethernet(port->type) ? FUNCTION_ROCE : port->type};
    const char *network = port->later_network[0] ? port->later_network : port->pnet_id;
    TEXT_COPY(service.network, network && port->type != FUNCTION_ZEDC ? network : "");
    bool has_partners =
        port->type == FUNCTION_ZEDC ? port->is_by_time : type_is_ethernet(port->type) && network;
    service.lone_port = has_partners && port->key.pchid != UNKNOWN ? NULL : port;
    return service;
}

static bool has_been_away_too_long(const struct port_use *use)
{
    const coverage *system = &use->user->supplied, *own = &use->rows->covered;
    int64_t absence = coverage_bridged(system, use->span.end, INT64_MAX, LONGEST_WEEKEND);
    for (size_t i = 1; absence > LONGEST_REST && i < own->count; i++)
        if (2 * absence <= 3 * coverage_bridged(system, own->items[i - 1].end, own->items[i].start,
                                                LONGEST_WEEKEND))
            return false;
    return absence > LONGEST_REST;
}

static bool system_has_gone(const struct port_use *use, int64_t now)
{
    const struct system *system = use->user->system;
    struct description run = description_key(&use->rows->key, PARTS_OF_SYSTEM);
    int64_t longest_silence = system->fate == SYSTEM_SELDOM_RUNS ? PEAK_TIME : LONGEST_SILENCE;
    return system->fate == SYSTEM_SUPERSEDED || system->fate == SYSTEM_RETIRED ||
           description_compare(&run, system->key) != 0 ||
           now - user_data_end(use->user) > longest_silence;
}

/* Two systems can show one function ID side by side, since a guest's may be virtual. */
static bool is_taken_over(const struct port_member *member, const struct port *port)
{
    struct time_span span = coverage_extent(&member->covered);
    for (size_t i = 0; i < port->members.count; i++) {
        const struct port_member *other = port->members.items[i];
        if (other->key.pfid == member->key.pfid && other->user != member->user &&
            other->latest_start > member->latest_start &&
            coverage_seconds(&other->covered, MAXIMUM(span.start, span.end - DAY),
                             member->latest_start + (span.start == member->latest_start)) <= 0)
            return true;
    }
    return false;
}

static bool has_lost_its_functions(const struct port_use *use, const struct port *port)
{
    for (size_t i = 0; i < port->members.count; i++) {
        const struct port_member *member = port->members.items[i];
        if (member->user == use->rows &&
            coverage_extent(&member->covered).end >= use->span.end - HOUR &&
            !is_taken_over(member, port))
            return false;
    }
    return true;
}

/* A function that is no longer reported has been taken out, and that is no failure. */
static void find_failure(struct port_use *use, const struct ports *ports)
{
    const struct port *port = ports_at(ports, use->port);
    int64_t data_end = user_data_end(use->user), slack = TIME_TO_MOVE + ports->grid.longest_row;
    int64_t worked_until = INT64_MIN;
    for (size_t i = 0; i < port->members.count; i++) {
        const struct port_member *member = port->members.items[i];
        if (member->user != use->rows)
            continue;
        if (!member->failure.function)
            worked_until = MAXIMUM(worked_until, coverage_extent(&member->covered).end);
        else if (data_end - member->failure.last_heard <= slack)
            use->failure = &member->failure;
    }
    use->has_failed = use->failure && worked_until < use->failure->last_heard - HOUR;
}

/* The load of a failed function has gone to the user's other ports, if it has any. */
static void fail_over(struct port_use *group, size_t count)
{
    bool has_working_port = false;
    for (size_t i = 0; i < count; i++)
        has_working_port |= !group[i].has_left && !group[i].has_failed;
    for (size_t i = 0; i < count; i++)
        if (group[i].has_failed)
            group[i].has_left = has_working_port;
}

static void judge_group(struct port_use *group, size_t count, const struct ports *ports)
{
    coverage anywhere = {0};
    for (size_t i = 0; i < count; i++)
        coverage_merge(&anywhere, &group[i].rows->covered);
    for (struct port_use *use = group; use < group + count; use++) {
        bool is_gone = system_has_gone(use, ports_now(ports));
        bool has_moved_on =
            has_been_away_too_long(use) ||
            coverage_seconds(&anywhere, use->span.end, INT64_MAX) * SECOND > TIME_TO_MOVE ||
            has_lost_its_functions(use, ports_at(ports, use->port));
        use->has_left = is_gone || has_moved_on;
        use->is_silent = system_silence(use->user->system, ports) > LONGEST_SILENCE &&
                         !has_moved_on &&
                         user_data_end(use->user) - use->span.end <= LONGEST_REST &&
                         !user_is_short_lived(use->user);
        if (!is_gone)
            find_failure(use, ports);
    }
    fail_over(group, count);
    free(anywhere.items);
}

static int compare_groups(const struct port_use *first, const struct port_use *second)
{
    int order = user_compare(&first->user, &second->user);
    if (order == 0 && (first->service.lone_port || second->service.lone_port))
        return first->service.lone_port && second->service.lone_port
                   ? ORDER_OF(first->port, second->port)
                   : ORDER_OF(!second->service.lone_port, !first->service.lone_port);
    order = order ? order : ORDER_OF(first->service.type, second->service.type);
    return order ? order : strcmp(first->service.network, second->service.network);
}

static int compare_uses(const void *left, const void *right)
{
    const struct port_use *first = left, *second = right;
    int order = compare_groups(first, second);
    order = order ? order : ORDER_OF(first->port, second->port);
    return order ? order : description_compare(&first->rows->key, &second->rows->key);
}

struct use_group use_group_at(const port_use_list *uses, size_t first)
{
    struct use_group group = {&uses->items[first], 1};
    while (first + group.count < uses->count &&
           compare_groups(group.items, &group.items[group.count]) == 0)
        group.count++;
    return group;
}

void port_uses_find(port_use_list *uses, const struct ports *ports, const struct roster *roster)
{
    for (size_t i = 0; i < ports_count(ports); i++) {
        const struct port *port = ports_at(ports, i);
        for (size_t j = 0; j < port->users.count; j++) {
            const struct port_user *rows = port->users.items[j];
            struct port_use use = {.user = roster_user(roster, rows),
                                   .system = roster_system(roster, rows),
                                   .port = i,
                                   .rows = rows,
                                   .service = service_of(port),
                                   .span = coverage_extent(&rows->covered)};
            APPEND(*uses, use);
        }
    }
    ARRAY_SORT(*uses, compare_uses);
    for (size_t first = 0, count; first < uses->count; first += count) {
        count = use_group_at(uses, first).count;
        judge_group(&uses->items[first], count, ports);
    }
}
