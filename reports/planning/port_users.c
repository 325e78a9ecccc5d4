/* Who uses a port, how much of it, and whether all of them supplied data. */
#include "reports/planning/capacity.h"

static bool count_functions(struct port *port)
{
    struct grouping functions = grouping_make(PARTS_OF_FUNCTION, sizeof(struct description));
    bool is_done = true;
    for (size_t i = 0; is_done && i < port->members.count; i++)
        is_done = grouping_obtain(&functions, &port->members.items[i]->key);
    port->function_count = grouping_count(&functions);
    grouping_free(&functions, NULL);
    return is_done;
}

static void find_driver(struct port *port, const struct grid *grid, int64_t since)
{
    const struct point *profile = port_has_utilization(port) ? port->utilization : port->throughput;
    for (size_t i = 0; i < port->systems.count; i++) {
        struct port_system *system = port->systems.items[i];
        double own = 0, all = 0;
        for (size_t slot = grid_find(grid, since); slot < grid->slots.count; slot++) {
            own += profile[slot].seconds > 0
                       ? port_system_load(port, system, slot) * profile[slot].seconds
                       : 0;
            all += profile[slot].value * profile[slot].seconds;
        }
        system->share_pct = all > 0 ? 100 * own / all : NAN;
        if (system->share_pct > (port->driver ? port->driver->share_pct : 0))
            port->driver = system;
    }
}

/* Of bytes if every system measures them, or else of work units. */
static double zvm_share(const struct port *port)
{
    bool all_have_bytes = true, all_have_work = true;
    for (size_t i = 0; i < port->systems.count; i++) {
        all_have_bytes &= !series_is_empty(&port->systems.items[i]->series[LOAD_BYTES_OUT]);
        all_have_work &= !series_is_empty(&port->systems.items[i]->series[LOAD_WORK_UNITS]);
    }
    double sums[PLATFORM_COUNT] = {0};
    for (size_t i = 0; i < port->members.count; i++) {
        const struct port_member *member = port->members.items[i];
        sums[member->key.platform] +=
            all_have_bytes ? member->totals[LOAD_BYTES_IN] + member->totals[LOAD_BYTES_OUT]
                           : member->totals[LOAD_WORK_UNITS];
    }
    return all_have_bytes || all_have_work
               ? 100 * sums[PLATFORM_ZVM] / (sums[PLATFORM_ZOS] + sums[PLATFORM_ZVM])
               : NAN;
}

static int compare_owners(const void *left, const void *right)
{
    const struct port_owner *first = left, *second = right;
    int order = ORDER_OF(second->share_pct, first->share_pct);
    return order ? order : description_compare(&first->key, &second->key);
}

static bool rank_owners(struct port *port)
{
    struct grouping owners = grouping_make(PARTS_OF_SYSTEM | PART_OWNER, sizeof(struct port_owner));
    bool by_time = port_has_utilization(port) && !port_is_ethernet(port), is_done = true;
    double all = 0;
    for (size_t i = 0; is_done && i < port->members.count; i++) {
        const struct port_member *member = port->members.items[i];
        struct port_owner *owner = grouping_obtain(&owners, &member->key);
        double bytes = member->totals[LOAD_BYTES_IN] + member->totals[LOAD_BYTES_OUT];
        if ((is_done = owner != NULL)) {
            owner->bytes += series_is_empty(&member->system->series[LOAD_BYTES_OUT]) ? NAN : bytes;
            owner->busy_seconds += member->totals[LOAD_BUSY_SECONDS];
        }
        all += by_time ? member->totals[LOAD_BUSY_SECONDS] : bytes;
    }
    for (size_t i = 0; is_done && i < grouping_count(&owners); i++) {
        struct port_owner *owner = grouping_at(&owners, i);
        owner->share_pct = 100 * (by_time ? owner->busy_seconds : owner->bytes) / all;
        is_done = isnan(owner->share_pct) || ARRAY_PUSH(port->owners, *owner);
    }
    ARRAY_SORT(port->owners, compare_owners);
    grouping_free(&owners, NULL);
    return is_done;
}

/* A slot's value counts the systems that are absent from it. */
static bool measure_coverage(struct port *port, const struct grid *grid)
{
    struct point *all = profile_create(grid), *own = profile_create(grid);
    bool is_done = all && own;
    size_t most_absences = 0, slots = 0, complete = 0;
    if (is_done)
        profile_cover(all, grid, &port->covered);
    for (size_t i = 0; is_done && i < port->systems.count; i++) {
        size_t absences = 0;
        profile_cover(own, grid, &port->systems.items[i]->covered);
        for (size_t slot = 0; slot < grid->slots.count; slot++) {
            bool is_absent = all[slot].seconds > 0 && own[slot].seconds <= 0;
            all[slot].value += is_absent;
            absences += is_absent;
        }
        port->most_absent = absences > most_absences ? port->systems.items[i] : port->most_absent;
        most_absences = MAXIMUM(most_absences, absences);
    }
    for (size_t slot = 0; is_done && slot < grid->slots.count; slot++) {
        slots += all[slot].seconds > 0;
        complete += all[slot].seconds > 0 && all[slot].value == 0;
    }
    port->coverage_pct = slots ? 100 * (double)complete / (double)slots : NAN;
    free(all);
    free(own);
    return is_done;
}

bool port_find_users(struct port *port, const struct grid *grid)
{
    port->zvm_share_pct = zvm_share(port);
    find_driver(port, grid, coverage_extent(&port->covered).end - RECENT_TIME);
    return count_functions(port) && rank_owners(port) && measure_coverage(port, grid);
}
