#include "reports/measured/port_summary.h"

#include "reports/measured/port_load.h"

static void count_functions(struct port_summary *summary)
{
    struct grouping functions = grouping_make(PARTS_OF_FUNCTION, sizeof(struct description));
    for (size_t i = 0; i < summary->port->members.count; i++)
        group_entry(&functions, &summary->port->members.items[i]->key);
    summary->function_count = grouping_count(&functions);
    grouping_free(&functions, NULL);
}

struct system_counts {
    struct description key;
    uint64_t seen;
};

/* Of bytes if every system measures them, or else of work units. */
static void find_zvm_share(struct port_summary *summary)
{
    const struct port *port = summary->port;
    struct grouping systems = grouping_make(PARTS_OF_SYSTEM, sizeof(struct system_counts));
    double bytes[PLATFORM_COUNT] = {0}, work[PLATFORM_COUNT] = {0};
    for (size_t i = 0; i < port->members.count; i++) {
        const struct port_member *member = port->members.items[i];
        struct system_counts *system = group_entry(&systems, &member->key);
        system->seen |= member->counts_seen;
        bytes[member->key.platform] +=
            member->totals[LOAD_BYTES_IN] + member->totals[LOAD_BYTES_OUT];
        work[member->key.platform] += member->work_units;
    }
    uint64_t common = UINT64_MAX;
    for (size_t i = 0; i < grouping_count(&systems); i++)
        common &= ((const struct system_counts *)grouping_at(&systems, i))->seen;
    grouping_free(&systems, NULL);

    summary->lacks_some_bytes = !(common & COUNT_BIT(COUNT_BYTES_OUT));
    const double *sums = summary->lacks_some_bytes ? work : bytes;
    double all = 0;
    for (size_t platform = 0; platform < PLATFORM_COUNT; platform++)
        all += sums[platform];
    summary->zvm_share_pct = !summary->lacks_some_bytes || common & COUNT_BIT(COUNT_WORK_UNITS)
                                 ? 100 * sums[PLATFORM_ZVM] / all
                                 : NAN;
}

static int compare_owners(const void *left, const void *right)
{
    const struct port_owner *first = left, *second = right;
    int order = ORDER_OF(second->share_pct, first->share_pct);
    return order ? order : description_compare(&first->key, &second->key);
}

static void rank_owners(struct port_summary *summary)
{
    const struct port *port = summary->port;
    struct grouping owners = grouping_make(PARTS_OF_SYSTEM | PART_OWNER, sizeof(struct port_owner));
    double all = 0;
    for (size_t i = 0; i < port->members.count; i++) {
        const struct port_member *member = port->members.items[i];
        struct port_owner *owner = group_entry(&owners, &member->key);
        double bytes = member->totals[LOAD_BYTES_IN] + member->totals[LOAD_BYTES_OUT];

        owner->bytes += series_is_empty(&member->user->series[LOAD_BYTES_OUT]) ? NAN : bytes;
        owner->busy_seconds += member->totals[LOAD_BUSY_SECONDS];
        all += port->is_by_time ? member->totals[LOAD_BUSY_SECONDS] : bytes;
    }
    for (size_t i = 0; i < grouping_count(&owners); i++) {
        struct port_owner *owner = grouping_at(&owners, i);
        owner->share_pct = 100 * (port->is_by_time ? owner->busy_seconds : owner->bytes) / all;
        if (!isnan(owner->share_pct))
            APPEND(summary->owners, *owner);
    }
    ARRAY_SORT(summary->owners, compare_owners);
    grouping_free(&owners, NULL);
}

void port_summarize(struct port_summary *summary, const struct port *port, const struct grid *grid)
{
    *summary = (struct port_summary){.port = port};
    struct port_load load;
    port_load_make(&load, port, grid);
    summary->throughput = profile_statistics(load.throughput, grid, ALL_TIME);
    summary->utilization = profile_statistics(load.utilization, grid, ALL_TIME);
    summary->speed = *link_speed_now(&load.speeds);
    port_load_free(&load);
    count_functions(summary);
    find_zvm_share(summary);
    rank_owners(summary);
}
