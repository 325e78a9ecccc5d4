#include "reports/planning/changes/plan.h"

#include "reports/planning/changes/balance.h"

#define CONCERNS_OF_LOAD (CONCERNS(CUT_OFF) | CONCERNS(FULL) | CONCERNS(FORECAST))

struct search {
    const struct capacity *capacity;
    size_t pool;
    bool expects_one_offs;
    struct advice *advice;
};

static bool is_sound(const pool_verdict *verdict, const struct search *search)
{
    return !verdict_cause(verdict) &&
           !(search->expects_one_offs && verdict_first(verdict, CONCERNS(FAILOVER_ONE_OFF)));
}

/* A remedy that works becomes the advice. */
static bool works(const struct search *search, struct remedy remedy)
{
    struct trial trial = remedy_try(search->capacity, search->pool, remedy);
    bool has_worked = is_sound(&trial.verdict, search);
    const struct concern *left = verdict_cause(&trial.verdict);
    struct concern *shortfall = &search->advice->shortfall;
    if (left && (remedy.connecting == CONNECT_EVERYBODY ||
                 (left->kind == shortfall->kind && left->pct < shortfall->pct)))
        *shortfall = (struct concern){.kind = left->kind, .pct = left->pct, .date = left->date};
    trial_free(has_worked ? &search->advice->trial : &trial);
    if (has_worked)
        search->advice->trial = trial;
    return has_worked;
}

/*
 * Functions on the old cards are asked for only if they are needed. They can even do harm, since a
 * slow port gets as much of a lost card's traffic as a fast one.
 */
static bool cards_do(const struct search *search, size_t cards)
{
    struct concern shortfall = search->advice->shortfall;
    bool does = works(search, (struct remedy){cards, CONNECT_EVERYBODY, true});
    if (!does || search->advice->trial.connected.count > 0)
        does |= works(search, (struct remedy){cards, CONNECT_NOBODY, true});
    if (does)
        search->advice->shortfall = shortfall;
    return does;
}

/* More cards never do worse, so halving finds the fewest. */
static bool find_fewest_cards(const struct search *search)
{
    size_t too_few = 0, enough = 1;
    while (!cards_do(search, enough)) {
        if (enough == MOST_CARDS_ADVISED)
            return false;
        too_few = enough;
        enough = MINIMUM(2 * enough, MOST_CARDS_ADVISED);
    }
    while (enough - too_few > 1) {
        size_t middle = (too_few + enough) / 2;
        if (cards_do(search, middle))
            enough = middle;
        else
            too_few = middle;
    }

    return true;
}

/* The cheapest first. Without a card to add, a repair names the advice whatever follows it. */
static enum advice_kind find_remedy(const struct search *search)
{
    const struct advice *advice = search->advice;
    bool repairs = verdict_first(advice->verdict, CONCERNS(FAILED)) != NULL;
    bool connects = verdict_first(advice->verdict, CONCERNS(STRANDED) | CONCERNS(CUT_OFF)) != NULL;
    if ((repairs || connects) && works(search, (struct remedy){0, CONNECT_STRANDED, false}))
        return repairs ? ADVICE_REPAIR : ADVICE_CONNECT;
    if (works(search, (struct remedy){0, CONNECT_STRANDED, true}) ||
        works(search, (struct remedy){0, CONNECT_EVERYBODY, true}))
        return repairs ? ADVICE_REPAIR : ADVICE_BALANCE;
    return find_fewest_cards(search) ? ADVICE_ADD : ADVICE_UNKNOWN;
}

/* The virtual functions that one port has, or for zEDC and the first RoCE Express one card. */
static size_t function_limit_of(const struct pool *pool)
{
    const struct planned_port *model = &pool->ports.items[pool_model_port(pool)];
    const struct port *port = (model->measured ? model : pool->ports.items)->measured->port;
    int64_t code = port->members.items[port->members.count - 1]->latest->type_code;
    if (port->type == FUNCTION_ZEDC)
        return 15;
    if (port->type == FUNCTION_NETWORK_EXPRESS)
        return code == TYPE_CODE_NETWORK_DIRECT ? 127 : 123;
    return code == TYPE_CODE_ROCE_EXPRESS ? 31 : 63;
}

/* A pool whose cards are all lost is judged by the one that new cards would be like. */
static bool is_judged(const struct capacity *capacity, size_t index)
{
    const struct pool *pool = &capacity->configuration.pools.items[index];
    size_t model = pool_model_port(pool);
    for (size_t port = 0; port < pool->ports.count; port++) {
        struct port_view view = capacity_view(capacity, (struct port_address){index, port});
        if ((port == model || !view_is_retired(&view)) && !view_is_judged(&view))
            return false;
    }
    return true;
}

static struct advice advise(const struct capacity *capacity, size_t index, bool expects_one_offs)
{
    const struct pool *pool = &capacity->configuration.pools.items[index];
    struct advice advice = {.pool = pool,
                            .verdict = &capacity->verdicts.items[index],
                            .is_judged = is_judged(capacity, index),
                            .model = &pool->ports.items[pool_model_port(pool)],
                            .cards = pool_count_cards(pool, NULL),
                            .ports_on_card = pool_ports_on_card(pool, pool_model_port(pool))};
    struct search search = {capacity, index, expects_one_offs, &advice};
    if (advice.cards == 0 && !verdict_first(advice.verdict, CONCERNS(CUT_OFF))) {
        advice.kind = ADVICE_UNKNOWN; /* all its users are silent */
        return advice;
    }
    if (!advice.is_judged || is_sound(advice.verdict, &search)) {
        advice.kind = advice.is_judged ? ADVICE_NONE : ADVICE_UNKNOWN;
        return advice;
    }
    advice.cause = verdict_cause(advice.verdict);
    if (advice.cause)
        advice.cause_view =
            capacity_view(capacity, (struct port_address){index, advice.cause->port});
    advice.kind = find_remedy(&search);
    if (advice.trial.remedy.balances)
        pool_find_standbys(pool, &capacity->demand.pools.items[index], &advice.standbys);
    name_list_text(&advice.standbys);
    if (advice.trial.most_functions > function_limit_of(pool))
        advice.function_limit = function_limit_of(pool);
    return advice;
}

static bool wants_advice(const struct pool *pool, const pool_verdict *verdict)
{
    bool is_shown = false;
    for (size_t i = 0; i < pool->ports.count; i++)
        is_shown |= pool->ports.items[i].is_shown;
    return is_shown && pool_is_planned(pool) &&
           (pool_count_cards(pool, NULL) > 0 ||
            verdict_first(verdict, CONCERNS(CUT_OFF) | CONCERNS(SILENT)));
}

advice_list plan_make(const struct capacity *capacity)
{
    advice_list plan = {0};
    for (size_t i = 0; i < capacity->configuration.pools.count; i++)
        if (wants_advice(&capacity->configuration.pools.items[i], &capacity->verdicts.items[i]))
            APPEND(plan, advise(capacity, i, false));
    return plan;
}

/* A plan that has judged the pool answers for its load and its spares, and may advise a repair. */
static unsigned kinds_answered(const advice_list *plan, const struct pool *pool)
{
    for (size_t i = 0; i < plan->count; i++)
        if (plan->items[i].pool == pool && plan->items[i].is_judged)
            return CONCERNS_OF_LOAD | (plan->items[i].kind == ADVICE_REPAIR ? CONCERNS(FAILED) : 0);
    return 0;
}

action_list plan_leaves(const advice_list *plan, const struct capacity *capacity)
{
    const unsigned of_drive = CONCERNS(DRIVE_ALARM) | CONCERNS(WEAR);
    action_list actions = {0};
    for (size_t i = 0; i < capacity->views.count; i++) {
        const struct port_view *view = &capacity->views.items[i];
        /* Without a plan, what a lost card would do cannot be remedied, only told. */
        unsigned done = kinds_answered(plan, view->pool) | CONCERNS(STRANDED) | CONCERNS(NO_SPARE);
        for (size_t j = 0; j < view->verdict->concerns.count; j++) {
            const struct concern *concern = &view->verdict->concerns.items[j];
            unsigned kind = 1U << concern->kind;
            if (done & kind || !concern_calls_for_action(concern) ||
                silence_is_told(capacity, view, concern))
                continue;
            APPEND(actions, ((struct shown_concern){concern, view}));
            done |= kind & CONCERNS_OF_LOAD ? CONCERNS_OF_LOAD
                    : kind & of_drive       ? of_drive
                                            : kind & CONCERNS(FAILED);
        }
    }
    return actions;
}

struct advice advice_for_one_off(const struct capacity *capacity, const struct pool *pool)
{
    return advise(capacity, (size_t)(pool - capacity->configuration.pools.items), true);
}

void advice_free(struct advice *advice)
{
    trial_free(&advice->trial);
    buffer_free(&advice->standbys.names);
}

void plan_free(advice_list *plan)
{
    for (size_t i = 0; i < plan->count; i++)
        advice_free(&plan->items[i]);
    free(plan->items);
}
