#include "reports/planning/verdict/capacity.h"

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
    const struct ports *ports = &capacity->ports;
    summarize_ports(capacity);
    roster_make(&capacity->roster, ports);
    port_uses_find(&capacity->uses, ports, &capacity->roster);
    capacity->completeness = completeness_measure(ports, &capacity->uses);
    configuration_make(&capacity->configuration, capacity->summaries.items,
                       capacity->summaries.count, &capacity->uses);
    demand_make(&capacity->demand, ports, &capacity->uses, &capacity->configuration);
}

static void add_view(struct capacity *capacity, size_t pool, size_t port)
{
    const struct pool *own = &capacity->configuration.pools.items[pool];
    struct port_view view = {own, &own->ports.items[port],
                             &capacity->outlooks.items[pool].ports.items[port],
                             .completeness.coverage_pct = NAN};
    if (view.port->measured) {
        view.completeness = capacity->completeness[view.port->measured - capacity->summaries.items];
        view.before =
            capacity->before.count ? &capacity->before.items[pool].ports.items[port] : NULL;
    }
    if (view.port->is_shown)
        APPEND(capacity->views, view);
}

static int compare_views(const void *left, const void *right)
{
    const struct planned_port *first = ((const struct port_view *)left)->port,
                              *second = ((const struct port_view *)right)->port;
    int order = description_compare(&first->key, &second->key);
    return order ? order : ORDER_OF(first->card, second->card);
}

static int urgency_rank(const struct port_view *view)
{
    enum port_status status = view->outlook->status;
    bool strands = view_has_failover(view) && view->outlook->stranded.count > 0;
    if (status > PORT_WATCH && (strands || view_lacks_speed(view)))
        return 2 * PORT_WATCH + 1;
    return 2 * (int)status;
}

int view_compare_urgency(const void *left, const void *right)
{
    const struct port_view *first = left, *second = right;
    int order = ORDER_OF(urgency_rank(first), urgency_rank(second));
    if (order == 0)
        order = ORDER_OF(fmax(second->outlook->recent_pct, 0), fmax(first->outlook->recent_pct, 0));
    return order ? order : compare_views(left, right);
}

static void free_outlooks(outlook_list *outlooks)
{
    for (size_t i = 0; i < outlooks->count; i++)
        pool_outlook_free(&outlooks->items[i]);
    free(outlooks->items);
}

void capacity_replay(struct capacity *capacity)
{
    const struct configuration *configuration = &capacity->configuration;
    free_outlooks(&capacity->before);
    capacity->before = capacity->outlooks;
    capacity->outlooks = (outlook_list){0};
    capacity->views.count = 0;
    RESERVE(capacity->outlooks, configuration->pools.count);
    for (size_t pool = 0; pool < configuration->pools.count; pool++) {
        pool_outlook_make(&capacity->outlooks.items[capacity->outlooks.count++],
                          &configuration->pools.items[pool], &capacity->demand.pools.items[pool],
                          &capacity->ports.grid, ports_now(&capacity->ports));
        for (size_t port = 0; port < configuration->pools.items[pool].ports.count; port++)
            add_view(capacity, pool, port);
    }
    ARRAY_SORT(capacity->views, compare_views);
}

void capacity_free(struct capacity *capacity)
{
    free(capacity->views.items);
    free(capacity->warnings.items);
    free_outlooks(&capacity->outlooks);
    free_outlooks(&capacity->before);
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
