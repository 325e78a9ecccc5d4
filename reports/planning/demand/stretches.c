#include "reports/planning/demand/stretches.h"

#include "reports/limits.h"
#include "reports/planning/demand/failover.h"

/* Flows with the same key differ only in their users and shares. */
struct alike {
    struct alike_key {
        struct load load;
        const struct user_group *group;
        size_t port, kind;
    } key;
    size_t first; /* from 1 */
};

static size_t *find_first_alike(const struct port_demand *whole)
{
    const flow_list *flows = &whole->demand->flows;
    size_t *first_alike = allocate(flows->count, sizeof *first_alike);
    struct map seen = MAP_OF(struct alike_key, struct alike);
    for (size_t i = 0; i < flows->count; i++) {
        const struct flow *flow = &flows->items[i];
        struct alike *alike = map_entry(
            &seen, &(struct alike_key){flow->load, user_groups_find(whole->groups, flow->user),
                                       flow->port, flow->kind});
        alike->first = alike->first ? alike->first : i + 1;
        first_alike[i] = alike->first - 1;
    }
    map_clear(&seen, NULL);
    return first_alike;
}

static void take_flows(struct stretch *stretch, const flow_list *all)
{
    flow_list *flows = &stretch->demand.flows;
    size_t *places = allocate(all->count, sizeof *places); /* in `flows`, from 1 */
    for (size_t i = 0; i < all->count; i++) {
        const struct flow *flow = &all->items[i];
        if (!schedule_has_begun(flow->schedule, stretch->days.start))
            continue;
        size_t *place = &places[stretch->first_alike[i]];
        if (*place == 0) {
            APPEND(*flows, *flow);
            *place = flows->count;
            flows->items[*place - 1].schedule = NULL;
            memset(flows->items[*place - 1].shares, 0, sizeof flow->shares);
        }
        double factor = schedule_factor(flow->schedule, stretch->days.start);
        for (size_t channel = 0; channel < MOST_CHANNELS; channel++)
            flows->items[*place - 1].shares[channel] += factor * flow->shares[channel];
    }
    free(places);
}

static void lose_cards(struct stretch *stretch, const struct pool *pool, const struct grid *grid)
{
    bool has_former = false;
    for (size_t i = 0; i < stretch->demand.flows.count; i++)
        has_former |= stretch->demand.flows.items[i].kind == FLOW_FORMER;
    user_groups_make(&stretch->groups, pool, &stretch->demand, false);
    stretch->failover = failover_find(pool, &stretch->groups, grid);
    if (!has_former)
        return;

    struct user_groups with_former;
    user_groups_make(&with_former, pool, &stretch->demand, true);
    stretch->failover_with_former = failover_find(pool, &with_former, grid);
    user_groups_free(&with_former);
}

static void release(struct stretch *stretch, const struct pool *pool)
{
    free(stretch->failover);
    if (stretch->failover_with_former)
        failover_free(stretch->failover_with_former, pool->ports.count);
    user_groups_free(&stretch->groups);
    pool_demand_free(&stretch->demand);
}

/* The first day after `date` on which the pool's demand changes, or INT64_MAX. */
static int64_t next_change(const struct port_demand *whole, int64_t date)
{
    int64_t next = INT64_MAX;
    for (size_t i = 0; i < whole->demand->flows.count; i++)
        next = MINIMUM(next, schedule_next_change(whole->demand->flows.items[i].schedule, date));
    return next > whole->date + FURTHEST_DATE ? INT64_MAX : next;
}

int64_t stretch_start(const struct port_demand *whole, int64_t date)
{
    int64_t start = whole->date;
    for (int64_t next; (next = next_change(whole, start)) <= date;)
        start = next;
    return start;
}

bool stretch_next(struct stretch *stretch, const struct port_demand *whole)
{
    bool is_first = stretch->days.end == 0;
    int64_t start = is_first ? whole->date : stretch->days.end;
    size_t *first_alike = is_first ? find_first_alike(whole) : stretch->first_alike;
    release(stretch, whole->pool);
    if (start == INT64_MAX) {
        free(first_alike);
        return false;
    }
    *stretch = (struct stretch){{start, next_change(whole, start)}, .first_alike = first_alike};
    take_flows(stretch, &whole->demand->flows);
    lose_cards(stretch, whole->pool, whole->grid);
    return true;
}
