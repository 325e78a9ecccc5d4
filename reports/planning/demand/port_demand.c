#include "reports/planning/demand/port_demand.h"

static void add_flow(struct slot_load *load, struct map *parts, const struct flow *flow,
                     double amount, const struct pool *pool)
{
    const coverage *covered = load_coverage(flow->load, pool);
    if (covered->count == 0)
        return;
    struct user_part *part = map_find(parts, &flow->user);
    if (!part) {
        part = map_entry(parts, &flow->user);
        part->since = INT64_MAX;
    }
    part->amount += amount;
    part->since = MINIMUM(part->since, covered->items[0].start);
    load->amount += amount;
    load->copied += flow->kind == FLOW_COPIED ? amount : 0;
}

/* How much of a group's load on `port` the subject carries. Any port but its own is lost. */
static double part_carried(const struct port_demand *subject, const struct user_group *group,
                           size_t port)
{
    if (port == subject->port)
        return 1;
    return group->has_port[subject->port]
               ? user_group_share(group, subject->pool, subject->pool->ports.items[port].card)
               : 0;
}

static void add_port(struct slot_load *load, struct map *parts, const struct port_demand *subject,
                     size_t port, struct daily_peak peak)
{
    struct flow_range flows = flows_on_port(subject->demand, port);
    const struct user_group *last = NULL;
    double part = 0;
    for (const struct flow *flow = flows.items; flow != ARRAY_END(flows); flow++) {
        if (flow->kind == FLOW_FORMER || !schedule_has_begun(flow->schedule, subject->date))
            continue;
        const struct user_group *group = user_groups_find(subject->groups, flow->user);
        part = group == last ? part : part_carried(subject, group, port);
        last = group;
        if (part == 0)
            continue;
        double amount = 0;
        flow_add_to(flow, peak.channel, peak.slot, peak.slot + 1,
                    part * schedule_factor(flow->schedule, subject->date), &amount);
        add_flow(load, parts, flow, amount, subject->pool);
    }
}

struct slot_load slot_load_find(const struct port_demand *subject, struct daily_peak peak)
{
    const struct planned_port *ports = subject->pool->ports.items;
    struct slot_load load = {0};
    struct map parts = MAP_OF(void *, struct user_part);
    add_port(&load, &parts, subject, subject->port, peak);
    for (size_t port = 0; peak.lost != NO_PORT && port < subject->pool->ports.count; port++)
        if (ports[port].card == ports[peak.lost].card && !port_is_retired(&ports[port]))
            add_port(&load, &parts, subject, port, peak);
    for (size_t i = 0; i < parts.entries.count; i++)
        APPEND(load.parts, *(const struct user_part *)parts.entries.items[i]);
    map_clear(&parts, NULL);
    return load;
}
