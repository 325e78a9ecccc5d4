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

struct slot_load slot_load_find(const struct port_demand *subject, struct daily_peak peak)
{
    const struct planned_port *ports = subject->pool->ports.items;
    struct slot_load load = {0};
    struct map parts = MAP_OF(void *, struct user_part);
    for (size_t i = 0; i < subject->groups->groups.count; i++) {
        const struct user_group *group = &subject->groups->groups.items[i];
        bool takes_over = peak.lost != NO_PORT && group->has_port[subject->port];
        double moved =
            takes_over ? user_group_share(group, subject->pool, ports[peak.lost].card) : 0;
        for (size_t j = 0; j < group->flows.count; j++) {
            const struct flow *flow = group->flows.items[j];
            bool is_own = flow->port == subject->port;
            if ((!is_own && !(takes_over && ports[flow->port].card == ports[peak.lost].card)) ||
                !schedule_has_begun(flow->schedule, subject->date))
                continue;
            double amount = 0,
                   share = (is_own ? 1 : moved) * schedule_factor(flow->schedule, subject->date);
            flow_add_to(flow, peak.channel, peak.slot, peak.slot + 1, share, &amount);
            add_flow(&load, &parts, flow, amount, subject->pool);
        }
    }
    for (size_t i = 0; i < parts.entries.count; i++)
        APPEND(load.parts, *(const struct user_part *)parts.entries.items[i]);
    map_clear(&parts, NULL);
    return load;
}
