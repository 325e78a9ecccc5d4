/*
 * This goes by quarters of a day, so that the figures of a whole pool stay in the processor's
 * cache.
 */
#include "reports/planning/demand/failover.h"

#include "reports/statistics/thin_slots.h"

/* The traffic that one group has on one card, and that each of its other ports would get. */
struct transfer {
    const struct user_group *group;
    double share;
    ARRAY(const struct flow *) flows;
};

/* A card that may be lost. */
struct cause {
    size_t port;         /* its first */
    size_t first, count; /* of its transfers */
};

struct survivor {
    bool is_current, has_partner;
    coverage covered; /* by any of its users, on any port */
    enum thin_slots thin_slots;
    /* For the part of the day, and the channel */
    double own_peak, highest_weight;
    struct daily_peak worst;
};

struct card_losses {
    const struct pool *pool;
    const struct grid *grid;
    const struct user_groups *groups;
    struct survivor *survivors;
    ARRAY(struct cause) causes;
    ARRAY(struct transfer) transfers; /* in the order of the causes */

    /* One channel in one part of a day: rows of `width` numbers, one for each slot */
    struct day_part part;
    size_t channel, width;
    ARRAY(double) numbers;
    double *loads, *weights; /* a row for each port; a weight turns an amount into percent */
    double *moved, *sum;     /* a row for each group, and one more */
    double *most_moved;      /* a number for each group */
    double harmless;         /* no port gets a new peak if it takes over this amount or less */
};

static void add_transfer(struct card_losses *losses, size_t cause, const struct user_group *group)
{
    const struct planned_port *ports = losses->pool->ports.items;
    struct transfer transfer = {.group = group};
    for (size_t i = 0; i < group->flows.count; i++)
        if (ports[group->flows.items[i]->port].card == ports[cause].card)
            APPEND(transfer.flows, group->flows.items[i]);
    if (transfer.flows.count > 0)
        transfer.share = user_group_share(group, losses->pool, ports[cause].card);
    if (transfer.share > 0)
        APPEND(losses->transfers, transfer);
    else
        free(transfer.flows.items);
}

static bool is_same_transfer(const struct transfer *left, const struct transfer *right)
{
    bool is_same = left->group == right->group && left->share == right->share &&
                   left->flows.count == right->flows.count;
    for (size_t i = 0; is_same && i < left->flows.count; i++) {
        const struct flow *first = left->flows.items[i], *second = right->flows.items[i];
        is_same = load_is_same(first->load, second->load) &&
                  first->shares[0] == second->shares[0] && first->shares[1] == second->shares[1];
    }
    return is_same;
}

/*
 * The new cards of a what-if all move the same load when lost. Two of them stand for the rest,
 * since each port survives one of those two.
 */
static bool repeats_two_causes(const struct card_losses *losses)
{
    const struct cause *last = &losses->causes.items[losses->causes.count - 1];
    bool repeats = losses->causes.count > 2;
    for (const struct cause *other = last; repeats && other > last - 2;) {
        repeats = (--other)->count == last->count;
        for (size_t i = 0; repeats && i < last->count; i++)
            repeats = is_same_transfer(&losses->transfers.items[other->first + i],
                                       &losses->transfers.items[last->first + i]);
    }
    return repeats;
}

static void add_cause(struct card_losses *losses, size_t port)
{
    size_t first = losses->transfers.count;
    for (size_t i = 0; i < losses->groups->groups.count; i++)
        add_transfer(losses, port, &losses->groups->groups.items[i]);
    APPEND(losses->causes, ((struct cause){port, first, losses->transfers.count - first}));
    losses->causes.count -= repeats_two_causes(losses);
}

static void find_causes(struct card_losses *losses)
{
    const struct planned_port *ports = losses->pool->ports.items;
    struct map cards = MAP_OF(size_t, size_t);
    for (size_t port = 0; port < losses->pool->ports.count; port++) {
        losses->survivors[port].is_current = !port_is_retired(&ports[port]);
        if (!losses->survivors[port].is_current || map_find(&cards, &ports[port].card))
            continue;
        map_entry(&cards, &ports[port].card);
        add_cause(losses, port);
    }
    map_clear(&cards, NULL);
}

static enum thin_slots thin_slots_within(const coverage *covered, const struct grid *grid)
{
    struct point *profile = profile_create(grid);
    profile_cover(profile, grid, covered);
    for (size_t i = 0; i < grid->slots.count; i++)
        if (grid->slots.items[i].is_ignored)
            profile[i].seconds = 0;
    enum thin_slots thin_slots = thin_slots_of(profile, grid->slots.items, grid->slots.count);
    free(profile);
    return thin_slots;
}

static void cover_survivors(struct card_losses *losses, const struct user_group *group)
{
    coverage covered = {0};
    for (size_t i = 0; i < group->flows.count; i++)
        flow_cover(&covered, group->flows.items[i], losses->pool, losses->grid);
    for (size_t port = 0; port < losses->pool->ports.count; port++)
        if (group->has_port[port])
            coverage_merge(&losses->survivors[port].covered, &covered);
    free(covered.items);
}

static void prepare_survivor(struct card_losses *losses, size_t port)
{
    const struct planned_port *own = &losses->pool->ports.items[port];
    struct survivor *survivor = &losses->survivors[port];
    survivor->has_partner = survivor->is_current && losses->causes.count > 1 &&
                            !isnan(port_percent(losses->pool, own, 0));
    survivor->thin_slots = thin_slots_within(&survivor->covered, losses->grid);
}

static void make_room(struct card_losses *losses)
{
    size_t ports = losses->pool->ports.count, groups = losses->groups->groups.count;
    losses->width = losses->part.end - losses->part.first;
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
    flow_add_to(flow, losses->channel, losses->part.first, losses->part.end, share, row);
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
    for (size_t i = 0; survivor->has_partner && i < losses->width; i++) {
        const struct slot *slot = &losses->grid->slots.items[losses->part.first + i];
        double seconds = coverage_seconds(&survivor->covered, slot->start, slot->end);
        if (slot_is_planned(slot) && slot_counts(slot, seconds, survivor->thin_slots))
            weights[i] = port_percent(losses->pool, &losses->pool->ports.items[port], 1 / seconds);
    }
    survivor->highest_weight = highest_product(weights, NULL, losses->width);
}

static void take_over(struct card_losses *losses, size_t port, size_t cause,
                      const struct transfer *transfers, size_t count)
{
    struct survivor *survivor = &losses->survivors[port];
    double bound = survivor->own_peak;
    for (size_t i = 0; i < count; i++)
        bound +=
            transfers[i].group->has_port[port] * losses->most_moved[i] * survivor->highest_weight;
    if (!is_higher(bound, survivor->worst.pct))
        return;
    memcpy(losses->sum, losses->loads + port * losses->width, losses->width * sizeof(double));
    for (size_t i = 0; i < count; i++)
        for (size_t at = 0; transfers[i].group->has_port[port] && at < losses->width; at++)
            losses->sum[at] += losses->moved[i * losses->width + at];
    const double *weights = losses->weights + port * losses->width;
    for (size_t at = 0; at < losses->width; at++)
        if (weights[at] > 0)
            daily_peak_raise(&survivor->worst, losses->part.first + at,
                             losses->sum[at] * weights[at], cause);
}

static void lose_card(struct card_losses *losses, size_t cause, const struct transfer *transfers,
                      size_t count)
{
    const struct planned_port *ports = losses->pool->ports.items;
    double most_moved = 0;
    for (size_t i = 0; i < count; i++) {
        double *row = memset(losses->moved + i * losses->width, 0, losses->width * sizeof(double));
        for (size_t flow = 0; flow < transfers[i].flows.count; flow++)
            add_flow(losses, transfers[i].flows.items[flow], transfers[i].share, row);
        losses->most_moved[i] = highest_product(row, NULL, losses->width);
        most_moved += losses->most_moved[i];
    }
    if (most_moved <= losses->harmless)
        return;
    losses->harmless = INFINITY;
    for (size_t port = 0; port < losses->pool->ports.count; port++) {
        const struct survivor *survivor = &losses->survivors[port];
        if (survivor->highest_weight <= 0)
            continue;
        if (ports[port].card != ports[cause].card)
            take_over(losses, port, cause, transfers, count);
        double room = (survivor->worst.pct - survivor->own_peak) / survivor->highest_weight;
        losses->harmless = MINIMUM(losses->harmless, room);
    }
}

static void add_up_loads(struct card_losses *losses)
{
    memset(losses->loads, 0, losses->pool->ports.count * losses->width * sizeof(double));
    for (size_t i = 0; i < losses->groups->groups.count; i++) {
        const struct user_group *group = &losses->groups->groups.items[i];
        for (size_t flow = 0; flow < group->flows.count; flow++)
            add_flow(losses, group->flows.items[flow], 1,
                     losses->loads + group->flows.items[flow]->port * losses->width);
    }
    for (size_t port = 0; port < losses->pool->ports.count; port++) {
        size_t row = port * losses->width;
        losses->survivors[port].own_peak =
            highest_product(losses->loads + row, losses->weights + row, losses->width);
        losses->survivors[port].worst = (struct daily_peak){.channel = losses->channel, .pct = -1};
    }
}

static void lose_each_card(struct card_losses *losses, struct peak_record *results)
{
    add_up_loads(losses);
    losses->harmless = -1;
    for (size_t i = 0; i < losses->causes.count; i++) {
        struct cause cause = losses->causes.items[i];
        lose_card(losses, cause.port,
                  cause.count > 0 ? &losses->transfers.items[cause.first] : NULL, cause.count);
    }
    for (size_t port = 0; port < losses->pool->ports.count; port++)
        peak_record_add(&results[port], &losses->part, losses->survivors[port].worst);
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
}

struct peak_record *failover_find(const struct pool *pool, const struct user_groups *groups,
                                  const struct grid *grid)
{
    struct peak_record *results = allocate(pool->ports.count, sizeof *results);
    if (!pool_fails_over(pool))
        return results;
    struct card_losses losses = {.pool = pool,
                                 .grid = grid,
                                 .groups = groups,
                                 .survivors =
                                     allocate(pool->ports.count, sizeof *losses.survivors)};
    find_causes(&losses);
    for (size_t i = 0; i < groups->groups.count; i++)
        cover_survivors(&losses, &groups->groups.items[i]);
    for (size_t port = 0; port < pool->ports.count; port++)
        prepare_survivor(&losses, port);
    while (losses.causes.count > 1 && day_part_next(&losses.part, grid)) {
        make_room(&losses);
        for (size_t port = 0; port < pool->ports.count; port++)
            weigh_slots(&losses, port);
        for (losses.channel = 0; losses.channel < pool_channels(pool); losses.channel++)
            lose_each_card(&losses, results);
    }
    card_losses_free(&losses);
    return results;
}

void failover_free(struct peak_record *peaks, size_t port_count)
{
    for (size_t i = 0; i < port_count; i++)
        peak_record_free(&peaks[i]);
    free(peaks);
}
