/* This goes day by day, so that the figures of a whole pool stay in the processor's cache. */
#include "reports/planning/demand/failover.h"

#include "reports/planning/demand/groups.h"

/* The traffic that one group has on one card, and that each of its other ports would get. */
struct transfer {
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

struct card_losses {
    const struct pool *pool;
    const struct grid *grid;
    struct user_groups groups;
    struct survivor *survivors;
    ARRAY(size_t) causes;
    ARRAY(struct transfer) transfers; /* in the order of the causes */

    /* The day's slots, with each channel after the other: rows of `width` numbers */
    size_t first, end, width;
    ARRAY(double) numbers;
    double *loads, *weights; /* a row for each port; a weight turns an amount into percent */
    double *moved, *sum;     /* a row for each group, and one more */
    double *most_moved;      /* a number for each group */
};

static void add_transfer(struct card_losses *losses, size_t cause, const struct user_group *group)
{
    const struct planned_port *ports = losses->pool->ports.items;
    size_t remaining = user_group_remaining(group, losses->pool, ports[cause].card);
    struct transfer transfer = {cause, group, remaining ? 1 / (double)remaining : 0, {0}};
    for (size_t i = 0; remaining > 0 && i < group->flows.count; i++)
        if (ports[group->flows.items[i]->port].card == ports[cause].card)
            APPEND(transfer.flows, group->flows.items[i]);
    if (transfer.flows.count > 0)
        APPEND(losses->transfers, transfer);
}

static void find_causes(struct card_losses *losses)
{
    const struct planned_port *ports = losses->pool->ports.items;
    for (size_t port = 0; port < losses->pool->ports.count; port++) {
        bool is_new = losses->survivors[port].is_current = !port_is_retired(&ports[port]);
        for (size_t i = 0; i < losses->causes.count; i++)
            is_new &= ports[losses->causes.items[i]].card != ports[port].card;
        if (is_new)
            APPEND(losses->causes, port);
        for (size_t i = 0; is_new && i < losses->groups.groups.count; i++)
            add_transfer(losses, port, &losses->groups.groups.items[i]);
    }
}

static void prepare_survivor(struct card_losses *losses, size_t port, struct failover *result)
{
    const struct planned_port *own = &losses->pool->ports.items[port];
    struct survivor *survivor = &losses->survivors[port];
    for (size_t i = 0; i < losses->groups.groups.count; i++) {
        const struct user_group *group = &losses->groups.groups.items[i];
        if (!group->has_port[port])
            continue;
        bool is_stranded = user_group_remaining(group, losses->pool, own->card) == 0;
        for (size_t user = 0; is_stranded && user < group->present.count; user++)
            APPEND(result->stranded, group->present.items[user]);
        coverage_merge(&survivor->covered, &group->covered);
    }
    ARRAY_SORT(result->stranded, user_compare);
    survivor->has_partner = survivor->is_current && losses->causes.count > 1 &&
                            !isnan(port_percent(losses->pool, own, 0));
    for (size_t i = 0; !survivor->has_solid_slot && i < losses->grid->slots.count; i++) {
        const struct slot *slot = &losses->grid->slots.items[i];
        survivor->has_solid_slot =
            slot->is_in_shift &&
            slot_is_half_covered(slot,
                                 coverage_seconds(&survivor->covered, slot->start, slot->end));
    }
}

static void make_room_for_day(struct card_losses *losses)
{
    size_t ports = losses->pool->ports.count, groups = losses->groups.groups.count;
    losses->width = pool_channels(losses->pool) * (losses->end - losses->first);
    size_t needed = (2 * ports + groups + 1) * losses->width + groups;
    RESERVE(losses->numbers, needed);
    losses->loads = memset(losses->numbers.items, 0, 2 * ports * losses->width * sizeof(double));
    losses->weights = losses->loads + ports * losses->width;
    losses->moved = losses->weights + ports * losses->width;
    losses->sum = losses->moved + groups * losses->width;
    losses->most_moved = losses->sum + losses->width;
}

static void add_flow(const struct card_losses *losses, const struct flow *flow, double share,
                     double *row)
{
    for (size_t channel = 0; channel < pool_channels(losses->pool); channel++)
        flow_add_to(flow, channel, losses->first, losses->end, share,
                    row + channel * (losses->end - losses->first));
}

static double highest_product(const double *left, const double *right, size_t count)
{
    double highest = 0;
    for (size_t i = 0; i < count; i++)
        highest = MAXIMUM(highest, left[i] * (right ? right[i] : 1));
    return highest;
}

static void weigh_slots(struct card_losses *losses, size_t port)
{
    struct survivor *survivor = &losses->survivors[port];
    double *weights = losses->weights + port * losses->width;
    for (size_t i = losses->first; survivor->has_partner && i < losses->end; i++) {
        const struct slot *slot = &losses->grid->slots.items[i];
        double seconds = coverage_seconds(&survivor->covered, slot->start, slot->end);
        if (seconds > 0 && slot->is_in_shift &&
            (!survivor->has_solid_slot || slot_is_half_covered(slot, seconds)))
            for (size_t at = i - losses->first; at < losses->width;
                 at += losses->end - losses->first)
                weights[at] =
                    port_percent(losses->pool, &losses->pool->ports.items[port], 1 / seconds);
    }
    survivor->highest_weight = highest_product(weights, NULL, losses->width);
    survivor->own_peak =
        highest_product(losses->loads + port * losses->width, weights, losses->width);
    survivor->worst.peak_pct = -1;
}

/* Equal loads that were summed in different parts can differ in their last bits. */
static bool is_higher(double peak, double than)
{
    return peak > than * (1 + 1e-12);
}

static void take_over(struct card_losses *losses, size_t port, size_t cause,
                      const struct transfer *transfers, size_t count)
{
    struct survivor *survivor = &losses->survivors[port];
    double bound = survivor->own_peak;
    for (size_t i = 0; i < count; i++)
        bound +=
            transfers[i].group->has_port[port] * losses->most_moved[i] * survivor->highest_weight;
    if (!is_higher(bound, survivor->worst.peak_pct))
        return;
    memcpy(losses->sum, losses->loads + port * losses->width, losses->width * sizeof(double));
    for (size_t i = 0; i < count; i++)
        for (size_t at = 0; transfers[i].group->has_port[port] && at < losses->width; at++)
            losses->sum[at] += losses->moved[i * losses->width + at];
    double peak =
        highest_product(losses->sum, losses->weights + port * losses->width, losses->width);
    if (is_higher(peak, survivor->worst.peak_pct))
        survivor->worst = (struct failover_day){0, peak, cause};
}

static void lose_card(struct card_losses *losses, size_t cause, const struct transfer *transfers,
                      size_t count)
{
    const struct planned_port *ports = losses->pool->ports.items;
    for (size_t i = 0; i < count; i++) {
        double *row = memset(losses->moved + i * losses->width, 0, losses->width * sizeof(double));
        for (size_t flow = 0; flow < transfers[i].flows.count; flow++)
            add_flow(losses, transfers[i].flows.items[flow], transfers[i].share, row);
        losses->most_moved[i] = highest_product(row, NULL, losses->width);
    }
    for (size_t port = 0; port < losses->pool->ports.count; port++)
        if (losses->survivors[port].highest_weight > 0 && ports[port].card != ports[cause].card)
            take_over(losses, port, cause, transfers, count);
}

static void run_day(struct card_losses *losses, int64_t back, struct failover *results)
{
    make_room_for_day(losses);
    for (size_t i = 0; i < losses->groups.groups.count; i++) {
        const struct user_group *group = &losses->groups.groups.items[i];
        for (size_t flow = 0; flow < group->flows.count; flow++)
            add_flow(losses, group->flows.items[flow], 1,
                     losses->loads + group->flows.items[flow]->port * losses->width);
    }
    for (size_t port = 0; port < losses->pool->ports.count; port++)
        weigh_slots(losses, port);
    for (size_t i = 0, first = 0, end = 0; i < losses->causes.count; i++, first = end) {
        while (end < losses->transfers.count &&
               losses->transfers.items[end].cause == losses->causes.items[i])
            end++;
        lose_card(losses, losses->causes.items[i],
                  end > first ? &losses->transfers.items[first] : NULL, end - first);
    }
    for (size_t port = 0; port < losses->pool->ports.count; port++) {
        struct failover_day day = losses->survivors[port].worst;
        day.back = back;
        if (day.peak_pct >= 0)
            APPEND(results[port].days, day);
    }
}

static void card_losses_free(struct card_losses *losses)
{
    for (size_t i = 0; i < losses->pool->ports.count; i++)
        free(losses->survivors[i].covered.items);
    for (size_t i = 0; i < losses->transfers.count; i++)
        free(losses->transfers.items[i].flows.items);
    free(losses->survivors);
    free(losses->transfers.items);
    free(losses->causes.items);
    free(losses->numbers.items);
    user_groups_free(&losses->groups);
}

struct failover *failover_find(const struct pool *pool, const struct pool_demand *demand,
                               const struct grid *grid, int64_t now, bool keeps_former)
{
    struct failover *results = allocate(pool->ports.count, sizeof *results);
    if (!pool_fails_over(pool))
        return results;
    struct card_losses losses = {.pool = pool,
                                 .grid = grid,
                                 .survivors =
                                     allocate(pool->ports.count, sizeof *losses.survivors)};
    user_groups_make(&losses.groups, pool, demand, grid, keeps_former);
    find_causes(&losses);
    for (size_t port = 0; port < pool->ports.count; port++)
        prepare_survivor(&losses, port, &results[port]);
    while (losses.causes.count > 1 && losses.end < grid->slots.count) {
        losses.first = losses.end;
        int64_t back = grid_block_back(grid, losses.first, now, DAY, &losses.end);
        run_day(&losses, back, results);
    }
    card_losses_free(&losses);
    return results;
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
    for (size_t i = 0; i < count; i++) {
        free(failovers[i].days.items);
        free(failovers[i].stranded.items);
    }
    free(failovers);
}
