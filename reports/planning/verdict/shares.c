#include "reports/planning/verdict/shares.h"

/* The part of a user, or of a system. */
struct part {
    const void *whose;
    double amount, copied;
};

static void add_part(struct map *parts, const void *whose, const struct flow *flow, double amount)
{
    struct part *part = map_entry(parts, &whose);
    part->amount += amount;
    part->copied += flow->kind == FLOW_COPIED ? amount : 0;
}

/*
 * Partitions that are not seen have a part too, but no name to give. Their part is negative if a
 * zHyperLink's functions report more time than the whole machine does, and then counts as none.
 */
static struct part largest_part(const struct map *parts, struct part *total)
{
    struct part largest = {0};
    for (size_t i = 0; i < parts->entries.count; i++) {
        const struct part *part = parts->entries.items[i];
        largest = part->whose && is_higher(part->amount, largest.amount) ? *part : largest;
        total->amount += fmax(part->amount, 0);
        total->copied += part->copied;
    }
    return largest;
}

/* A user's part is that of the busy slots. */
static void find_parts(struct map *systems, struct map *users, const struct replay *replay,
                       double basis, const struct port_demand *subject)
{
    size_t first = grid_find(subject->grid, subject->now - RECENT_TIME),
           end = subject->grid->slots.count;
    struct flow_range flows = own_flows(subject);
    struct load summed = {0};
    struct load_sums all = {{0}}, busy = all;
    for (const struct flow *flow = flows.items; flow != ARRAY_END(flows); flow++) {
        if (flow->kind == FLOW_FORMER || !schedule_has_begun(flow->schedule, subject->date))
            continue;
        if (!load_is_same(flow->load, summed)) {
            summed = flow->load;
            all = replay_sum_load(replay, summed, first, end, NAN);
            busy = replay_sum_load(replay, summed, first, end, basis);
        }
        add_part(systems, flow->user ? flow->user->system : NULL, flow, flow_share_of(flow, all));
        add_part(users, flow->user, flow, flow_share_of(flow, busy));
    }
}

struct load_shares load_shares_find(const struct replay *replay, double basis,
                                    const struct port_demand *subject)
{
    struct map systems = MAP_OF(void *, struct part), users = systems;
    find_parts(&systems, &users, replay, basis, subject);
    struct part all = {0}, busy = {0};
    struct part system = largest_part(&systems, &all), user = largest_part(&users, &busy);
    struct load_shares shares = {.top_system = system.whose,
                                 .top_system_pct =
                                     system.whose ? 100 * system.amount / all.amount : NAN,
                                 .driver = user.whose,
                                 .driver_pct = user.whose ? 100 * user.amount / busy.amount : NAN,
                                 .is_busy_load_assumed = busy.copied > 0,
                                 .assumed_pct = all.amount > 0 ? 100 * all.copied / all.amount : 0};
    for (size_t i = 0; i < systems.entries.count; i++) {
        const struct part *part = systems.entries.items[i];
        if (part->whose && part->copied > 0)
            APPEND(shares.assumed, part->whose);
    }
    map_clear(&systems, NULL);
    map_clear(&users, NULL);
    return shares;
}
