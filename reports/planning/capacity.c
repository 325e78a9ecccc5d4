/* Gathering each port's load from the samples, and judging it. */
#include "reports/planning/capacity.h"

#include "mapping/model/figures.h"

const char *const port_status_names[] = {"over", "watch", "ok", "unknown", NULL};

void capacity_init(struct capacity *capacity, const struct grid *grid)
{
    *capacity = (struct capacity){
        .grid = grid,
        .members = grouping_make(PARTS_OF_PORT | PARTS_OF_FUNCTION | PART_OWNER,
                                 sizeof(struct port_member)),
        .systems = grouping_make(PARTS_OF_PORT | PARTS_OF_SYSTEM, sizeof(struct port_system)),
        .ports = grouping_make(PARTS_OF_PORT, sizeof(struct port)),
    };
}

static double share_in_shift(const struct grid *grid, const struct spread *spread)
{
    double share = 0;
    for (size_t slot = spread->first; slot <= spread->last; slot++)
        share += grid->slots.items[slot].is_in_shift
                     ? spread_share(spread, &grid->slots.items[slot])
                     : 0;
    return share;
}

bool capacity_add(struct capacity *capacity, const struct spread *spread)
{
    const struct sample *sample = spread->sample;
    struct port_member *member = grouping_obtain(&capacity->members, sample->description);
    if (member && !member->system)
        member->system = grouping_obtain(&capacity->systems, sample->description);
    if (!member || !member->system)
        return false;
    member->latest = sample->description;
    member->latest_start = sample->start;

    double work_seconds = sample_work_seconds(sample),
           share = share_in_shift(capacity->grid, spread);
    const double amounts[LOAD_KINDS] = {
        [LOAD_BYTES_IN] = sample_real(sample, COUNT_BYTES_IN),
        [LOAD_BYTES_OUT] = sample_real(sample, COUNT_BYTES_OUT),
        [LOAD_WORK_UNITS] = sample_real(sample, COUNT_WORK_UNITS),
        [LOAD_BUSY_SECONDS] =
            isnan(work_seconds) ? sample_real(sample, COUNT_BUSY_US) / 1e6 : work_seconds,
    };
    for (size_t kind = 0; kind < LOAD_KINDS; kind++) {
        member->totals[kind] += isnan(amounts[kind]) ? 0 : amounts[kind] * share;
        if (!series_add(&member->system->series[kind], capacity->grid, spread, amounts[kind]))
            return false;
    }
    return series_add(&member->link_busy_seconds, capacity->grid, spread,
                      sample_real(sample, COUNT_LINK_BUSY_US) / 1e6) &&
           coverage_add(&member->system->covered, spread->start, spread->end);
}

static bool merge_loads(struct series *series, coverage *covered, const struct port_system *system)
{
    for (size_t kind = 0; kind < LOAD_KINDS; kind++)
        if (!series_merge(&series[kind], &system->series[kind]))
            return false;
    return coverage_merge(covered, &system->covered);
}

/* A system that has functions both with and without the port number becomes one. */
static bool add_system(struct port *port, struct port_system *system)
{
    if (!merge_loads(port->series, &port->covered, system))
        return false;
    system->key = description_key(&system->key, PARTS_OF_SYSTEM);
    for (size_t i = 0; i < port->systems.count; i++) {
        struct port_system *same = port->systems.items[i];
        if (description_compare(&same->key, &system->key) == 0)
            return merge_loads(same->series, &same->covered, system);
    }
    return ARRAY_PUSH(port->systems, system);
}

static struct port *port_of(struct capacity *capacity, const struct port_census *census,
                            const struct description *description)
{
    struct description key = port_census_key(census, description);
    return map_obtain(&capacity->ports.groups, &key);
}

static bool assemble_ports(struct capacity *capacity)
{
    struct port_census census;
    bool is_done = port_census_take(&census, &capacity->systems);
    grouping_sort(&capacity->systems);
    grouping_sort(&capacity->members);
    for (size_t i = 0; is_done && i < grouping_count(&capacity->systems); i++) {
        struct port_system *system = grouping_at(&capacity->systems, i);
        struct port *port = port_of(capacity, &census, &system->key);
        is_done = port && add_system(port, system);
    }
    for (size_t i = 0; is_done && i < grouping_count(&capacity->members); i++) {
        struct port_member *member = grouping_at(&capacity->members, i);
        struct port *port = port_of(capacity, &census, &member->key);
        is_done = port && ARRAY_PUSH(port->members, member);
    }
    port_census_free(&census);
    grouping_sort(&capacity->ports);
    return is_done;
}

static enum port_status judge(const struct port *port, double threshold)
{
    if (!port_has_utilization(port))
        return PORT_UNKNOWN;
    if (port->recent_pct >= threshold)
        return PORT_OVER;
    return port_fills_soon(port) || port->figures.peak >= threshold ||
                   port->failover_peak_pct >= threshold
               ? PORT_WATCH
               : PORT_OK;
}

bool capacity_finish(struct capacity *capacity)
{
    const struct grid *grid = capacity->grid;
    bool is_done = assemble_ports(capacity);
    for (size_t i = 0; is_done && i < grouping_count(&capacity->ports); i++) {
        struct port *port = grouping_at(&capacity->ports, i);
        is_done = port_measure(port, grid) && port_find_users(port, grid) &&
                  forecast_make(&port->forecast, port->utilization, grid, &port->covered);
    }
    is_done = is_done && ports_fail_over(&capacity->ports, grid);
    for (size_t i = 0; is_done && i < grouping_count(&capacity->ports); i++) {
        struct port *port = grouping_at(&capacity->ports, i);
        port->status = judge(port, grid->settings->threshold_pct);
    }
    return is_done;
}

static void free_loads(struct series *series, coverage *covered)
{
    for (size_t kind = 0; kind < LOAD_KINDS; kind++)
        series_free(&series[kind]);
    free(covered->items);
}

static void release_member(void *group)
{
    series_free(&((struct port_member *)group)->link_busy_seconds);
}

static void release_system(void *group)
{
    struct port_system *system = group;
    free_loads(system->series, &system->covered);
}

static void release_port(void *group)
{
    struct port *port = group;
    free_loads(port->series, &port->covered);
    free(port->systems.items);
    free(port->members.items);
    free(port->owners.items);
    free(port->stranded.items);
    free(port->throughput);
    free(port->utilization);
    free(port->forecast.weeks.items);
}

void capacity_free(struct capacity *capacity)
{
    grouping_free(&capacity->members, release_member);
    grouping_free(&capacity->systems, release_system);
    grouping_free(&capacity->ports, release_port);
}
