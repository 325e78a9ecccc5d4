#include "reports/planning/changes/what_if.h"

#include "reports/planning/changes/what_if_change.h"

static size_t count_pools(const struct what_if *what_if)
{
    return what_if->capacity->configuration.pools.count;
}

static bool is_named(const struct what_if *what_if, const struct user *user)
{
    for (size_t i = 0; i < what_if->users.count; i++)
        if (what_if->users.items[i] == user)
            return true;
    return what_if->users.count == 0;
}

static bool apply_grow(struct what_if *what_if)
{
    for (size_t pool = 0; pool < count_pools(what_if); pool++) {
        flow_list *flows = &what_if_pool(what_if, pool).demand->flows;
        for (size_t i = 0; i < flows->count; i++)
            for (size_t channel = 0; channel < MOST_CHANNELS; channel++)
                if (is_named(what_if, flows->items[i].user))
                    flows->items[i].shares[channel] *= 1 + what_if->change->number / 100;
    }
    return true;
}

static bool apply_remove(struct what_if *what_if)
{
    flow_list dropped = {0};
    for (size_t pool = 0; pool < count_pools(what_if); pool++)
        for (size_t i = 0; i < what_if->users.count; i++)
            edit_take_user(what_if_pool(what_if, pool), what_if->users.items[i], ALL_PORTS,
                           &dropped);
    free(dropped.items);
    return true;
}

static struct planned_port *target_of(const struct what_if *what_if)
{
    return configuration_port(&what_if->capacity->configuration, what_if->port);
}

static bool apply_speed(struct what_if *what_if)
{
    struct planned_port *port = target_of(what_if);
    if (!type_is_ethernet(port->type)) {
        buffer_format(&what_if->complaint,
                      "%s is not an Ethernet port, so it has no speed to change",
                      planned_port_title(port).text);
        return false;
    }
    port->speed =
        (struct speed_period){.gbps = what_if->change->number, .source = SPEED_FROM_WHAT_IF};
    return true;
}

/* A card with two ports may serve two networks. */
static bool apply_lose(struct what_if *what_if)
{
    for (size_t pool = 0; pool < count_pools(what_if); pool++) {
        struct pool_edit edit = what_if_pool(what_if, pool);
        struct name_list cut_off = {0};
        edit_lose_card(edit, target_of(what_if)->card, &cut_off);
        what_if->capacity->has_cut_off_users |= cut_off.count > 0;
        if (cut_off.count > 0)
            what_if_warn(what_if, "this cuts off %s from %s, and that load is not carried",
                         name_list_text(&cut_off), pool_title(edit.pool).text);
        buffer_free(&cut_off.names);
    }
    return true;
}

static bool apply_add(struct what_if *what_if)
{
    struct configuration *configuration = &what_if->capacity->configuration;
    struct pool_edit edit = what_if_pool(what_if, what_if->port.pool);
    size_t count = (size_t)what_if->change->number;
    if (!pool_fails_over(edit.pool))
        buffer_format(
            &what_if->complaint,
            "%s is in no pool that a card could join; that takes zEDC, or Ethernet with a "
            "physical network ID",
            planned_port_title(target_of(what_if)).text);
    else if (configuration->new_card_count + count > MOST_NEW_CARDS)
        buffer_format(&what_if->complaint, "a scenario can add at most %d cards", MOST_NEW_CARDS);
    while (what_if->complaint.length == 0 && count-- > 0)
        edit_add_card(edit, what_if->port.port, configuration->card_count++,
                      ++configuration->new_card_count);
    return what_if->complaint.length == 0;
}

/* Whether the user has a function on that machine, and whether it has left them all. */
static bool find_on_machine(const struct what_if *what_if, const struct description *place,
                            struct connection *found)
{
    bool is_there = false;
    for (size_t i = 0; i < count_pools(what_if); i++) {
        const struct pool *pool = what_if_pool(what_if, i).pool;
        for (size_t port = 0;
             description_compare(&pool->place, place) == 0 && port < pool->ports.count; port++) {
            const struct connection *connection =
                port_connection(&pool->ports.items[port], found->user);
            is_there |= connection != NULL;
            found->has_left &= !connection || connection->has_left;
        }
    }
    return is_there;
}

static bool apply_connect(struct what_if *what_if)
{
    const struct description *place = &what_if_pool(what_if, what_if->port.pool).pool->place;
    bool has_any = false;
    for (size_t i = 0; i < what_if->users.count; i++) {
        struct connection connection = {what_if->users.items[i], true};
        if (find_on_machine(what_if, place, &connection))
            port_connect(target_of(what_if), connection.user, connection.has_left);
        has_any |= !connection.has_left;
    }
    if (!has_any)
        buffer_format(&what_if->complaint, "%s does not run on %s; move it there instead",
                      what_if->change->user.name, place_name(place));
    return has_any;
}

static bool apply_balance(struct what_if *what_if)
{
    struct name_list standbys = {0};
    for (size_t pool = 0; pool < count_pools(what_if); pool++) {
        struct pool_edit edit = what_if_pool(what_if, pool);
        if (what_if->change->port.text[0] && pool != what_if->port.pool)
            continue;
        pool_find_standbys(edit.pool, edit.demand, &standbys);
        edit_balance(edit);
    }
    if (standbys.count > 0)
        what_if_warn(what_if, STANDBY_NOTE, name_list_text(&standbys));
    buffer_free(&standbys.names);
    return true;
}

static bool apply_change(struct what_if *what_if)
{
    static bool (*const effects[])(struct what_if *) = {
        [CHANGE_GROW] = apply_grow,   [CHANGE_REMOVE] = apply_remove,
        [CHANGE_SPEED] = apply_speed, [CHANGE_LOSE] = apply_lose,
        [CHANGE_ADD] = apply_add,     [CHANGE_CONNECT] = apply_connect,
        [CHANGE_MOVE] = what_if_move, [CHANGE_BALANCE] = apply_balance};
    const struct change *change = what_if->change;
    struct directory directory = {&what_if->capacity->roster, &what_if->capacity->configuration};
    struct buffer *complaint = &what_if->complaint;
    return (!change->user.name[0] ||
            directory_find_users(directory, &change->user, &what_if->users, complaint)) &&
           (!change->from.text[0] ||
            directory_find_port(directory, &change->from, false, &what_if->from, complaint)) &&
           (!change->port.text[0] ||
            directory_find_port(directory, &change->port, change->kind == CHANGE_LOSE,
                                &what_if->port, complaint)) &&
           effects[change->kind](what_if);
}

bool what_if_apply(struct capacity *capacity)
{
    const struct scenario *scenario = &capacity->settings->scenario;
    if (scenario->changes.count == 0)
        return true;
    struct what_if what_if = {.capacity = capacity};
    for (size_t pool = 0; pool < count_pools(&what_if); pool++)
        edit_begin(what_if_pool(&what_if, pool));
    bool is_applied = true;
    for (size_t i = 0; is_applied && i < scenario->changes.count; i++) {
        what_if.change = &scenario->changes.items[i];
        what_if.users.count = 0;
        is_applied = apply_change(&what_if);
    }
    if (is_applied)
        capacity_replay(capacity);
    else
        change_refuse(what_if.change, &capacity->settings->diagnostics, "%s",
                      whole_text(&what_if.complaint));
    buffer_free(&what_if.complaint);
    free(what_if.users.items);
    return is_applied;
}
