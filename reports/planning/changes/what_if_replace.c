/*
 * Moving all users of some machines to one new machine, which starts with two cards for each pool.
 */
#include "core/text.h"
#include "reports/planning/changes/balance.h"
#include "reports/planning/changes/port_names.h"
#include "reports/planning/changes/what_if_change.h"

#include <stdio.h>

enum { FIRST_CARDS = 2 };

struct replacement {
    struct what_if *what_if;
    struct configuration *site;
    struct description place; /* the new machine */
    size_t first_new;         /* the position of its first pool */
    struct buffer unsized;
};

static bool is_replaced(const struct change *change, const struct pool *pool)
{
    for (size_t i = 0; i < change->replaced.count; i++)
        if (text_same(change->replaced.items[i].name, place_name(&pool->place)))
            return true;
    return false;
}

/* Users that are cut off count too. */
static bool has_users(const struct pool *pool)
{
    for (size_t port = 0; port < pool->ports.count; port++)
        for (size_t i = 0; i < pool->ports.items[port].connections.count; i++)
            if (pool->ports.items[port].connections.items[i].state != CONNECTION_FORMER)
                return true;
    return false;
}

static bool can_be_replaced(struct what_if *what_if, const char *name)
{
    const struct configuration *site = &what_if->capacity->configuration;
    if (!machine_named(site, name, &what_if->complaint))
        return false;
    for (size_t i = 0; i < site->pools.count; i++)
        if (text_same(name, place_name(&site->pools.items[i].place)) &&
            has_users(&site->pools.items[i]))
            return true;
    buffer_format(&what_if->complaint, "%s has no users left, so there is nothing to replace",
                  name);
    return false;
}

/* `9175-new`, then `9175-new2`. */
static struct description name_new_machine(const struct configuration *site, const char *type)
{
    struct description place = blank_description;
    snprintf(place.machine, sizeof place.machine, "%s-new", type);
    for (unsigned count = 2; machine_named(site, place.machine, NULL); count++)
        snprintf(place.machine, sizeof place.machine, "%s-new%u", type, count);
    return place;
}

/* The slowest speed of the card that is at least `gbps`, or else its fastest. NaN stays NaN. */
static double speed_on_offer(const struct card_model *card, double gbps)
{
    size_t speed = 0;
    while (speed + 1 < card->speed_count && card->speeds[speed].gbps < gbps)
        speed++;
    return isnan(gbps) ? NAN : card->speeds[speed].gbps;
}

static size_t find_new_pool(struct replacement *replacement, size_t old,
                            const struct card_model *card)
{
    struct configuration *site = replacement->site;
    struct pool pool = {replacement->place, site->pools.items[old].service,
                        site->pools.items[old].is_by_time, .is_on_new_machine = true};
    for (size_t i = replacement->first_new; i < site->pools.count; i++)
        if (pools_have_same_service(&site->pools.items[i], &pool))
            return i;
    for (size_t i = 0; i < FIRST_CARDS; i++)
        pool_add_card(&pool,
                      (struct planned_port){.type = card->type,
                                            .speed = {.gbps = NAN},
                                            .card = site->card_count++,
                                            .model = card},
                      1, ++site->new_card_count);
    APPEND(site->pools, pool);
    APPEND(replacement->what_if->capacity->demand.pools, (struct pool_demand){0});
    return site->pools.count - 1;
}

static void take_over_port(struct planned_port *port, const struct planned_port *old,
                           double given_gbps)
{
    for (size_t i = 0; i < old->connections.count; i++) {
        struct connection connection = old->connections.items[i];
        port_connect(port, connection.user,
                     connection.state == CONNECTION_FORMER ? CONNECTION_FORMER
                                                           : CONNECTION_WORKING);
    }
    port->is_shown |= old->is_shown;
    if (!type_is_ethernet(port->type))
        return;
    double gbps = given_gbps > 0 ? given_gbps : speed_on_offer(port->model, old->speed.gbps);
    if (!isnan(gbps))
        port->speed = (struct speed_period){.gbps = fmax(port->speed.gbps, gbps),
                                            .source = SPEED_FROM_WHAT_IF};
}

static void move_pool(struct replacement *replacement, size_t old, const struct card_model *card)
{
    struct what_if *what_if = replacement->what_if;
    struct pool_edit to = what_if_pool(what_if, find_new_pool(replacement, old, card)),
                     from = what_if_pool(what_if, old);
    const struct planned_port *fastest = &from.pool->ports.items[pool_model_port(from.pool)];
    for (size_t i = 0; i < from.pool->ports.count; i++) {
        struct planned_port port = from.pool->ports.items[i];
        port.speed = fastest->speed;
        for (size_t own = 0; own < FIRST_CARDS; own++)
            take_over_port(&to.pool->ports.items[own], &port, what_if->change->number);
    }
    for (size_t i = 0; i < from.demand->flows.count; i++)
        flow_spread(&to.demand->flows, to.pool, from.demand->flows.items[i], false);
}

static void empty_pool(struct pool_edit edit)
{
    for (size_t i = 0; i < edit.pool->ports.count; i++)
        edit.pool->ports.items[i].connections.count = 0;
    edit.demand->flows.count = 0;
}

static void leave_unsized(struct replacement *replacement, const char *what)
{
    if (!strstr(whole_text(&replacement->unsized), what))
        buffer_join(&replacement->unsized, "; ", what);
}

/* ISM is inside the machine, and takes no card. */
static void replace_pool(struct replacement *replacement, size_t index)
{
    const struct machine_model *machine = replacement->what_if->change->replacement;
    const struct pool *pool = &replacement->site->pools.items[index];
    const struct card_model *card =
        pool_is_ethernet(pool) ? machine->ethernet : machine->compression;
    if (pool_is_planned(pool) && pool_fails_over(pool) && card)
        move_pool(replacement, index, card);
    else if (pool->service.type == FUNCTION_ZEDC && !card)
        leave_unsized(replacement, "zEDC work, which the new machine does on the chip");
    else if (pool_is_ethernet(pool))
        leave_unsized(replacement,
                      "Ethernet ports without a network (give pnet_id with --adapters)");
    else if (pool->service.type != FUNCTION_ISM)
        leave_unsized(replacement, function_type_titles[pool->service.type]);
    empty_pool(what_if_pool(replacement->what_if, index));
}

static void leave_silent_unsized(struct replacement *replacement, const struct pool *pool)
{
    for (size_t i = 0; i < replacement->site->silences.count; i++) {
        const struct silence *silence = &replacement->site->silences.items[i];
        struct phrase_text what;
        snprintf(what.text, sizeof what.text, "%s, which sends no data",
                 silence->system->key->system);
        for (size_t port = 0; port < pool->ports.count; port++)
            if (pool->ports.items[port].measured == silence->port)
                leave_unsized(replacement, what.text);
    }
}

static bool is_possible(struct what_if *what_if)
{
    const struct configuration *site = &what_if->capacity->configuration;
    size_t pools = 0;
    for (size_t i = 0; i < what_if->change->replaced.count; i++)
        if (!can_be_replaced(what_if, what_if->change->replaced.items[i].name))
            return false;
    for (size_t i = 0; i < site->pools.count; i++)
        pools += is_replaced(what_if->change, &site->pools.items[i]) &&
                 pool_fails_over(&site->pools.items[i]);
    return what_if_may_add(what_if, FIRST_CARDS * pools);
}

bool what_if_replace(struct what_if *what_if)
{
    struct configuration *site = &what_if->capacity->configuration;
    if (!is_possible(what_if))
        return false;

    struct replacement replacement = {what_if, site,
                                      name_new_machine(site, what_if->change->replacement->type),
                                      site->pools.count, .unsized = {0}};
    for (size_t i = 0; i < replacement.first_new; i++) {
        if (!is_replaced(what_if->change, &site->pools.items[i]))
            continue;
        leave_silent_unsized(&replacement, &site->pools.items[i]);
        if (has_users(&site->pools.items[i]))
            replace_pool(&replacement, i);
    }
    for (size_t i = replacement.first_new; i < site->pools.count; i++)
        edit_balance(what_if_pool(what_if, i));
    leave_unsized(&replacement, "OSA and FICON cards, which zpcie cannot see");
    what_if_warn(what_if, "not sized for %s: %s", replacement.place.machine,
                 whole_text(&replacement.unsized));
    buffer_free(&replacement.unsized);
    return true;
}
