#include "reports/planning/changes/what_if.h"

#include "core/text.h"
#include "reports/planning/changes/balance.h"
#include "reports/planning/changes/one_card.h"
#include "reports/planning/changes/what_if_change.h"

static size_t count_pools(const struct what_if *what_if)
{
    return what_if->capacity->configuration.pools.count;
}

/* A date that has come is as none. */
static int64_t starting_date(const struct what_if *what_if)
{
    const struct capacity *capacity = what_if->capacity;
    int64_t today = calendar_make(capacity->settings, ports_now(&capacity->ports), 0).today;
    return what_if->change->starting > today ? what_if->change->starting : 0;
}

/* Scales the load of the users that the change names, or of all if it names none. */
static void scale_from(struct what_if *what_if, double factor, int64_t starting)
{
    const schedule_list *schedules = &what_if->capacity->demand.schedules;
    for (size_t i = 0; i < schedules->count; i++)
        if (what_if->users.count == 0 || user_list_has(&what_if->users, schedules->items[i]->user))
            schedule_scale(schedules->items[i], factor, starting);
}

static bool apply_grow(struct what_if *what_if)
{
    double factor = 1 + what_if->change->number / 100;
    if (starting_date(what_if)) {
        scale_from(what_if, factor, starting_date(what_if));
        return true;
    }
    for (size_t pool = 0; pool < count_pools(what_if); pool++)
        edit_scale(what_if_pool(what_if, pool), &what_if->users, factor);
    return true;
}

/* A user that leaves later needs its functions until then, so only its load ends. */
static bool apply_remove(struct what_if *what_if)
{
    if (starting_date(what_if)) {
        scale_from(what_if, 0, starting_date(what_if));
        return true;
    }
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
    return configuration_port(&what_if->capacity->configuration, what_if->ports.items[0]);
}

static bool needs_ethernet(struct what_if *what_if, const char *consequence)
{
    bool is_ethernet = type_is_ethernet(target_of(what_if)->type);
    if (!is_ethernet)
        buffer_format(&what_if->complaint, "%s is not an Ethernet port, so %s",
                      planned_port_title(target_of(what_if)).text, consequence);
    return is_ethernet;
}

static bool apply_speed(struct what_if *what_if)
{
    if (!needs_ethernet(what_if, "it has no speed to change"))
        return false;
    for (size_t i = 0; i < what_if->ports.count; i++)
        configuration_port(&what_if->capacity->configuration, what_if->ports.items[i])->speed =
            (struct speed_period){.gbps = what_if->change->number, .source = SPEED_FROM_WHAT_IF};
    return true;
}

/* A name that an earlier `new` gave is the same user, on one more network. */
static bool is_name_taken(const struct what_if *what_if, const char *name)
{
    const struct roster *roster = &what_if->capacity->roster;
    for (size_t i = 0; i < roster->users.count; i++) {
        const struct description *user = &roster->users.items[i]->key;
        if (user->platform != UNKNOWN &&
            (text_same(name, user->system) || text_same(name, user->owner)))
            return true;
    }
    return false;
}

static bool apply_new(struct what_if *what_if)
{
    struct capacity *capacity = what_if->capacity;
    struct pool_edit edit = what_if_target(what_if);
    const char *name = what_if->change->new_user;
    if (!needs_ethernet(what_if, "it takes no load in Gb/s"))
        return false;
    bool has_port = false;
    for (size_t port = 0; port < edit.pool->ports.count; port++)
        has_port |= port_has_working_user(&edit.pool->ports.items[port]);
    if (is_name_taken(what_if, name))
        buffer_format(&what_if->complaint,
                      "there is a user %s already; choose another name, or 'grow' that one", name);
    else if (!has_port)
        buffer_format(&what_if->complaint, "%s has no working port; 'add' a card first",
                      pool_title(edit.pool).text);
    if (what_if->complaint.length > 0)
        return false;
    int64_t starting = starting_date(what_if);
    const struct user *user = roster_invent(&capacity->roster, name, &edit.pool->place, starting);
    edit_add_user(edit, schedules_add(&capacity->demand.schedules, user, starting),
                  what_if->change->number * 1e9 / 8, &capacity->ports.covered);
    return one_card_mark(capacity, false);
}

/* A card with two ports may serve two networks. */
static bool apply_lose(struct what_if *what_if)
{
    for (size_t pool = 0; pool < count_pools(what_if); pool++) {
        struct pool_edit edit = what_if_pool(what_if, pool);
        struct name_list cut_off = {0};
        edit_lose_card(edit, target_of(what_if)->card, &cut_off);

        if (cut_off.count > 0)
            what_if_warn(what_if, "this cuts off %s from %s, and that load is not carried",
                         name_list_text(&cut_off), pool_title(edit.pool).text);
        buffer_free(&cut_off.names);
    }
    return true;
}

/* The first of the fastest among the ports that are named. */
static size_t find_model(const struct what_if *what_if)
{
    const struct planned_port *ports = what_if_target(what_if).pool->ports.items;
    size_t model = what_if->ports.items[0].port;
    for (size_t i = 1; i < what_if->ports.count; i++)
        if (ports[what_if->ports.items[i].port].speed.gbps > ports[model].speed.gbps)
            model = what_if->ports.items[i].port;
    return model;
}

static bool apply_add(struct what_if *what_if)
{
    struct configuration *configuration = &what_if->capacity->configuration;
    struct pool_edit edit = what_if_target(what_if);
    size_t model = find_model(what_if), count = (size_t)what_if->change->number;
    if (!pool_fails_over(edit.pool)) {
        buffer_format(&what_if->complaint,
                      "%s is in no pool that a card could join; that takes zEDC, or Ethernet with "
                      "a physical network ID",
                      planned_port_title(target_of(what_if)).text);
        return false;
    }
    if (!what_if_may_add(what_if, count))
        return false;
    while (count-- > 0)
        edit_add_card(edit, model, configuration->card_count++, ++configuration->new_card_count);
    return true;
}

/* Working if the user is on that machine, and former if it only was. False if it never was. */
static bool find_on_machine(const struct what_if *what_if, const struct description *place,
                            struct connection *found)
{
    bool is_known = false;
    for (size_t i = 0; i < count_pools(what_if); i++) {
        const struct pool *pool = what_if_pool(what_if, i).pool;
        if (description_compare(&pool->place, place) != 0)
            continue;
        for (size_t port = 0; port < pool->ports.count; port++)
            is_known |= port_connection(&pool->ports.items[port], found->user) != NULL;
        if (pool_has_user(pool, found->user))
            found->state = CONNECTION_WORKING;
    }
    return is_known;
}

static bool apply_connect(struct what_if *what_if)
{
    struct pool_edit edit = what_if_target(what_if);
    bool has_any = false;
    for (size_t i = 0; i < what_if->users.count; i++) {
        struct connection connection = {what_if->users.items[i], CONNECTION_FORMER, NULL};
        if (!find_on_machine(what_if, &edit.pool->place, &connection))
            continue;
        for (size_t port = 0; port < what_if->ports.count; port++)
            edit_connect(edit, what_if->ports.items[port].port, connection.user, connection.state);
        has_any |= connection.state == CONNECTION_WORKING;
    }
    if (!has_any)
        buffer_format(&what_if->complaint, "%s does not run on %s; move it there instead",
                      what_if->change->user.name, place_name(&edit.pool->place));
    return has_any;
}

static bool apply_balance(struct what_if *what_if)
{
    struct name_list standbys = {0};
    for (size_t pool = 0; pool < count_pools(what_if); pool++) {
        struct pool_edit edit = what_if_pool(what_if, pool);
        if (what_if->change->port.text[0] && pool != what_if->ports.items[0].pool)
            continue;
        pool_find_standbys(edit.pool, edit.demand, &standbys);
        edit_balance(edit);
    }
    if (standbys.count > 0)
        what_if_warn(what_if, "balancing" STANDBY_CAUTION, name_list_text(&standbys));
    buffer_free(&standbys.names);
    return true;
}

static const struct {
    bool (*apply)(struct what_if *what_if);
    enum port_need need;
} changes[] = {
    [CHANGE_GROW] = {apply_grow, NEEDS_PORT},
    [CHANGE_REMOVE] = {apply_remove, NEEDS_PORT},
    [CHANGE_SPEED] = {apply_speed, NEEDS_PORT_OR_POOL},
    [CHANGE_LOSE] = {apply_lose, NEEDS_CARD},
    [CHANGE_ADD] = {apply_add, NEEDS_POOL},
    [CHANGE_CONNECT] = {apply_connect, NEEDS_PORT},
    [CHANGE_MOVE] = {what_if_move, NEEDS_PORT},
    [CHANGE_BALANCE] = {apply_balance, NEEDS_POOL},
    [CHANGE_NEW] = {apply_new, NEEDS_POOL},
    [CHANGE_REPLACE] = {what_if_replace, NEEDS_POOL},
};

/* A move may leave out the word `machine`, if no port has that name. */
static bool look_up_target(struct what_if *what_if)
{
    const struct change *change = what_if->change;
    const struct configuration *site = &what_if->capacity->configuration;
    if (change->machine[0])
        return (what_if->machine = machine_named(site, change->machine, &what_if->complaint)) !=
               NULL;
    if (!change->port.text[0] || ports_named(site, &change->port, changes[change->kind].need,
                                             &what_if->ports, &what_if->complaint))
        return true;
    if (change->kind == CHANGE_MOVE && !change->from.text[0] && what_if->ports.count == 0)
        what_if->machine = machine_named(site, change->port.text, NULL);
    if (what_if->machine)
        buffer_free(&what_if->complaint);
    return what_if->machine != NULL;
}

static bool look_up_names(struct what_if *what_if)
{
    const struct change *change = what_if->change;
    const struct capacity *site = what_if->capacity;
    what_if->users.count = what_if->ports.count = what_if->from.count = 0;
    what_if->machine = NULL;
    return (!change->user.name[0] ||
            users_find(site, &change->user, &what_if->users, &what_if->complaint)) &&
           (!change->from.text[0] || ports_named(&site->configuration, &change->from, NEEDS_PORT,
                                                 &what_if->from, &what_if->complaint)) &&
           look_up_target(what_if);
}

static void check_functions(struct what_if *what_if)
{
    for (size_t pool = 0; pool < count_pools(what_if); pool++) {
        struct buffer text = {0};
        edit_check_functions(what_if_pool(what_if, pool), &text);
        if (text.length > 0)
            what_if_warn(what_if, "%s", whole_text(&text));
        buffer_free(&text);
    }
}

bool what_if_apply(struct capacity *capacity)
{
    const struct scenario *scenario = &capacity->settings->scenario;
    if (scenario->changes.count == 0)
        return true;
    struct what_if what_if = {.capacity = capacity};
    demand_add_schedules(&capacity->demand);
    for (size_t pool = 0; pool < count_pools(&what_if); pool++)
        edit_begin(what_if_pool(&what_if, pool));
    bool is_applied = true;
    for (size_t i = 0; is_applied && i < scenario->changes.count; i++) {
        what_if.change = &scenario->changes.items[i];
        is_applied = look_up_names(&what_if) && changes[what_if.change->kind].apply(&what_if);
        if (is_applied)
            check_functions(&what_if);
        const address_list *ports = &what_if.ports;
        APPEND(capacity->targets,
               ((struct port_address){ports->count > 0 ? ports->items[0].pool : NO_PORT,
                                      ports->count == 1 ? ports->items[0].port : NO_PORT}));
    }
    if (is_applied)
        capacity_judge(capacity);
    else
        change_refuse(what_if.change, &capacity->settings->diagnostics, "%s",
                      whole_text(&what_if.complaint));
    buffer_free(&what_if.complaint);
    free(what_if.users.items);
    free(what_if.ports.items);
    free(what_if.from.items);
    return is_applied;
}
