#include "reports/planning/changes/remedy.h"

#include "reports/planning/changes/balance.h"
#include "reports/planning/changes/port_names.h"
#include "reports/planning/changes/user_names.h"

struct changing {
    const struct capacity *capacity;
    const pool_verdict *verdict; /* on the pool as it is */
    struct pool_edit edit;
    struct trial *trial;
};

static bool works_on(const struct planned_port *port, const struct user *user)
{
    const struct connection *connection = port_connection(port, user);
    return connection && connection->state == CONNECTION_WORKING;
}

static void connect_user(const struct changing *changing, const struct user *user, size_t port)
{
    struct buffer *text = &changing->trial->what_if;
    buffer_join(text, "; ", "connect ");
    user_append_name(changing->capacity, user, text);
    buffer_append_text(text, " to ");
    port_append_name(changing->edit.pool, port, text);
    edit_connect(changing->edit, port, user, CONNECTION_WORKING);
}

static void repair(const struct changing *changing)
{
    for (size_t port = 0; port < changing->verdict->count; port++) {
        const concern_list *concerns = &changing->verdict->items[port].concerns;
        for (size_t i = 0; i < concerns->count; i++)
            if (concerns->items[i].kind == CONCERN_FAILED)
                connect_user(changing, concerns->items[i].users.items[0], port);
    }
}

static void add_cards(const struct changing *changing, size_t model, size_t count)
{
    const struct configuration *configuration = &changing->capacity->configuration;
    struct buffer *text = &changing->trial->what_if;
    buffer_join(text, "; ", "add ");
    buffer_format(text, "%zu like ", count);
    port_append_name(changing->edit.pool, model, text);
    for (size_t i = 0; i < count; i++)
        edit_add_card(changing->edit, model, configuration->card_count + i,
                      configuration->new_card_count + i + 1);
}

static bool has_card(const struct pool *pool, const struct user *user, size_t card)
{
    for (size_t i = 0; i < pool->ports.count; i++)
        if (pool->ports.items[i].card == card && works_on(&pool->ports.items[i], user))
            return true;
    return false;
}

/* The current port with the least load, on a card that the user lacks; NO_PORT if there is none. */
static size_t find_partner(const struct pool *pool, const struct user *user, const double *loads)
{
    size_t partner = NO_PORT;
    for (size_t i = 0; i < pool->ports.count; i++)
        if ((partner == NO_PORT || loads[i] < loads[partner]) &&
            !port_is_retired(&pool->ports.items[i]) &&
            !has_card(pool, user, pool->ports.items[i].card))
            partner = i;
    return partner;
}

/* Each user is taken to bring an equal part of the pool's load, which spreads them over the ports.
 */
static void connect_stranded(const struct changing *changing, const user_list *users)
{
    const struct pool *pool = changing->edit.pool;
    double *loads = allocate(pool->ports.count, sizeof *loads), each = 0;
    for (size_t i = 0; i < changing->verdict->count; i++) {
        loads[i] = fmax(changing->verdict->items[i].peak.pct, 0);
        each += loads[i] / (double)MAXIMUM(users->count, 1);
    }
    for (size_t i = 0; i < users->count; i++) {
        const struct user *user = users->items[i];
        size_t length = changing->trial->what_if.length, partner;
        while (pool_count_cards(pool, user) < user_cards_needed(user) &&
               (partner = find_partner(pool, user, loads)) != NO_PORT) {
            loads[partner] += each;
            connect_user(changing, user, partner);
        }
        if (changing->trial->what_if.length > length)
            name_list_add(&changing->trial->connected, user->name.text);
    }
    free(loads);
}

static void connect_everybody(const struct changing *changing, const user_list *users)
{
    const struct pool *pool = changing->edit.pool;
    for (size_t i = 0; i < users->count; i++) {
        size_t length = changing->trial->what_if.length;
        for (size_t port = 0; port < pool->ports.count; port++)
            if (!port_is_retired(&pool->ports.items[port]) &&
                !works_on(&pool->ports.items[port], users->items[i]))
                connect_user(changing, users->items[i], port);
        if (changing->trial->what_if.length > length)
            name_list_add(&changing->trial->connected, users->items[i]->name.text);
    }
}

static void connect_users(const struct changing *changing, enum connecting connecting)
{
    const struct roster *roster = &changing->capacity->roster;
    user_list users = {0};
    for (size_t i = 0; i < roster->users.count; i++)
        if (pool_has_user(changing->edit.pool, roster->users.items[i]))
            APPEND(users, roster->users.items[i]);
    if (connecting == CONNECT_STRANDED)
        connect_stranded(changing, &users);
    else if (connecting == CONNECT_EVERYBODY)
        connect_everybody(changing, &users);
    free(users.items);
}

static size_t count_users(const struct planned_port *port)
{
    size_t count = 0;
    for (size_t i = 0; i < port->connections.count; i++)
        count += port->connections.items[i].state <= CONNECTION_FAILED;
    return count;
}

/* A user may have several functions on a port today, but is given only one where it is added. */
static size_t count_most_functions(const struct pool *before, const struct pool *after, int64_t now)
{
    size_t most = 0;
    for (size_t i = 0; i < after->ports.count; i++) {
        const struct planned_port *port = &after->ports.items[i];
        size_t users = i < before->ports.count ? count_users(&before->ports.items[i]) : 0,
               functions = 0;
        for (size_t j = 0; port->measured && j < port->measured->port->members.count; j++)
            functions += now - port->measured->port->members.items[j]->latest_start <= LONGEST_REST;
        if (count_users(port) > users)
            most = MAXIMUM(most, MAXIMUM(functions, users) + count_users(port) - users);
    }
    return most;
}

struct trial remedy_try(const struct capacity *capacity, size_t pool, struct remedy remedy)
{
    const struct pool *original = &capacity->configuration.pools.items[pool];
    struct trial trial = {.remedy = remedy};
    struct pool copy;
    struct pool_demand demand;
    pool_copy(&copy, original);
    pool_demand_copy(&demand, &capacity->demand.pools.items[pool]);
    struct changing changing = {
        capacity, &capacity->verdicts.items[pool], {&copy, &demand, &capacity->ports.grid}, &trial};
    size_t model = pool_model_port(original);
    edit_begin(changing.edit);
    repair(&changing);
    if (remedy.cards > 0)
        add_cards(&changing, model, remedy.cards);
    connect_users(&changing, remedy.connecting);
    if (remedy.balances) {
        buffer_join(&trial.what_if, "; ", "balance ");
        port_append_name(&copy, model, &trial.what_if);
        edit_balance(changing.edit);
    }
    whole_text(&trial.what_if);
    name_list_text(&trial.connected);
    trial.most_functions = count_most_functions(original, &copy, ports_now(&capacity->ports));
    trial.verdict = verdict_make(&copy, &demand, &capacity->configuration, &capacity->ports);
    pool_demand_free(&demand);
    pool_free(&copy);
    return trial;
}

void trial_free(struct trial *trial)
{
    verdict_free(&trial->verdict);
    buffer_free(&trial->what_if);
    buffer_free(&trial->connected.names);
}
