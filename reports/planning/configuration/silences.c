#include "reports/planning/configuration/silences.h"

/* Of the rows, in the last weeks of a system's data. */
static double last_load(const struct port_user *rows, const struct pool *pool,
                        const struct system *system, const struct grid *grid)
{
    int64_t end = coverage_extent(&system->covered).end;
    size_t first = grid_find(grid, end - RECENT_TIME), last = grid_find(grid, end - 1) + 1;
    if (pool->is_by_time)
        return series_sum(&rows->series[LOAD_BUSY_SECONDS], first, last);
    return series_sum(&rows->series[LOAD_BYTES_IN], first, last) +
           series_sum(&rows->series[LOAD_BYTES_OUT], first, last);
}

static double share_of_pool(const struct configuration *configuration, size_t pool,
                            const struct system *system, const struct grid *grid,
                            const port_use_list *uses)
{
    double own = 0, all = 0;
    for (const struct port_use *use = uses->items; use != ARRAY_END(*uses); use++) {
        if (configuration->addresses.items[use->port].pool != pool)
            continue;
        double load = last_load(use->rows, &configuration->pools.items[pool], system, grid);
        own += use->is_silent && use->user->system == system ? load : 0;
        all += load;
    }
    return all > 0 ? own / all : 0;
}

static bool has_silence(const struct configuration *configuration, const struct port_summary *port,
                        const struct system *system)
{
    for (size_t i = 0; i < configuration->silences.count; i++)
        if (configuration->silences.items[i].port == port &&
            configuration->silences.items[i].system == system)
            return true;
    return false;
}

void silences_find(struct configuration *configuration, const struct ports *ports,
                   const port_use_list *uses)
{
    for (size_t i = 0; i < uses->count; i++) {
        const struct system *system = uses->items[i].user->system;
        struct port_address address = configuration->addresses.items[uses->items[i].port];
        const struct port_summary *port = configuration_port(configuration, address)->measured;
        if (!uses->items[i].is_silent || has_silence(configuration, port, system))
            continue;
        double share = share_of_pool(configuration, address.pool, system, &ports->grid, uses);
        APPEND(configuration->silences, ((struct silence){port, system, share}));
    }
}
