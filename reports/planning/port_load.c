/* What one port is, and how full it is in each slot. */
#include "reports/planning/capacity.h"

#include "core/text.h"

/* The speed in a name such as `25GbE RoCE Express2`, or NaN. */
static double speed_in_name(const char *name)
{
    for (const char *at = name; *at; at++) {
        if (at > name && (is_digit(at[-1]) || at[-1] == '.'))
            continue;
        if ((text_starts_with(at, "10") || text_starts_with(at, "25")) &&
            text_starts_with(at + 2 + (at[2] == ' '), "GbE"))
            return *at == '1' ? 10 : 25;
    }
    return NAN;
}

static int compare_latest(const void *left, const void *right)
{
    const struct port_member *first = *(void *const *)left, *second = *(void *const *)right;
    int order = ORDER_OF(first->latest_start, second->latest_start);
    return order ? order : description_compare(&second->key, &first->key);
}

/* Cards get replaced, so where functions disagree the latest has the say. */
static void identify(struct port *port, struct site *site)
{
    enum { ROCE_EXPRESS = 0x02, ROCE_EXPRESS_GBPS = 10 };
    double by_name = NAN, by_type = NAN;
    port->type = FUNCTION_OTHER;
    ARRAY_SORT(port->members, compare_latest);
    for (size_t i = 0; i < port->members.count; i++) {
        const struct description *latest = port->members.items[i]->latest;
        port->type = latest->type == FUNCTION_OTHER ? port->type : latest->type;
        port->pnet_id = latest->pnet_id[0] ? latest->pnet_id : port->pnet_id;
        double named = speed_in_name(latest->device_name);
        by_name = isnan(named) ? by_name : named;
        by_type = latest->type_code == ROCE_EXPRESS ? ROCE_EXPRESS_GBPS : by_type;
    }
    port->site = site ? site_adapter(site, &port->key) : (struct adapter_facts){.speed_gbps = NAN};
    const double speeds[] = {[SPEED_UNKNOWN] = NAN,
                             [SPEED_FROM_ADAPTERS] = port->site.speed_gbps,
                             [SPEED_FROM_NAME] = by_name,
                             [SPEED_FROM_TYPE] = by_type};
    for (enum speed_source source = SPEED_FROM_TYPE; source > SPEED_UNKNOWN; source--)
        if (!isnan(speeds[source]) && (port_is_ethernet(port) || source == SPEED_FROM_ADAPTERS))
            port->speed_source = source;
    port->speed_gbps = speeds[port->speed_source];
}

static enum load_kind busier_direction(const struct port *port, size_t slot)
{
    return series_amount(&port->series[LOAD_BYTES_IN], slot) >
                   series_amount(&port->series[LOAD_BYTES_OUT], slot)
               ? LOAD_BYTES_IN
               : LOAD_BYTES_OUT;
}

/* Whatever measures bytes in measures bytes out, but ISM has only those. */
static void measure_throughput(struct port *port, const struct grid *grid)
{
    profile_cover(port->throughput, grid, &port->series[LOAD_BYTES_OUT].covered);
    for (size_t i = 0; i < grid->slots.count; i++)
        if (port->throughput[i].seconds > 0)
            port->throughput[i].value = series_amount(&port->series[busier_direction(port, i)], i) /
                                        port->throughput[i].seconds;
}

/* Every function on a link reports the same machine-wide time, so the highest stands for all. */
static bool prefer_link_time(struct port *port, const struct grid *grid)
{
    coverage covered = {0};
    struct point *link = profile_create(grid);
    bool is_done = link != NULL;
    for (size_t i = 0; is_done && i < port->members.count; i++)
        is_done = coverage_merge(&covered, &port->members.items[i]->link_busy_seconds.covered);
    if (is_done)
        profile_cover(link, grid, &covered);
    for (size_t slot = 0; is_done && slot < grid->slots.count; slot++) {
        for (size_t i = 0; link[slot].seconds > 0 && i < port->members.count; i++)
            link[slot].value = fmax(
                link[slot].value, series_amount(&port->members.items[i]->link_busy_seconds, slot) /
                                      link[slot].seconds);
        if (link[slot].seconds > 0)
            port->utilization[slot] = link[slot];
    }
    free(covered.items);
    free(link);
    return is_done;
}

static bool measure_utilization(struct port *port, const struct grid *grid)
{
    if (port_is_ethernet(port)) {
        for (size_t i = 0; !isnan(port->speed_gbps) && i < grid->slots.count; i++)
            port->utilization[i] = (struct point){port_percent(port, port->throughput[i].value),
                                                  port->throughput[i].seconds};
        return true;
    }
    if (port->type == FUNCTION_ISM || port->type == FUNCTION_OTHER)
        return true;
    profile_from_series(port->utilization, grid, &port->series[LOAD_BUSY_SECONDS]);
    bool is_done = port->type != FUNCTION_ZHYPERLINK || prefer_link_time(port, grid);
    for (size_t i = 0; i < grid->slots.count; i++)
        port->utilization[i].value *= 100;
    return is_done;
}

double port_system_load(const struct port *port, const struct port_system *system, size_t slot)
{
    if (port_has_utilization(port) && !port_is_ethernet(port))
        return 100 * series_amount(&system->series[LOAD_BUSY_SECONDS], slot) /
               port->utilization[slot].seconds;
    double rate = series_amount(&system->series[busier_direction(port, slot)], slot) /
                  port->throughput[slot].seconds;
    return port_has_utilization(port) ? port_percent(port, rate) : rate;
}

bool port_measure(struct port *port, const struct grid *grid)
{
    identify(port, grid->settings->site);
    port->throughput = profile_create(grid);
    port->utilization = profile_create(grid);
    if (!port->throughput || !port->utilization)
        return false;
    measure_throughput(port, grid);
    struct time_span recent_time = {coverage_extent(&port->covered).end - RECENT_TIME, INT64_MAX};
    struct statistics recent;
    if (!measure_utilization(port, grid) ||
        !profile_statistics(port->throughput, grid, ALL_TIME, &port->throughput_figures) ||
        !profile_statistics(port->utilization, grid, ALL_TIME, &port->figures) ||
        !profile_statistics(port->utilization, grid, recent_time, &recent))
        return false;
    port->recent_pct = statistics_basis(&recent, grid->settings->basis);
    return true;
}
