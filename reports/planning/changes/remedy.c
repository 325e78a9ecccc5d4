#include "reports/planning/changes/remedy.h"

#include "reports/planning/changes/balance.h"
#include "reports/planning/changes/port_names.h"
#include "reports/planning/changes/user_names.h"

struct changing {
    const struct capacity *capacity;
    const pool_verdict *verdict; /* on the pool as it is */
    struct pool_edit edit;
    struct trial *trial;
    size_t change_count;
    user_list connected;
};

static bool works_on(const struct planned_port *port, const struct user *user)
{
    const struct connection *connection = port_connection(port, user);
    return connection && connection->state == CONNECTION_WORKING;
}

static void connect_user(struct changing *changing, const struct user *user, size_t port)
{
    struct buffer *text = &changing->trial->what_if;
    buffer_join(text, "; ", "connect ");
    user_append_name(changing->capacity, user, text);
    buffer_append_text(text, " to ");
    port_append_name(changing->edit.pool, port, text);
    edit_connect(changing->edit, port, user, CONNECTION_WORKING);
    changing->change_count++;
}

/* The proof must fit in a scenario, beside those of other pools. */
static bool has_room(const struct changing *changing, size_t port)
{
    const struct planned_port *own = &changing->edit.pool->ports.items[port];
    return !port_is_retired(own) && port_count_functions(own) < own->model->functions &&
           changing->change_count < MOST_CHANGES / 2;
}

static void repair(struct changing *changing)
{
    for (size_t port = 0; port < changing->verdict->count; port++) {
        const concern_list *concerns = &changing->verdict->items[port].concerns;
        for (size_t i = 0; i < concerns->count; i++)
            if (concerns->items[i].kind == CONCERN_FAILED)
                connect_user(changing, concerns->items[i].users.items[0], port);
    }
}

static void add_cards(struct changing *changing, size_t model, size_t count)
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

/*
 * The port with room and the least load, on a card that the user lacks; NO_PORT if there is none.
 */
static size_t find_partner(const struct changing *changing, const struct user *user,
                           const double *loads)
{
    const struct pool *pool = changing->edit.pool;
    size_t partner = NO_PORT;
    for (size_t i = 0; i < pool->ports.count; i++)
        if ((partner == NO_PORT || loads[i] < loads[partner]) && has_room(changing, i) &&
            !has_card(pool, user, pool->ports.items[i].card))
            partner = i;
    return partner;
}

/*
 * Each user is taken to bring an equal part of the pool's load, which spreads them over the ports.
 */
static void connect_stranded(struct changing *changing, const user_list *users)
{
    const struct pool *pool = changing->edit.pool;
    double *loads = allocate(pool->ports.count, sizeof *loads), each = 0;
    for (size_t i = 0; i < changing->verdict->count; i++) {
        loads[i] = fmax(changing->verdict->items[i].peak.pct, 0);
        each += loads[i] / (double)MAXIMUM(users->count, 1);
    }
    for (size_t i = 0; i < users->count; i++) {
        const struct user *user = users->items[i];
        size_t before = changing->change_count, partner;
        while (pool_count_cards(pool, user) < user_cards_needed(user) &&
               (partner = find_partner(changing, user, loads)) != NO_PORT) {
            loads[partner] += each;
            connect_user(changing, user, partner);
        }
        if (changing->change_count > before)
            APPEND(changing->connected, user);
    }
    free(loads);
}

/* A user, with what decides its turn for more functions. */
struct candidate {
    const struct user *user;
    bool is_on_busy_port; /* one whose peak is above the pool's mean */
    double peak;
};

static int compare_candidates(const void *left, const void *right)
{
    const struct candidate *first = *(void *const *)left, *second = *(void *const *)right;
    int order = ORDER_OF(second->is_on_busy_port, first->is_on_busy_port);
    return order ? order
                 : is_higher(second->peak, first->peak) - is_higher(first->peak, second->peak);
}

static double flow_peak(const struct flow *flow, const struct pool *pool)
{
    double peak = 0;
    for (size_t channel = 0; channel < pool_channels(pool); channel++) {
        const struct series *load = &flow->load.channels[channel];
        for (size_t i = 0; i < load->amounts.count; i++)
            peak = MAXIMUM(peak, flow->shares[channel] * load->amounts.items[i]);
    }
    return peak * schedule_highest_factor(flow->schedule);
}

/* The largest first. But spreading a user of quiet ports would add to the busy ones. */
static void rank_users(struct map *candidates, const struct changing *changing,
                       const user_list *users)
{
    const pool_verdict *verdict = changing->verdict;
    const flow_list *flows = &changing->edit.demand->flows;
    double sum = 0, current = 0;
    for (size_t i = 0; i < verdict->count; i++) {
        sum += fmax(verdict->items[i].peak.pct, 0);
        current += verdict->items[i].status != PORT_RETIRED;
    }
    for (size_t i = 0; i < users->count; i++)
        map_entry(candidates, &users->items[i]);
    for (const struct flow *flow = flows->items; flow != ARRAY_END(*flows); flow++) {
        struct candidate *candidate = map_find(candidates, &flow->user);
        if (!candidate || flow->kind != FLOW_MEASURED)
            continue;
        candidate->peak += flow_peak(flow, changing->edit.pool);
        candidate->is_on_busy_port |=
            flow->port < verdict->count && verdict->items[flow->port].peak.pct * current > sum;
    }
    ARRAY_SORT(candidates->entries, compare_candidates);
}

static void spread_largest(struct changing *changing, const user_list *users, size_t most)
{
    const struct pool *pool = changing->edit.pool;
    struct trial *trial = changing->trial;
    struct map candidates = MAP_OF(void *, struct candidate);
    rank_users(&candidates, changing, users);
    for (size_t i = 0; i < candidates.entries.count && trial->spread_users < most; i++) {
        const struct user *user = ((const struct candidate *)candidates.entries.items[i])->user;
        size_t before = changing->change_count;
        for (size_t port = 0; port < pool->ports.count; port++)
            if (!works_on(&pool->ports.items[port], user) && has_room(changing, port))
                connect_user(changing, user, port);
        if (changing->change_count == before)
            continue;
        trial->spread_users++;
        if (!user_list_has(&changing->connected, user))
            APPEND(changing->connected, user);
    }
    map_clear(&candidates, NULL);
}

static void connect_users(struct changing *changing, size_t spread_users)
{
    const struct roster *roster = &changing->capacity->roster;
    user_list users = {0};
    for (size_t i = 0; i < roster->users.count; i++)
        if (pool_has_user(changing->edit.pool, roster->users.items[i]))
            APPEND(users, roster->users.items[i]);
    connect_stranded(changing, &users);
    if (spread_users > 0)
        spread_largest(changing, &users, spread_users);
    for (size_t i = 0; i < changing->connected.count; i++)
        name_list_add(&changing->trial->connected, changing->connected.items[i]->name.text);
    free(changing->connected.items);
    free(users.items);
}

struct trial remedy_try(const struct capacity *capacity, size_t pool, struct remedy remedy)
{
    const struct pool *original = &capacity->configuration.pools.items[pool];
    struct trial trial = {.remedy = remedy};
    struct pool copy;
    struct pool_demand demand;
    pool_copy(&copy, original);
    pool_demand_copy(&demand, &capacity->demand.pools.items[pool]);
    struct changing changing = {capacity,
                                &capacity->verdicts.items[pool],
                                {&copy, &demand, &capacity->ports.grid},
                                &trial,
                                .change_count = 0};
    size_t model = pool_model_port(original);
    edit_begin(changing.edit);
    repair(&changing);
    if (remedy.cards > 0)
        add_cards(&changing, model, remedy.cards);
    connect_users(&changing, remedy.spread_users);
    if (remedy.balances) {
        buffer_join(&trial.what_if, "; ", "balance ");
        port_append_name(&copy, model, &trial.what_if);
        edit_balance(changing.edit);
    }
    whole_text(&trial.what_if);
    name_list_text(&trial.connected);
    edit_check_functions(changing.edit, &trial.overfull);
    trial.verdict = verdict_make(&copy, &demand, &capacity->configuration, &capacity->ports);
    pool_demand_free(&demand);
    pool_free(&copy);
    return trial;
}

void trial_free(struct trial *trial)
{
    verdict_free(&trial->verdict);
    buffer_free(&trial->what_if);
    buffer_free(&trial->overfull);
    buffer_free(&trial->connected.names);
}
