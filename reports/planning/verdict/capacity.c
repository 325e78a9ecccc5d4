#include "reports/planning/verdict/capacity.h"

#include "reports/planning/configuration/silences.h"

void capacity_init(struct capacity *capacity, const struct settings *settings)
{
    *capacity = (struct capacity){.settings = settings};
    ports_init(&capacity->ports, settings);
}

static void summarize_ports(struct capacity *capacity)
{
    const struct ports *ports = &capacity->ports;
    RESERVE(capacity->summaries, ports_count(ports));
    for (size_t i = 0; i < ports_count(ports); i++)
        port_summarize(&capacity->summaries.items[capacity->summaries.count++], ports_at(ports, i),
                       &ports->grid);
}

void capacity_prepare(struct capacity *capacity)
{
    struct ports *ports = &capacity->ports;
    summarize_ports(capacity);
    roster_make(&capacity->roster, ports);
    port_uses_find(&capacity->uses, ports, &capacity->roster);
    capacity->completeness = completeness_measure(ports, &capacity->uses);
    configuration_make(&capacity->configuration, capacity->summaries.items, ports, &capacity->uses);
    silences_find(&capacity->configuration, ports, &capacity->uses);
    demand_make(&capacity->demand, ports, &capacity->uses, &capacity->configuration);
}

struct port_view capacity_view(const struct capacity *capacity, struct port_address address)
{
    const struct port_verdict *verdict =
        &capacity->verdicts.items[address.pool].items[address.port];
    struct port_view view = {capacity->settings,
                             &capacity->configuration.pools.items[address.pool],
                             configuration_port(&capacity->configuration, address),
                             verdict,
                             &verdict->outlook,
                             .completeness.coverage_pct = NAN};
    if (view.port->measured) {
        view.completeness = capacity->completeness[view.port->measured - capacity->summaries.items];
        view.before = capacity->before.count
                          ? &capacity->before.items[address.pool].items[address.port]
                          : NULL;
    }
    return view;
}

static int compare_views(const void *left, const void *right)
{
    const struct planned_port *first = ((const struct port_view *)left)->port,
                              *second = ((const struct port_view *)right)->port;
    int order = description_compare(&first->key, &second->key);
    return order ? order : ORDER_OF(first->card, second->card);
}

bool view_needs_attention(const struct port_view *view)
{
    const struct concern *first = view_concern(view, ~CONCERNS(WEAR));
    return view_lacks_speed(view) || (first && first->rating != RATING_INFO);
}

static enum rating urgency_of(const struct port_view *view)
{
    return view_needs_attention(view) ? view_concern(view, ALL_CONCERNS)->rating : RATING_GOOD;
}

int view_compare_urgency(const void *left, const void *right)
{
    const struct port_view *first = left, *second = right;
    int order = ORDER_OF(urgency_of(first), urgency_of(second));
    order = order ? order : ORDER_OF(first->verdict->status, second->verdict->status);
    if (order == 0)
        order = ORDER_OF(fmax(second->outlook->recent_pct, 0), fmax(first->outlook->recent_pct, 0));
    return order ? order : compare_views(left, right);
}

view_list capacity_by_urgency(const struct capacity *capacity)
{
    view_list views = {0};
    for (size_t i = 0; i < capacity->views.count; i++)
        APPEND(views, capacity->views.items[i]);
    ARRAY_SORT(views, view_compare_urgency);
    return views;
}

struct shown_concern capacity_first(const struct capacity *capacity, unsigned kinds,
                                    bool (*wanted)(const struct pool *pool))
{
    struct shown_concern first = {0};
    for (size_t i = 0; i < capacity->views.count; i++) {
        const struct port_view *view = &capacity->views.items[i];
        const struct concern *concern =
            !wanted || wanted(view->pool) ? view_concern(view, kinds) : NULL;
        if (concern && (!first.concern || concern_compare(concern, first.concern) < 0))
            first = (struct shown_concern){concern, view};
    }
    return first;
}

bool silence_is_told(const struct capacity *capacity, const struct port_view *view,
                     const struct concern *concern)
{
    for (const struct port_view *other = capacity->views.items; concern->system && other < view;
         other++)
        for (size_t i = 0; other->pool == view->pool && i < other->verdict->concerns.count; i++)
            if (other->verdict->concerns.items[i].system == concern->system)
                return true;
    return false;
}

static void free_verdicts(verdict_list *verdicts)
{
    for (size_t i = 0; i < verdicts->count; i++)
        verdict_free(&verdicts->items[i]);
    free(verdicts->items);
}

void capacity_judge(struct capacity *capacity)
{
    const struct configuration *configuration = &capacity->configuration;
    free_verdicts(&capacity->before);
    capacity->before = capacity->verdicts;
    capacity->verdicts = (verdict_list){0};
    capacity->views.count = 0;
    for (size_t i = 0; i < configuration->pools.count; i++) {
        const struct pool *pool = &configuration->pools.items[i];
        APPEND(capacity->verdicts, verdict_make(pool, &capacity->demand.pools.items[i],
                                                configuration, &capacity->ports));
        for (size_t port = 0; port < pool->ports.count; port++)
            if (pool->ports.items[port].is_shown)
                APPEND(capacity->views, capacity_view(capacity, (struct port_address){i, port}));
    }
    ARRAY_SORT(capacity->views, compare_views);
}

void capacity_free(struct capacity *capacity)
{
    free(capacity->views.items);
    free(capacity->warnings.items);
    free(capacity->targets.items);
    free_verdicts(&capacity->verdicts);
    free_verdicts(&capacity->before);
    demand_free(&capacity->demand);
    configuration_free(&capacity->configuration);
    free(capacity->completeness);
    free(capacity->uses.items);
    roster_free(&capacity->roster);
    for (size_t i = 0; i < capacity->summaries.count; i++)
        free(capacity->summaries.items[i].owners.items);
    free(capacity->summaries.items);
    ports_free(&capacity->ports);
}
