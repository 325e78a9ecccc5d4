/* This goes day by day, so that the figures of a whole pool stay in the processor's cache. */
#include "reports/planning/failover.h"

#include "reports/planning/groups.h"

/* The traffic that one group has on one card, and that each of its other ports would get. */
struct exodus {
    size_t cause; /* the card's first port */
    const struct user_group *group;
    double share;
    ARRAY(const struct flow *) flows;
};

struct survivor {
    bool is_current, has_partner;
    coverage covered;    /* by any of its users, on any port */
    bool has_solid_slot; /* one that is half covered; if so, no other counts */
    /* For the day */
    double own_peak, highest_weight;
    struct failover_day worst;
};

struct drill {
    const struct pool *pool;
    const struct grid *grid;
    struct user_groups groups;
    struct survivor *survivors;
    ARRAY(size_t) causes;
    ARRAY(struct exodus) exoduses; /* in the order of the causes */

    /* The day's slots, with each channel after the other: rows of `width` numbers */
    size_t first, end, width;
    ARRAY(double) numbers;
    double *loads, *weights; /* a row for each port; a weight turns an amount into percent */
    double *moved, *sum;     /* a row for each group, and one more */
    double *most_moved;      /* a number for each group */
};

static bool add_exodus(struct drill *drill, size_t cause, const struct user_group *group)
{
    const struct planned_port *ports = drill->pool->ports.items;
    size_t remaining = user_group_remaining(group, drill->pool, ports[cause].card);
    struct exodus exodus = {cause, group, remaining ? 1 / (double)remaining : 0, {0}};
    bool is_done = true;
    for (size_t i = 0; is_done && remaining > 0 && i < group->flows.count; i++)
        if (ports[group->flows.items[i]->port].card == ports[cause].card)
            is_done = ARRAY_PUSH(exodus.flows, group->flows.items[i]);
    if (is_done && exodus.flows.count > 0 && ARRAY_PUSH(drill->exoduses, exodus))
        return true;
    free(exodus.flows.items);
    return is_done && exodus.flows.count == 0;
}

static bool find_causes(struct drill *drill)
{
    const struct planned_port *ports = drill->pool->ports.items;
    for (size_t port = 0; port < drill->pool->ports.count; port++) {
        bool is_new = drill->survivors[port].is_current = !port_is_retired(&ports[port]);
        for (size_t i = 0; i < drill->causes.count; i++)
            is_new &= ports[drill->causes.items[i]].card != ports[port].card;
        if (is_new && !ARRAY_PUSH(drill->causes, port))
            return false;
        for (size_t i = 0; is_new && i < drill->groups.groups.count; i++)
            if (!add_exodus(drill, port, &drill->groups.groups.items[i]))
                return false;
    }
    return true;
}

static bool prepare_survivor(struct drill *drill, size_t port, struct failover *result)
{
    const struct planned_port *own = &drill->pool->ports.items[port];
    struct survivor *survivor = &drill->survivors[port];
    for (size_t i = 0; i < drill->groups.groups.count; i++) {
        const struct user_group *group = &drill->groups.groups.items[i];
        if (!group->has_port[port])
            continue;
        bool is_stranded = user_group_remaining(group, drill->pool, own->card) == 0;
        for (size_t user = 0; is_stranded && user < group->present.count; user++)
            if (!ARRAY_PUSH(result->stranded, group->present.items[user]))
                return false;
        if (!coverage_merge(&survivor->covered, &group->covered))
            return false;
    }
    ARRAY_SORT(result->stranded, user_compare);
    survivor->has_partner = survivor->is_current && drill->causes.count > 1 &&
                            !isnan(port_percent(drill->pool, own, 0));
    for (size_t i = 0; !survivor->has_solid_slot && i < drill->grid->slots.count; i++) {
        const struct slot *slot = &drill->grid->slots.items[i];
        survivor->has_solid_slot =
            slot->is_in_shift &&
            slot_is_half_covered(slot,
                                 coverage_seconds(&survivor->covered, slot->start, slot->end));
    }
    return true;
}

static bool make_room_for_day(struct drill *drill)
{
    size_t ports = drill->pool->ports.count, groups = drill->groups.groups.count;
    drill->width = pool_channels(drill->pool) * (drill->end - drill->first);
    size_t needed = (2 * ports + groups + 1) * drill->width + groups;
    if (!ARRAY_RESERVE(drill->numbers, needed))
        return false;
    drill->loads = memset(drill->numbers.items, 0, 2 * ports * drill->width * sizeof(double));
    drill->weights = drill->loads + ports * drill->width;
    drill->moved = drill->weights + ports * drill->width;
    drill->sum = drill->moved + groups * drill->width;
    drill->most_moved = drill->sum + drill->width;
    return true;
}

static void add_flow(const struct drill *drill, const struct flow *flow, double share, double *row)
{
    for (size_t channel = 0; channel < pool_channels(drill->pool); channel++)
        flow_add_to(flow, channel, drill->first, drill->end, share,
                    row + channel * (drill->end - drill->first));
}

static double highest_product(const double *left, const double *right, size_t count)
{
    double highest = 0;
    for (size_t i = 0; i < count; i++)
        highest = MAXIMUM(highest, left[i] * (right ? right[i] : 1));
    return highest;
}

static void weigh_slots(struct drill *drill, size_t port)
{
    struct survivor *survivor = &drill->survivors[port];
    double *weights = drill->weights + port * drill->width;
    for (size_t i = drill->first; survivor->has_partner && i < drill->end; i++) {
        const struct slot *slot = &drill->grid->slots.items[i];
        double seconds = coverage_seconds(&survivor->covered, slot->start, slot->end);
        if (seconds > 0 && slot->is_in_shift &&
            (!survivor->has_solid_slot || slot_is_half_covered(slot, seconds)))
            for (size_t at = i - drill->first; at < drill->width; at += drill->end - drill->first)
                weights[at] =
                    port_percent(drill->pool, &drill->pool->ports.items[port], 1 / seconds);
    }
    survivor->highest_weight = highest_product(weights, NULL, drill->width);
    survivor->own_peak = highest_product(drill->loads + port * drill->width, weights, drill->width);
    survivor->worst.peak_pct = -1;
}

/* Equal loads that were summed in different parts can differ in their last bits. */
static bool is_higher(double peak, double than)
{
    return peak > than * (1 + 1e-12);
}

static void inherit(struct drill *drill, size_t port, size_t cause, const struct exodus *exoduses,
                    size_t count)
{
    struct survivor *survivor = &drill->survivors[port];
    double bound = survivor->own_peak;
    for (size_t i = 0; i < count; i++)
        bound +=
            exoduses[i].group->has_port[port] * drill->most_moved[i] * survivor->highest_weight;
    if (!is_higher(bound, survivor->worst.peak_pct))
        return;
    memcpy(drill->sum, drill->loads + port * drill->width, drill->width * sizeof(double));
    for (size_t i = 0; i < count; i++)
        for (size_t at = 0; exoduses[i].group->has_port[port] && at < drill->width; at++)
            drill->sum[at] += drill->moved[i * drill->width + at];
    double peak = highest_product(drill->sum, drill->weights + port * drill->width, drill->width);
    if (is_higher(peak, survivor->worst.peak_pct))
        survivor->worst = (struct failover_day){0, peak, cause};
}

static void lose_card(struct drill *drill, size_t cause, const struct exodus *exoduses,
                      size_t count)
{
    const struct planned_port *ports = drill->pool->ports.items;
    for (size_t i = 0; i < count; i++) {
        double *row = memset(drill->moved + i * drill->width, 0, drill->width * sizeof(double));
        for (size_t flow = 0; flow < exoduses[i].flows.count; flow++)
            add_flow(drill, exoduses[i].flows.items[flow], exoduses[i].share, row);
        drill->most_moved[i] = highest_product(row, NULL, drill->width);
    }
    for (size_t port = 0; port < drill->pool->ports.count; port++)
        if (drill->survivors[port].highest_weight > 0 && ports[port].card != ports[cause].card)
            inherit(drill, port, cause, exoduses, count);
}

static bool run_day(struct drill *drill, int64_t back, struct failover *results)
{
    if (!make_room_for_day(drill))
        return false;
    for (size_t i = 0; i < drill->groups.groups.count; i++) {
        const struct user_group *group = &drill->groups.groups.items[i];
        for (size_t flow = 0; flow < group->flows.count; flow++)
            add_flow(drill, group->flows.items[flow], 1,
                     drill->loads + group->flows.items[flow]->port * drill->width);
    }
    for (size_t port = 0; port < drill->pool->ports.count; port++)
        weigh_slots(drill, port);
    for (size_t i = 0, first = 0, end = 0; i < drill->causes.count; i++, first = end) {
        while (end < drill->exoduses.count &&
               drill->exoduses.items[end].cause == drill->causes.items[i])
            end++;
        lose_card(drill, drill->causes.items[i], end > first ? &drill->exoduses.items[first] : NULL,
                  end - first);
    }
    for (size_t port = 0; port < drill->pool->ports.count; port++) {
        struct failover_day day = drill->survivors[port].worst;
        day.back = back;
        if (day.peak_pct >= 0 && !ARRAY_PUSH(results[port].days, day))
            return false;
    }
    return true;
}

static void drill_free(struct drill *drill)
{
    for (size_t i = 0; drill->survivors && i < drill->pool->ports.count; i++)
        free(drill->survivors[i].covered.items);
    for (size_t i = 0; i < drill->exoduses.count; i++)
        free(drill->exoduses.items[i].flows.items);
    free(drill->survivors);
    free(drill->exoduses.items);
    free(drill->causes.items);
    free(drill->numbers.items);
    user_groups_free(&drill->groups);
}

struct failover *failover_find(const struct pool *pool, const struct pool_demand *demand,
                               const struct grid *grid, int64_t now, bool keeps_former)
{
    struct failover *results = calloc(pool->ports.count + 1, sizeof *results);
    if (!results || !pool_fails_over(pool))
        return results;
    struct drill drill = {.pool = pool,
                          .grid = grid,
                          .survivors = calloc(pool->ports.count + 1, sizeof *drill.survivors)};
    bool is_done = drill.survivors &&
                   user_groups_make(&drill.groups, pool, demand, grid, keeps_former) &&
                   find_causes(&drill);
    for (size_t port = 0; is_done && port < pool->ports.count; port++)
        is_done = prepare_survivor(&drill, port, &results[port]);
    while (is_done && drill.causes.count > 1 && drill.end < grid->slots.count) {
        drill.first = drill.end;
        int64_t back = grid_block_back(grid, drill.first, now, DAY, &drill.end);
        is_done = run_day(&drill, back, results);
    }
    drill_free(&drill);
    if (!is_done)
        failover_free(results, pool->ports.count);
    return is_done ? results : NULL;
}

struct failover_day failover_worst(const struct failover *failover, int64_t newest, int64_t oldest)
{
    struct failover_day worst = {.peak_pct = NAN};
    for (size_t i = 0; i < failover->days.count; i++) {
        struct failover_day day = failover->days.items[i];
        if (day.back >= newest && day.back < oldest &&
            (isnan(worst.peak_pct) || is_higher(day.peak_pct, worst.peak_pct)))
            worst = day;
    }
    return worst;
}

void failover_free(struct failover *failovers, size_t count)
{
    for (size_t i = 0; failovers && i < count; i++) {
        free(failovers[i].days.items);
        free(failovers[i].stranded.items);
    }
    free(failovers);
}
