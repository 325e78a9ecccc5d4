#include "reports/planning/demand/stretches.h"

#include "reports/limits.h"
#include "reports/planning/demand/failover.h"

static int compare_starts(const void *left, const void *right)
{
    return ORDER_OF(((const struct stretch *)left)->first, ((const struct stretch *)right)->first);
}

static stretch_list find_starts(const struct pool_demand *demand, int64_t today)
{
    struct map dates = MAP_OF(int64_t, int64_t);
    map_entry(&dates, &today);
    for (size_t i = 0; i < 2 * demand->flows.count; i++) {
        struct flow_days days = demand->flows.items[i / 2].days;
        int64_t date = i % 2 ? days.end : days.first;
        if (date > today && date <= today + FURTHEST_DATE)
            map_entry(&dates, &date);
    }
    stretch_list stretches = {0};
    for (size_t i = 0; i < dates.entries.count; i++)
        APPEND(stretches, ((struct stretch){.first = *(int64_t *)dates.entries.items[i]}));
    map_clear(&dates, NULL);
    ARRAY_SORT(stretches, compare_starts);
    return stretches;
}

static void fill(struct stretch *stretch, const struct pool *pool, const struct pool_demand *demand,
                 const struct grid *grid)
{
    bool has_former = false;
    for (size_t i = 0; i < demand->flows.count; i++) {
        if (!flow_days_have(demand->flows.items[i].days, stretch->first))
            continue;
        APPEND(stretch->demand.flows, demand->flows.items[i]);
        has_former |= demand->flows.items[i].kind == FLOW_FORMER;
    }
    user_groups_make(&stretch->groups, pool, &stretch->demand, grid, false);
    stretch->failover = failover_find(pool, &stretch->groups, grid);
    if (!has_former)
        return;

    struct user_groups with_former;
    user_groups_make(&with_former, pool, &stretch->demand, grid, true);
    stretch->failover_with_former = failover_find(pool, &with_former, grid);
    user_groups_free(&with_former);
}

stretch_list stretches_make(const struct pool *pool, const struct pool_demand *demand,
                            const struct grid *grid, int64_t today)
{
    stretch_list stretches = find_starts(demand, today);
    for (size_t i = 0; i < stretches.count; i++)
        fill(&stretches.items[i], pool, demand, grid);
    return stretches;
}

void stretches_free(stretch_list *stretches, const struct pool *pool)
{
    for (size_t i = 0; i < stretches->count; i++) {
        struct stretch *stretch = &stretches->items[i];
        free(stretch->failover);
        if (stretch->failover_with_former)
            failover_free(stretch->failover_with_former, pool->ports.count);
        user_groups_free(&stretch->groups);
        pool_demand_free(&stretch->demand);
    }
    free(stretches->items);
}
