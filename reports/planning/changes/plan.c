/* Each remedy is tried on a copy of the pool, with the edits that --what-if would make of its text.
 */
#include "reports/planning/changes/plan.h"

#include "reports/planning/changes/edits.h"
#include "reports/planning/changes/references.h"

enum connecting { CONNECT_NOBODY, CONNECT_STRANDED, CONNECT_EVERYBODY };

struct remedy {
    size_t cards;
    enum connecting connecting;
    bool balances;
};

struct trial {
    const struct capacity *capacity;
    const struct advice *advice;
    struct pool pool;
    struct pool_demand demand;
    struct buffer text;
    struct name_list connected;
};

static struct flaws find_flaws(const struct pool_outlook *pool, const struct settings *settings)
{
    struct flaws flaws = {0};
    for (size_t i = 0; i < pool->ports.count; i++) {
        const struct outlook *port = &pool->ports.items[i];
        int64_t horizon = port->forecast.now + settings->horizon;
        flaws.is_full |= port->recent_pct >= settings->threshold_pct;
        flaws.is_exposed |= port->recent_failover.peak_pct > 100;
        flaws.strands |= port->stranded.count > 0;
        flaws.will_be_unsound |= forecast_at(&port->forecast, horizon) >= settings->threshold_pct ||
                                 forecast_at(&port->failover_forecast, horizon) > 100;
    }
    return flaws;
}

static bool is_sound(struct flaws flaws)
{
    return !flaws.is_full && !flaws.is_exposed && !flaws.strands && !flaws.will_be_unsound;
}

/* The first of the fastest current ports. */
static size_t find_model(const struct pool *pool)
{
    size_t model = SIZE_MAX;
    for (size_t i = 0; i < pool->ports.count; i++)
        if (!port_is_retired(&pool->ports.items[i]) &&
            (model == SIZE_MAX ||
             pool->ports.items[i].speed.gbps > pool->ports.items[model].speed.gbps))
            model = i;
    return model;
}

static bool connect_user(struct trial *trial, const struct user *user, size_t port)
{
    const struct connection *connection = port_connection(&trial->pool.ports.items[port], user);
    if (connection && !connection->has_left)
        return true;
    buffer_join(&trial->text, "; ", "connect ");
    directory_name_user(
        (struct directory){&trial->capacity->roster, &trial->capacity->configuration}, user,
        &trial->text);
    buffer_append_text(&trial->text, " to ");
    pool_name_port(&trial->pool, port, &trial->text);
    port_connect(&trial->pool.ports.items[port], user, false);
    return true;
}

/* The current port on another card that has the least to carry; SIZE_MAX if there is none. */
static size_t find_partner(const struct pool *pool, size_t port, const double *loads)
{
    size_t partner = SIZE_MAX;
    for (size_t i = 0; i < pool->ports.count; i++)
        if (pool->ports.items[i].card != pool->ports.items[port].card &&
            !port_is_retired(&pool->ports.items[i]) &&
            (partner == SIZE_MAX || loads[i] < loads[partner]))
            partner = i;
    return partner;
}

static bool has_two_cards(const struct pool *pool, const struct user *user, size_t card)
{
    for (size_t i = 0; i < pool->ports.count; i++)
        if (pool->ports.items[i].card != card && port_connection(&pool->ports.items[i], user))
            return true;
    return false;
}

static bool connect_stranded(struct trial *trial)
{
    const struct outlook *outlooks = trial->advice->outlook->ports.items;
    size_t count = trial->pool.ports.count;
    double *loads = calloc(count + 1, sizeof *loads);
    bool is_done = loads != NULL;
    for (size_t i = 0; is_done && i < count; i++)
        loads[i] = fmax(outlooks[i].peak_pct, 0);
    for (size_t port = 0; port < count; port++) {
        for (size_t i = 0; is_done && i < outlooks[port].stranded.count; i++) {
            const struct user *user = outlooks[port].stranded.items[i];
            size_t partner = find_partner(&trial->pool, port, loads);
            if (partner == SIZE_MAX ||
                has_two_cards(&trial->pool, user, trial->pool.ports.items[port].card))
                continue;
            loads[partner] +=
                fmax(outlooks[port].peak_pct, 0) / (double)outlooks[port].stranded.count;
            name_list_add(&trial->connected, user->name.text);
            is_done = connect_user(trial, user, partner);
        }
    }
    free(loads);
    return is_done;
}

static bool connect_everybody(struct trial *trial)
{
    const struct roster *roster = &trial->capacity->roster;
    for (size_t i = 0; i < roster->users.count; i++) {
        size_t length = trial->text.length;
        if (!pool_has_user(&trial->pool, roster->users.items[i]))
            continue;
        for (size_t port = 0; port < trial->pool.ports.count; port++)
            if (!port_is_retired(&trial->pool.ports.items[port]) &&
                !connect_user(trial, roster->users.items[i], port))
                return false;
        if (trial->text.length > length)
            name_list_add(&trial->connected, roster->users.items[i]->name.text);
    }
    return true;
}

static bool apply(struct trial *trial, struct remedy remedy)
{
    const struct configuration *configuration = &trial->capacity->configuration;
    struct pool_edit edit = {&trial->pool, &trial->demand, &trial->capacity->ports.grid};
    size_t model = find_model(&trial->pool);
    bool is_done = true;
    edit_begin(edit);
    if (remedy.cards > 0) {
        buffer_format(&trial->text, "add %zu like ", remedy.cards);
        pool_name_port(&trial->pool, model, &trial->text);
    }
    for (size_t i = 0; is_done && i < remedy.cards; i++)
        edit_add_card(edit, model, configuration->card_count + i,
                      configuration->new_card_count + i + 1);
    if (is_done && remedy.connecting != CONNECT_NOBODY)
        is_done = remedy.connecting == CONNECT_STRANDED ? connect_stranded(trial)
                                                        : connect_everybody(trial);
    if (!is_done || !remedy.balances)
        return is_done;
    buffer_join(&trial->text, "; ", "balance ");
    pool_name_port(&trial->pool, model, &trial->text);
    edit_balance(edit);
    return true;
}

struct search {
    const struct capacity *capacity;
    struct advice *advice;
    const struct pool_demand *demand;
    bool has_failed;
};

/* A remedy that works becomes the advice. */
static bool works(struct search *search, struct remedy remedy)
{
    const struct capacity *capacity = search->capacity;
    struct advice *advice = search->advice;
    struct trial trial = {.capacity = capacity, .advice = advice};
    struct pool_outlook outlook = {0};
    pool_copy(&trial.pool, advice->pool);
    pool_demand_copy(&trial.demand, search->demand);
    search->has_failed |= !apply(&trial, remedy);
    pool_outlook_make(&outlook, &trial.pool, &trial.demand, &capacity->ports.grid,
                      ports_now(&capacity->ports));
    bool has_worked = !search->has_failed && is_sound(find_flaws(&outlook, capacity->settings));
    buffer_free(has_worked ? &advice->what_if : &trial.text);
    buffer_free(has_worked ? &advice->connected.names : &trial.connected.names);
    if (has_worked) {
        advice->kind = remedy.cards > 0  ? ADVICE_ADD
                       : remedy.balances ? ADVICE_BALANCE
                                         : ADVICE_CONNECT;
        advice->cards_to_add = remedy.cards;
        advice->what_if = trial.text;
        advice->connected = trial.connected;
    }
    pool_outlook_free(&outlook);
    pool_demand_free(&trial.demand);
    pool_free(&trial.pool);
    return has_worked;
}

/* With everybody on every port, more cards never do worse, so the fewest can be found by halving.
 */
static void find_fewest_cards(struct search *search)
{
    size_t too_few = 0, enough = 1;
    while (!works(search, (struct remedy){enough, CONNECT_EVERYBODY, true})) {
        if (enough == MOST_CARDS_ADVISED)
            return;
        too_few = enough;
        enough *= 2;
    }
    while (enough - too_few > 1) {
        size_t middle = (too_few + enough) / 2;
        if (works(search, (struct remedy){middle, CONNECT_EVERYBODY, true}))
            enough = middle;
        else
            too_few = middle;
    }
    if (search->advice->connected.count > 0)
        works(search, (struct remedy){enough, CONNECT_NOBODY, true});
}

static bool find_remedy(struct search *search)
{
    const struct advice *advice = search->advice;
    bool is_found =
        advice->cards > 1 &&
        ((advice->flaws.strands && works(search, (struct remedy){0, CONNECT_STRANDED, false})) ||
         works(search, (struct remedy){0, CONNECT_STRANDED, true}) ||
         works(search, (struct remedy){0, CONNECT_EVERYBODY, true}));
    if (!is_found)
        find_fewest_cards(search);
    if (advice->kind == ADVICE_BALANCE || advice->kind == ADVICE_ADD)
        pool_find_standbys(advice->pool, search->demand, &search->advice->standbys);
    return !search->has_failed;
}

static int64_t find_deadline(const struct advice *advice, const struct capacity *capacity)
{
    int64_t now = ports_now(&capacity->ports), deadline = now + capacity->settings->horizon;
    if (advice->flaws.is_full || advice->flaws.is_exposed || advice->flaws.strands)
        return now - 1;
    for (size_t i = 0; i < advice->outlook->ports.count; i++) {
        const struct outlook *port = &advice->outlook->ports.items[i];
        if (port->forecast.reaches != UNKNOWN)
            deadline = MINIMUM(deadline, port->forecast.reaches);
        if (port->failover_forecast.reaches != UNKNOWN)
            deadline = MINIMUM(deadline, port->failover_forecast.reaches);
    }
    return deadline;
}

static struct advice assess(const struct capacity *capacity, size_t index)
{
    const struct pool *pool = &capacity->configuration.pools.items[index];
    const struct pool_outlook *outlook = &capacity->outlooks.items[index];
    struct advice advice = {pool,
                            outlook,
                            ADVICE_UNKNOWN,
                            find_flaws(outlook, capacity->settings),
                            .is_judged = pool_fails_over(pool),
                            .speed_gbps = pool->ports.items[find_model(pool)].speed.gbps,
                            .needed_by = UNKNOWN};
    for (size_t i = 0; i < pool->ports.count; i++) {
        const struct planned_port *port = &pool->ports.items[i];
        bool is_new_card = !port_is_retired(port);
        advice.is_judged &= !is_new_card || !isnan(outlook->ports.items[i].peak_pct);
        for (const struct planned_port *other = pool->ports.items; other < port; other++)
            is_new_card &= other->card != port->card || port_is_retired(other);
        advice.cards += is_new_card;
    }
    if (advice.is_judged && is_sound(advice.flaws))
        advice.kind = ADVICE_NONE;
    else if (advice.is_judged)
        advice.needed_by = find_deadline(&advice, capacity);
    return advice;
}

static bool is_planned(const struct pool *pool)
{
    bool is_shown = false;
    for (size_t i = 0; i < pool->ports.count; i++)
        is_shown |= pool->ports.items[i].is_shown;
    return is_shown && !pool_is_retired(pool) &&
           (pool_is_ethernet(pool) || pool->service.type == FUNCTION_ZEDC);
}

bool plan_make(advice_list *plan, const struct capacity *capacity)
{
    *plan = (advice_list){0};
    for (size_t i = 0; i < capacity->configuration.pools.count; i++) {
        if (!is_planned(&capacity->configuration.pools.items[i]))
            continue;
        if (!ARRAY_PUSH(*plan, assess(capacity, i)))
            return false;
        struct advice *advice = &plan->items[plan->count - 1];
        if (advice->needed_by != UNKNOWN &&
            !find_remedy(
                &(struct search){capacity, advice, &capacity->demand.pools.items[i], false}))
            return false;
        buffer_text(&advice->what_if);
        name_list_text(&advice->connected);
        name_list_text(&advice->standbys);
    }
    return true;
}

void plan_free(advice_list *plan)
{
    for (size_t i = 0; i < plan->count; i++) {
        buffer_free(&plan->items[i].what_if);
        buffer_free(&plan->items[i].connected.names);
        buffer_free(&plan->items[i].standbys.names);
    }
    free(plan->items);
}
