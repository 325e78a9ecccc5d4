/* What each Ethernet port would carry if another card on its network were lost. */
#include "reports/planning/capacity.h"

#include "core/text.h"

typedef ARRAY(struct port *) port_list;

struct network {
    struct description key;
    port_list ports;
};

static bool is_same_card(const struct port *left, const struct port *right)
{
    return left->key.pchid == right->key.pchid ||
           (left->site.card && right->site.card && text_same(left->site.card, right->site.card));
}

static bool has_system(const struct port *port, const struct description *system)
{
    for (size_t i = 0; i < port->systems.count; i++)
        if (description_compare(&port->systems.items[i]->key, system) == 0)
            return true;
    return false;
}

/* The ports that a system has left once the card of `lost` is gone. */
static size_t count_remaining(const port_list *ports, const struct port *lost,
                              const struct description *system)
{
    size_t count = 0;
    for (size_t i = 0; i < ports->count; i++)
        count += !is_same_card(ports->items[i], lost) && has_system(ports->items[i], system);
    return count;
}

/* Adds the part of a lost port's traffic in one direction that would come to `survivor`. */
static void add_inherited(struct point *rates, const struct grid *grid, const port_list *ports,
                          const struct port *survivor, const struct port *lost,
                          enum load_kind direction)
{
    for (size_t i = 0; i < lost->systems.count; i++) {
        const struct port_system *system = lost->systems.items[i];
        if (!has_system(survivor, &system->key))
            continue;
        double remaining = (double)count_remaining(ports, lost, &system->key);
        for (size_t slot = 0; slot < grid->slots.count; slot++)
            if (lost->throughput[slot].seconds > 0)
                rates[slot].value += series_amount(&system->series[direction], slot) /
                                     lost->throughput[slot].seconds / remaining;
    }
}

static void lose_card(struct port *survivor, const struct port *card, const port_list *ports,
                      const struct grid *grid, struct point *rates)
{
    for (enum load_kind direction = LOAD_BYTES_IN; direction <= LOAD_BYTES_OUT; direction++) {
        profile_from_series(rates, grid, &survivor->series[direction]);
        for (size_t i = 0; i < ports->count; i++)
            if (is_same_card(ports->items[i], card))
                add_inherited(rates, grid, ports, survivor, ports->items[i], direction);
        double peak = port_percent(survivor, profile_peak(rates, grid));
        if (!isnan(peak) && !(peak <= survivor->failover_peak_pct)) {
            survivor->failover_peak_pct = peak;
            survivor->failover_cause = card;
        }
    }
}

static bool fail_over(struct port *port, const port_list *ports, const struct grid *grid,
                      struct point *scratch)
{
    for (size_t i = 0; port_has_utilization(port) && i < ports->count; i++)
        if (!is_same_card(port, ports->items[i]))
            lose_card(port, ports->items[i], ports, grid, scratch);
    for (size_t i = 0; i < port->systems.count; i++) {
        const struct description *system = &port->systems.items[i]->key;
        if (count_remaining(ports, port, system) == 0 && !ARRAY_PUSH(port->stranded, system))
            return false;
    }
    return true;
}

static bool join_network(struct map *networks, struct port *port)
{
    port->failover_peak_pct = NAN;
    if (!port_is_ethernet(port) || !port->pnet_id || port->key.pchid == UNKNOWN)
        return true;
    struct description key = port->key;
    key.pchid = key.port = UNKNOWN;
    TEXT_COPY(key.pnet_id, port->pnet_id);
    struct network *network = map_obtain(networks, &key);
    return network && ARRAY_PUSH(network->ports, port);
}

static void release_network(void *entry)
{
    free(((struct network *)entry)->ports.items);
}

bool ports_fail_over(const struct grouping *ports, const struct grid *grid)
{
    struct map networks = MAP_OF(struct description, struct network);
    struct point *scratch = profile_create(grid);
    bool is_done = scratch != NULL;
    for (size_t i = 0; is_done && i < grouping_count(ports); i++)
        is_done = join_network(&networks, grouping_at(ports, i));
    for (size_t i = 0; is_done && i < networks.entries.count; i++) {
        const struct network *network = networks.entries.items[i];
        for (size_t j = 0; is_done && j < network->ports.count; j++)
            is_done = fail_over(network->ports.items[j], &network->ports, grid, scratch);
    }
    map_clear(&networks, release_network);
    free(scratch);
    return is_done;
}
