#include "reports/planning/changes/port_names.h"

#include "core/text.h"
#include "reports/planning/changes/candidates.h"

typedef bool port_test(const struct pool *pool, const struct planned_port *port,
                       const struct port_reference *reference);

void port_append_name(const struct pool *pool, size_t port, struct buffer *text)
{
    const struct planned_port *own = &pool->ports.items[port];
    if (!own->measured) {
        buffer_append_text(text, own->new_name);
        return;
    }
    append_quoted_name(text, place_name(&pool->place));
    buffer_format(text, ":%04X", (unsigned)own->key.pchid);
    if (own->key.port != UNKNOWN || pool_is_ethernet(pool))
        buffer_format(text, "/%d", own->key.port == UNKNOWN ? 0 : (int)own->key.port);
}

static bool has_number(const struct pool *pool, const struct planned_port *port,
                       const struct port_reference *reference)
{
    if (reference->machine[0] && !text_same(reference->machine, place_name(&pool->place)))
        return false;
    if (!port->measured)
        return text_same(reference->new_name, port->new_card) &&
               (reference->port == UNKNOWN || reference->port == port->new_port);
    return reference->pchid != UNKNOWN && reference->pchid == port->key.pchid &&
           (reference->port == UNKNOWN || reference->port == MAXIMUM(port->key.port, 0));
}

static bool has_label(const struct pool *pool, const struct planned_port *port,
                      const struct port_reference *reference)
{
    (void)pool;
    return port->measured && port_label(port) && text_same(reference->text, port_label(port));
}

static bool is_on_network(const struct pool *pool, const struct planned_port *port,
                          const struct port_reference *reference)
{
    return text_same(reference->text, pool_name(pool)) && !port_is_retired(port);
}

static bool can_be_named(const struct pool *pool, const struct planned_port *port,
                         const struct port_reference *reference)
{
    (void)pool;
    (void)reference;
    return !port_is_retired(port) && (port->key.pchid != UNKNOWN || !port->measured);
}

static bool find_ports(const struct configuration *site, port_test *test,
                       const struct port_reference *reference, address_list *found)
{
    found->count = 0;
    for (size_t i = 0; i < site->pools.count; i++) {
        const struct pool *pool = &site->pools.items[i];
        if (reference->place[0] && !text_same(reference->place, place_name(&pool->place)))
            continue;
        for (size_t port = 0; port < pool->ports.count; port++)
            if (test(pool, &pool->ports.items[port], reference))
                APPEND(*found, ((struct port_address){i, port}));
    }
    return found->count > 0;
}

static bool is_plain(const struct configuration *site, const address_list *found,
                     enum port_need need, bool is_network)
{
    const struct planned_port *first = configuration_port(site, found->items[0]);
    bool is_one_pool = true, is_one_card = true;
    for (size_t i = 1; i < found->count; i++) {
        is_one_pool &= found->items[i].pool == found->items[0].pool;
        is_one_card &= configuration_port(site, found->items[i])->card == first->card;
    }
    if (is_network)
        return is_one_pool;
    return found->count == 1 || (is_one_card && (!first->measured || need == NEEDS_CARD ||
                                                 (need == NEEDS_POOL && is_one_pool)));
}

static void list_ports(const struct configuration *site, const address_list *ports, bool as_pools,
                       struct buffer *complaint)
{
    struct candidates candidates = {complaint, 0};
    for (size_t i = 0; i < ports->count; i++) {
        const struct pool *pool = &site->pools.items[ports->items[i].pool];
        if ((as_pools && i > 0 && ports->items[i].pool == ports->items[i - 1].pool) ||
            !candidates_offer(&candidates))
            continue;
        if (as_pools)
            buffer_append_text(complaint, pool_title(pool).text);
        else
            port_append_name(pool, ports->items[i].port, complaint);
    }
}

static void complain_of_no_port(const struct configuration *site,
                                const struct port_reference *reference, struct buffer *complaint)
{
    address_list all = {0};
    buffer_format(complaint, "there is no port %s%s%s; ", reference->text,
                  reference->place[0] ? " on " : "", reference->place);
    if (reference->pchid == UNKNOWN && !reference->new_name[0])
        buffer_append_text(complaint, "give [MACHINE:]PCHID[/PORT], or a label from --adapters; ");
    buffer_append_text(complaint, "the ports are ");
    find_ports(site, can_be_named, &(struct port_reference){0}, &all);
    list_ports(site, &all, false, complaint);
    free(all.items);
}

bool ports_named(const struct configuration *site, const struct port_reference *reference,
                 enum port_need need, address_list *found, struct buffer *complaint)
{
    bool is_port = find_ports(site, has_number, reference, found) ||
                   find_ports(site, has_label, reference, found);
    bool is_network = !is_port && find_ports(site, is_on_network, reference, found);
    if (!is_port && !is_network) {
        complain_of_no_port(site, reference, complaint);
        return false;
    }
    bool takes_network = is_network && need >= NEEDS_PORT_OR_POOL;
    if ((is_port || takes_network) && is_plain(site, found, need, is_network))
        return true;
    buffer_format(complaint,
                  is_port || takes_network
                      ? "%s could be any of "
                      : "%s is a network, but this change needs one of its ports: ",
                  reference->text);
    list_ports(site, found, takes_network, complaint);
    return false;
}

const struct description *machine_named(const struct configuration *site, const char *name,
                                        struct buffer *complaint)
{
    const struct pool *pools = site->pools.items;
    for (size_t i = 0; i < site->pools.count; i++)
        if (text_same(name, place_name(&pools[i].place)))
            return &pools[i].place;
    if (!complaint)
        return NULL;
    struct candidates candidates = {complaint, 0};
    buffer_format(complaint, "there is no machine %s; the machines are ", name);
    for (size_t i = 0; i < site->pools.count; i++)
        if ((i == 0 || description_compare(&pools[i].place, &pools[i - 1].place) != 0) &&
            candidates_offer(&candidates))
            append_quoted_name(complaint, place_name(&pools[i].place));
    return NULL;
}
