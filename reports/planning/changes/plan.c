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
    if (left && (remedy.spread_users == ALL_USERS ||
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
static bool is_sound_with_cards(const struct search *search, size_t cards)
{
    struct concern shortfall = search->advice->shortfall;
    bool is_enough = works(search, (struct remedy){cards, ALL_USERS, true});
    if (!is_enough || search->advice->trial.spread_users > 0)
        is_enough |= works(search, (struct remedy){cards, 0, true});
    if (is_enough)
        search->advice->shortfall = shortfall;
    return is_enough;
}

/* The advice has a remedy that works, and one that spreads no user does not. */
static void find_fewest_users(const struct search *search)
{
    const struct trial *trial = &search->advice->trial;
    struct concern shortfall = search->advice->shortfall;
    for (size_t too_few = 0; trial->spread_users > too_few + 1;) {
        size_t middle = (too_few + trial->spread_users) / 2;
        if (!works(search, (struct remedy){trial->remedy.cards, middle, true}))
            too_few = middle;
    }
    search->advice->shortfall = shortfall;
}

/* More cards never do worse, so halving finds the fewest. */
static bool find_fewest_cards(const struct search *search)
{
    size_t too_few = 0, enough = 1;
    while (!is_sound_with_cards(search, enough)) {
        if (enough == MOST_CARDS_ADVISED)
            return false;
        too_few = enough;
        enough = MINIMUM(2 * enough, MOST_CARDS_ADVISED);
    }
    while (enough - too_few > 1) {
        size_t middle = (too_few + enough) / 2;
        if (is_sound_with_cards(search, middle))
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
    if ((repairs || connects) && works(search, (struct remedy){0, 0, false}))
        return repairs ? ADVICE_REPAIR : ADVICE_CONNECT;
    if (is_sound_with_cards(search, 0))
        return repairs ? ADVICE_REPAIR : ADVICE_BALANCE;
    return find_fewest_cards(search) ? ADVICE_ADD : ADVICE_UNKNOWN;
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
    find_fewest_users(&search);
    if (advice.trial.remedy.balances)
        pool_find_standbys(pool, &capacity->demand.pools.items[index], &advice.standbys);
    name_list_text(&advice.standbys);
    return advice;
}

static bool wants_advice(const struct pool *pool, const pool_verdict *verdict)
{
    return pool_is_shown(pool) && pool_is_planned(pool) &&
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

int64_t advice_cards_last_until(const struct advice *advice, const struct capacity *capacity,
                                size_t cards)
{
    size_t pool = (size_t)(advice->pool - capacity->configuration.pools.items);
    int64_t until = advice->cause->date;
    for (int spreads = 0; spreads <= 1; spreads++) {
        struct trial trial =
            remedy_try(capacity, pool, (struct remedy){cards, spreads ? ALL_USERS : 0, true});
        const struct concern *cause = verdict_cause(&trial.verdict);
        until = cause ? MAXIMUM(until, cause->date) : until;
        trial_free(&trial);
    }
    return until;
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
