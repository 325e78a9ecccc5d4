#include "reports/planning/demand/demand.h"

#include "reports/measured/port_load.h"
#include "reports/planning/configuration/stable_periods.h"
#include "reports/planning/demand/copies.h"

/* What lays one user's load for one service on the ports of one pool. */
struct placing {
    const struct ports *ports;
    const struct configuration *configuration;
    struct demand *all;

    struct use_group group;
    struct stable_period period;
    const struct pool *pool;
    struct pool_demand *demand;
};

static struct port_address address_of(const struct placing *placing, const struct port_use *use)
{
    return placing->configuration->addresses.items[use->port];
}

static void choose_pool(struct placing *placing, size_t pool)
{
    placing->pool = &placing->configuration->pools.items[pool];
    placing->demand = &placing->all->pools.items[pool];
}

static struct load load_of(const struct placing *placing, const struct port_use *use, size_t first)
{
    size_t kind = placing->pool->is_by_time ? LOAD_BUSY_SECONDS : LOAD_BYTES_IN;
    return (struct load){&use->rows->series[kind], first};
}

static struct flow flow_of(const struct placing *placing, struct load load,
                           const coverage *unmeasured)
{
    bool seldom_runs = placing->group.items->user->system->fate == SYSTEM_SELDOM_RUNS;
    return (struct flow){.user = placing->group.items->user,
                         .load = load,
                         .shares = {1, 1},
                         .life = {placing->period.first_row, seldom_runs ? INT64_MIN : INT64_MAX},
                         .unmeasured = unmeasured->count > 0 ? unmeasured : NULL};
}

static void add_flow(struct pool_demand *demand, struct flow flow, size_t port, size_t parts)
{
    flow.port = port;
    for (size_t channel = 0; channel < MOST_CHANNELS; channel++)
        flow.shares[channel] /= (double)parts;
    APPEND(demand->flows, flow);
}

static bool takes_over(const struct placing *placing, const struct port_use *use, bool has_gained)
{
    return !use->has_left && (!has_gained || !stable_period_has(placing->period, use));
}

/* The load of a port that the user has left goes evenly to those it gained, or else to the rest. */
static void place(struct placing *placing, const struct port_use *use, struct flow flow)
{
    const struct port_use *others = placing->group.items;
    if (!use->has_left) {
        add_flow(placing->demand, flow, address_of(placing, use).port, 1);
        return;
    }
    size_t gained = 0, kept = 0;
    for (size_t i = 0; i < placing->group.count; i++) {
        gained += takes_over(placing, &others[i], true);
        kept += takes_over(placing, &others[i], false);
    }
    for (size_t i = 0; i < placing->group.count; i++)
        if (takes_over(placing, &others[i], gained > 0))
            add_flow(placing->demand, flow, address_of(placing, &others[i]).port,
                     gained > 0 ? gained : kept);
}

/* The user's total in the slots before `end`. */
static struct load add_up_past(struct placing *placing, size_t end)
{
    const struct grid *grid = &placing->ports->grid;
    size_t first = grid_find(grid, placing->period.first_row),
           last = pool_channels(placing->pool) - 1;
    struct series *total = demand_new_load(placing->demand, placing->pool, first, end);
    coverage covered = {0};

    for (size_t i = 0; i < placing->group.count; i++) {
        struct load load = load_of(placing, &placing->group.items[i], 0);
        for (size_t channel = 0; channel <= last; channel++)
            series_add_to(&load.channels[channel], first, end, 1, total[channel].amounts.items);
        coverage_merge(&covered, load_coverage(load, placing->pool));
    }
    struct time_span past = {INT64_MIN, grid->slots.items[end - 1].end};
    coverage_add_part(&total[last].covered, &covered, past, 0);
    free(covered.items);
    return (struct load){total, 0};
}

/* The sum of each channel of a use over the stable period. */
static void weigh(const struct placing *placing, const struct port_use *use, size_t first,
                  double *sums)
{
    size_t end = grid_find(&placing->ports->grid, placing->period.span.end);
    for (size_t channel = 0; channel < pool_channels(placing->pool); channel++)
        sums[channel] += series_sum(&load_of(placing, use, 0).channels[channel], first, end);
}

/* The user's load before the stable period is divided among its ports in that period's shares. */
static void place_past(struct placing *placing, size_t end)
{
    const struct port_use *uses = placing->group.items;
    struct load total = add_up_past(placing, end);
    double all[MOST_CHANNELS] = {0}, members = 0;
    for (size_t i = 0; i < placing->group.count; i++) {
        if (stable_period_has(placing->period, &uses[i])) {
            weigh(placing, &uses[i], end, all);
            members++;
        }
    }

    for (size_t i = 0; i < placing->group.count; i++) {
        if (!stable_period_has(placing->period, &uses[i]))
            continue;
        struct flow flow = flow_of(placing, total, &uses->user->unmeasured);
        double own[MOST_CHANNELS] = {0};
        weigh(placing, &uses[i], end, own);
        for (size_t channel = 0; channel < MOST_CHANNELS; channel++)
            flow.shares[channel] = all[channel] > 0 ? own[channel] / all[channel] : 1 / members;
        place(placing, &uses[i], flow);
    }
}

static void place_present_user(struct placing *placing, const struct port_use *present)
{
    const struct grid *grid = &placing->ports->grid;
    choose_pool(placing, address_of(placing, present).pool);
    /* The slot in which the ports changed counts as past. */
    size_t first =
        placing->period.is_first ? 0 : grid_find(grid, placing->period.span.start - 1) + 1;
    first = MINIMUM(first, grid->slots.count);
    if (first > 0)
        place_past(placing, first);
    for (size_t i = 0; i < placing->group.count; i++) {
        const struct port_use *use = &placing->group.items[i];
        place(placing, use, flow_of(placing, load_of(placing, use, first), &use->rows->unmeasured));
    }
}

/* Whether another user came to the pool while `user` was there, or just after. */
static bool has_successor(const struct pool *pool, const struct user *user)
{
    for (size_t port = 0; port < pool->ports.count; port++) {
        const struct planned_port *own = &pool->ports.items[port];
        for (size_t i = 0; !port_is_retired(own) && i < own->connections.count; i++) {
            int64_t arrival = own->connections.items[i].user->life.start;
            if (arrival > user->life.start + TIME_TO_MOVE &&
                arrival <= user->life.end + LONGEST_REST)
                return true;
        }
    }
    return false;
}

/*
 * What a user that is gone had on a retired port goes to the rest of the pool, for the trend: a
 * successor's load is no growth. Without one, a retired port has no bearing on the others.
 */
static void place_former(struct placing *placing, size_t own, struct flow flow)
{
    const struct planned_port *ports = placing->pool->ports.items;
    if (!port_is_retired(&ports[own])) {
        add_flow(placing->demand, flow, own, 1);
        return;
    }
    if (!has_successor(placing->pool, flow.user))
        return;
    size_t parts = 0;
    flow.kind = FLOW_FORMER;
    for (size_t port = 0; port < placing->pool->ports.count; port++)
        parts += !port_is_retired(&ports[port]);
    for (size_t port = 0; port < placing->pool->ports.count; port++)
        if (!port_is_retired(&ports[port]))
            add_flow(placing->demand, flow, port, parts);
}

/* One that lived for only days is one of many. Its load stays as demand, and needs no copies. */
static void place_departed_user(struct placing *placing)
{
    for (size_t i = 0; i < placing->group.count; i++) {
        const struct port_use *use = &placing->group.items[i];
        struct port_address address = address_of(placing, use);
        choose_pool(placing, address.pool);
        struct flow flow = flow_of(placing, load_of(placing, use, 0), &use->rows->unmeasured);
        if (user_is_short_lived(use->user) && use->user->system->fate != SYSTEM_RETIRED) {
            flow.life.end = INT64_MIN;
        } else {
            flow.kind = FLOW_FORMER;
            flow.life.end = MINIMUM(flow.life.end, use->span.end);
        }
        place_former(placing, address.port, flow);
    }
}

static void place_group(struct placing *placing)
{
    placing->period = stable_period_find(placing->group, placing->ports->grid.settings);
    for (size_t i = 0; i < placing->group.count; i++) {
        if (!placing->group.items[i].has_left) {
            place_present_user(placing, &placing->group.items[i]);
            return;
        }
    }
    place_departed_user(placing);
}

/* A zHyperLink's machine-wide time, less that of the users that are seen. */
static void add_unseen_load(const struct pool *pool, struct pool_demand *demand,
                            const struct grid *grid)
{
    const struct port *port = pool->service.lone_port;
    struct series *unseen = demand_new_load(demand, pool, 0, grid->slots.count);
    struct port_load load = {0};

    port_load_make(&load, port, grid);
    coverage_merge(&unseen->covered, &port->link_covered);
    coverage_merge(&unseen->covered, &load.sums[LOAD_BUSY_SECONDS].covered);
    for (size_t i = 0; i < grid->slots.count; i++) {
        const struct slot *slot = &grid->slots.items[i];
        if (load.utilization[i].seconds > 0)
            unseen->amounts.items[i] =
                load.utilization[i].value / 100 *
                    coverage_seconds(&unseen->covered, slot->start, slot->end) -
                load.sums[LOAD_BUSY_SECONDS].amounts.items[i];
    }
    APPEND(demand->flows, ((struct flow){.load = {unseen, 0}, .shares = {1, 1}, .life = ALL_TIME}));
    port_load_free(&load);
}

void demand_make(struct demand *demand, const struct ports *ports, const port_use_list *uses,
                 const struct configuration *configuration)
{
    *demand = (struct demand){0};
    RESERVE(demand->pools, configuration->pools.count);
    demand->pools.count = configuration->pools.count;
    struct placing placing = {.ports = ports, .configuration = configuration, .all = demand};
    for (size_t first = 0; first < uses->count; first += placing.group.count) {
        placing.group = use_group_at(uses, first);
        place_group(&placing);
    }
    for (size_t i = 0; i < demand->pools.count; i++) {
        const struct pool *pool = &configuration->pools.items[i];
        const struct port *port = pool->service.lone_port;
        if (port && pool->is_by_time && port->link_covered.count > 0)
            add_unseen_load(pool, &demand->pools.items[i], &ports->grid);
        copies_add(&demand->pools.items[i], pool, &ports->grid);
    }
}

void demand_add_schedules(struct demand *demand)
{
    struct entry {
        const struct user *user;
        const struct schedule *schedule;
    };
    struct map users = MAP_OF(void *, struct entry);
    for (size_t pool = 0; pool < demand->pools.count; pool++) {
        const flow_list *flows = &demand->pools.items[pool].flows;
        for (struct flow *flow = flows->items; flow != ARRAY_END(*flows); flow++) {
            struct entry *entry = map_entry(&users, &flow->user);
            if (!entry->schedule)
                entry->schedule = schedules_add(&demand->schedules, flow->user, 0);
            flow->schedule = entry->schedule;
        }
    }
    map_clear(&users, NULL);
}

void demand_free(struct demand *demand)
{
    for (size_t i = 0; i < demand->pools.count; i++)
        pool_demand_free(&demand->pools.items[i]);
    free(demand->pools.items);
    schedules_free(&demand->schedules);
}
