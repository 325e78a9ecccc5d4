#include "reports/planning/demand.h"

#include "reports/measured/port_load.h"
#include "reports/planning/copies.h"
#include "reports/planning/epochs.h"

/* What lays one user's load for one service on the ports of one pool. */
struct placer {
    const struct ports *ports;
    const struct configuration *configuration;
    struct demand *all;
    blank_list blanks; /* of the user's system */

    struct tenure_group group;
    struct epoch epoch;
    const struct pool *pool;
    struct pool_demand *demand;
};

static struct port_address address_of(const struct placer *placer, const struct tenure *tenure)
{
    return placer->configuration->addresses.items[tenure->port];
}

static void choose_pool(struct placer *placer, size_t pool)
{
    placer->pool = &placer->configuration->pools.items[pool];
    placer->demand = &placer->all->pools.items[pool];
}

static struct load load_of(const struct placer *placer, const struct tenure *tenure, size_t first)
{
    size_t kind = placer->pool->is_by_time ? LOAD_BUSY_SECONDS : LOAD_BYTES_IN;
    return (struct load){&tenure->rows->series[kind], first};
}

static bool add_flow(struct pool_demand *demand, struct flow flow, size_t port, size_t heirs)
{
    flow.port = port;
    for (size_t channel = 0; channel < MOST_CHANNELS; channel++)
        flow.shares[channel] /= (double)heirs;
    return ARRAY_PUSH(demand->flows, flow);
}

static bool is_heir(const struct placer *placer, const struct tenure *tenure, bool has_gained)
{
    return !tenure->has_left && (!has_gained || !epoch_has(placer->epoch, tenure));
}

/* The load of a port that the user has left goes evenly to those it gained, or else to the rest. */
static bool place(struct placer *placer, const struct tenure *tenure, struct flow flow)
{
    const struct tenure *others = placer->group.items;
    if (!tenure->has_left)
        return add_flow(placer->demand, flow, address_of(placer, tenure).port, 1);
    size_t gained = 0, kept = 0;
    for (size_t i = 0; i < placer->group.count; i++) {
        gained += is_heir(placer, &others[i], true);
        kept += is_heir(placer, &others[i], false);
    }
    for (size_t i = 0; i < placer->group.count; i++)
        if (is_heir(placer, &others[i], gained > 0) &&
            !add_flow(placer->demand, flow, address_of(placer, &others[i]).port,
                      gained > 0 ? gained : kept))
            return false;
    return true;
}

static bool copy_for_user(struct placer *placer, struct load load, int64_t until, struct load *copy)
{
    const struct port *lone_port = placer->pool->service.lone_port;
    struct copying copying = {&placer->blanks,
                              {placer->epoch.first_row, until},
                              lone_port ? &lone_port->link_covered : NULL};
    return copies_make(copy, load, copying, placer->pool, placer->demand, &placer->ports->grid);
}

static bool place_with_copy(struct placer *placer, const struct tenure *tenure, struct flow flow,
                            struct load copy)
{
    if (!place(placer, tenure, flow))
        return false;
    flow.kind = FLOW_COPIED;
    flow.load = copy;
    return !copy.channels || place(placer, tenure, flow);
}

/* The user's total in the slots before `end`. */
static struct load add_up_past(struct placer *placer, size_t end)
{
    const struct grid *grid = &placer->ports->grid;
    size_t first = grid_find(grid, placer->epoch.first_row), last = pool_channels(placer->pool) - 1;
    struct series *total = demand_new_load(placer->demand, placer->pool, first, end);
    coverage covered = {0};
    bool is_done = total != NULL;
    for (size_t i = 0; is_done && i < placer->group.count; i++) {
        struct load load = load_of(placer, &placer->group.items[i], 0);
        for (size_t channel = 0; channel <= last; channel++)
            series_add_to(&load.channels[channel], first, end, 1, total[channel].amounts.items);
        is_done = coverage_merge(&covered, load_coverage(load, placer->pool));
    }
    struct time_span past = {INT64_MIN, grid->slots.items[end - 1].end};
    is_done = is_done && coverage_add_part(&total[last].covered, &covered, past, 0);
    free(covered.items);
    return (struct load){is_done ? total : NULL, 0};
}

/* The sum of each channel of a tenure over the epoch. */
static void weigh(const struct placer *placer, const struct tenure *tenure, size_t first,
                  double *sums)
{
    size_t end = grid_find(&placer->ports->grid, placer->epoch.span.end);
    for (size_t channel = 0; channel < pool_channels(placer->pool); channel++)
        sums[channel] += series_sum(&load_of(placer, tenure, 0).channels[channel], first, end);
}

/* Before the epoch, the user's total is split over its ports as it was in the epoch. */
static bool place_past(struct placer *placer, size_t end)
{
    const struct tenure *tenures = placer->group.items;
    struct load total = add_up_past(placer, end), copy;
    double all[MOST_CHANNELS] = {0}, members = 0;
    for (size_t i = 0; i < placer->group.count; i++) {
        if (epoch_has(placer->epoch, &tenures[i])) {
            weigh(placer, &tenures[i], end, all);
            members++;
        }
    }
    bool is_done = total.channels && copy_for_user(placer, total, INT64_MAX, &copy);
    for (size_t i = 0; is_done && i < placer->group.count; i++) {
        if (!epoch_has(placer->epoch, &tenures[i]))
            continue;
        struct flow flow = {.user = tenures[i].user, .load = total};
        weigh(placer, &tenures[i], end, flow.shares);
        for (size_t channel = 0; channel < MOST_CHANNELS; channel++)
            flow.shares[channel] =
                all[channel] > 0 ? flow.shares[channel] / all[channel] : 1 / members;
        is_done = place_with_copy(placer, &tenures[i], flow, copy);
    }
    return is_done;
}

static bool place_present_user(struct placer *placer, const struct tenure *present)
{
    const struct grid *grid = &placer->ports->grid;
    choose_pool(placer, address_of(placer, present).pool);
    /* The slot in which the ports changed counts as past. */
    size_t first = placer->epoch.is_first ? 0 : grid_find(grid, placer->epoch.span.start - 1) + 1;
    first = MINIMUM(first, grid->slots.count);
    bool is_done = first == 0 || place_past(placer, first);
    for (size_t i = 0; is_done && i < placer->group.count; i++) {
        const struct tenure *tenure = &placer->group.items[i];
        struct flow flow = {tenure->user, FLOW_MEASURED, 0, load_of(placer, tenure, first), {1, 1}};
        struct load copy;
        is_done = copy_for_user(placer, flow.load, INT64_MAX, &copy) &&
                  place_with_copy(placer, tenure, flow, copy);
    }
    return is_done;
}

/* Whether another user came to the pool while `user` was there, or just after. */
static bool has_successor(const struct pool *pool, const struct user *user)
{
    for (size_t port = 0; port < pool->ports.count; port++) {
        const struct planned_port *own = &pool->ports.items[port];
        for (size_t i = 0; !port_is_retired(own) && i < own->connections.count; i++) {
            int64_t arrival = own->connections.items[i].user->life.start;
            if (arrival > user->life.start + DAY && arrival <= user->life.end + WEEK)
                return true;
        }
    }
    return false;
}

/*
 * What a user that is gone had on a retired port goes to the rest of the pool, for the trend: a
 * successor's load is no growth. Without one, a retired port has no bearing on the others.
 */
static bool place_former(struct placer *placer, size_t own, struct flow flow)
{
    const struct planned_port *ports = placer->pool->ports.items;
    if (!port_is_retired(&ports[own]))
        return add_flow(placer->demand, flow, own, 1);
    if (!has_successor(placer->pool, flow.user))
        return true;
    size_t heirs = 0;
    flow.kind = FLOW_FORMER;
    for (size_t port = 0; port < placer->pool->ports.count; port++)
        heirs += !port_is_retired(&ports[port]);
    for (size_t port = 0; port < placer->pool->ports.count; port++)
        if (!port_is_retired(&ports[port]) && !add_flow(placer->demand, flow, port, heirs))
            return false;
    return true;
}

/* One that lived for only days is one of many, so its load stays as demand. */
static bool place_departed_user(struct placer *placer)
{
    for (size_t i = 0; i < placer->group.count; i++) {
        const struct tenure *tenure = &placer->group.items[i];
        struct port_address address = address_of(placer, tenure);
        choose_pool(placer, address.pool);
        bool stays = user_is_short_lived(tenure->user);
        struct flow flow = {tenure->user,
                            stays ? FLOW_MEASURED : FLOW_FORMER,
                            0,
                            load_of(placer, tenure, 0),
                            {1, 1}};
        if (!place_former(placer, address.port, flow) ||
            (!stays && (!copy_for_user(placer, flow.load, tenure->span.end, &flow.load) ||
                        (flow.load.channels && !place_former(placer, address.port, flow)))))
            return false;
    }
    return true;
}

static bool place_group(struct placer *placer)
{
    placer->epoch = epoch_find(placer->group, placer->ports->grid.settings);
    for (size_t i = 0; i < placer->group.count; i++)
        if (!placer->group.items[i].has_left)
            return place_present_user(placer, &placer->group.items[i]);
    return place_departed_user(placer);
}

/* A zHyperLink's machine-wide time, less that of the users that are seen. */
static bool add_unseen_load(const struct pool *pool, struct pool_demand *demand,
                            const struct grid *grid)
{
    const struct port *port = pool->service.lone_port;
    struct series *unseen = demand_new_load(demand, pool, 0, grid->slots.count);
    struct port_load load = {0};
    blank_list blanks = {0};
    bool is_done = unseen && port_load_make(&load, port, grid) &&
                   coverage_merge(&unseen->covered, &port->link_covered) &&
                   coverage_merge(&unseen->covered, &load.sums[LOAD_BUSY_SECONDS].covered);
    for (size_t i = 0; is_done && i < grid->slots.count; i++) {
        const struct slot *slot = &grid->slots.items[i];
        if (load.utilization[i].seconds > 0)
            unseen->amounts.items[i] =
                load.utilization[i].value / 100 *
                    coverage_seconds(&unseen->covered, slot->start, slot->end) -
                load.sums[LOAD_BUSY_SECONDS].amounts.items[i];
    }
    struct flow flow = {.load = {unseen, 0}, .shares = {1, 1}}, copy = flow;
    copy.kind = FLOW_COPIED;
    is_done = is_done && ARRAY_PUSH(demand->flows, flow) &&
              blanks_find(&blanks, &unseen->covered, grid) &&
              copies_make(&copy.load, flow.load, (struct copying){&blanks, ALL_TIME, NULL}, pool,
                          demand, grid) &&
              (!copy.load.channels || ARRAY_PUSH(demand->flows, copy));
    free(blanks.items);
    port_load_free(&load);
    return is_done;
}

bool demand_make(struct demand *demand, const struct ports *ports, const tenure_list *tenures,
                 const struct configuration *configuration)
{
    *demand = (struct demand){0};
    bool is_done = ARRAY_RESERVE(demand->pools, configuration->pools.count);
    demand->pools.count = is_done ? configuration->pools.count : 0;
    struct placer placer = {.ports = ports, .configuration = configuration, .all = demand};
    const struct system *system = NULL;
    for (size_t first = 0; is_done && first < tenures->count; first += placer.group.count) {
        placer.group = tenure_group_at(tenures, first);
        if (placer.group.items->user->system != system) {
            system = placer.group.items->user->system;
            placer.blanks.count = 0;
            is_done = blanks_find(&placer.blanks, &system->covered, &ports->grid);
        }
        is_done = is_done && place_group(&placer);
    }
    free(placer.blanks.items);
    for (size_t i = 0; is_done && i < demand->pools.count; i++) {
        const struct pool *pool = &configuration->pools.items[i];
        const struct port *port = pool->service.lone_port;
        if (port && pool->is_by_time && port->link_covered.count > 0)
            is_done = add_unseen_load(pool, &demand->pools.items[i], &ports->grid);
    }
    return is_done;
}

void demand_free(struct demand *demand)
{
    for (size_t i = 0; i < demand->pools.count; i++)
        pool_demand_free(&demand->pools.items[i]);
    free(demand->pools.items);
}
