/* What to do: the order first, and then the rest of the plan. Each row shows its evidence. */
#include "reports/document/report.h"

#include "reports/document/sentences.h"
#include "reports/planning/verdict/survival.h"

struct action {
    enum rating rating;
    struct buffer text, detail, what_if;
};

void actions_table(struct table *table)
{
    static const struct column columns[] = {
        COLUMN("severity", TEXT, NONE, "critical, warning, info or good"),
        COLUMN("action", TEXT, NONE, "What to do and by when, as a sentence"),
        COLUMN("detail", TEXT, NONE, "The evidence, and what else it takes"),
        COLUMN("what_if", TEXT, NONE, "The changes for --what-if that prove it"),
    };
    table_init(table, "actions", "severity,action,detail,what_if");
    table->tones = rating_tones;
    TABLE_ADD_COLUMNS(table, columns);
}

static void add_row(struct table *table, struct action *action)
{
    if (action->text.data[action->text.length - 1] != '.')
        end_sentence(&action->text, 0);
    table_set(table, "severity", value_text(rating_names[action->rating]));
    table_take_text(table, "action", &action->text);
    table_take_text(table, "detail", &action->detail);
    table_take_text(table, "what_if", &action->what_if);
    table_end_row(table);
}

static void append_deadline(struct buffer *text, const struct advice *advice)
{
    buffer_append_byte(text, ' ');
    append_date(text, "by", advice->cause->date, advice->cause_view.outlook);
}

static void append_what_it_takes(struct buffer *text, const struct advice *advice)
{
    if (advice->kind != ADVICE_CONNECT && advice->trial.connected.count > 0)
        add_sentence(text, "It also takes more functions on the present cards for %s.",
                     advice->trial.connected.names.data);
    append_cautions(text, advice);
    if (advice->model->speed.source == SPEED_FROM_TRAFFIC)
        add_sentence(
            text, "The speed of %s Gb/s is guessed from the traffic; confirm it with --adapters.",
            real_text(advice->model->speed.gbps, 1).text);
}

/* A card that IBM no longer sells cannot simply be ordered. */
static void append_order(struct buffer *text, const struct order *order)
{
    const struct outlook *outlook = &order->pools.items[0]->verdict->items[0].outlook;
    const char *machine = place_name(&order_pool(order)->place);
    if (order->sale_ended != UNKNOWN) {
        buffer_format(text, "replace %s or move load off it ", machine);
        append_date(text, "by", order->needed_by, outlook);
        buffer_append_text(text, ", unless you can still order ");
        append_cards(text, order);
        buffer_append_text(text, " for it");
        return;
    }
    buffer_append_text(text, "order ");
    append_cards(text, order);
    buffer_format(text, " for %s", machine);
    if (order_pool(order)->is_on_new_machine)
        return;
    buffer_append_byte(text, ' ');
    append_date(text, "by", order->order_by, outlook);
    if (order->needed_by > order->order_by)
        buffer_format(text, ", for use from %s", date_title(order->needed_by).text);
}

static void append_need(struct buffer *text, const struct advice *advice, bool names_pool)
{
    if (advice->pool->is_on_new_machine)
        add_sentence(text, "%s needs %s ports, each on another card.", pool_name(advice->pool),
                     count_text(advice->cards + advice->trial.remedy.cards).text);
    else if (names_pool)
        add_sentence(text, "%s:", pool_name(advice->pool));
    if (advice->kind == ADVICE_ADD)
        append_cause(text, advice);
}

static void add_order(struct table *table, const struct order *order)
{
    struct action action = {RATING_INFO, .text = {0}};
    struct name_list pools = {0};
    append_order(&action.text, order);
    end_sentence(&action.text, 0);
    append_sale_end(&action.text, order);
    for (size_t i = 0; i < order->pools.count; i++) {
        const struct advice *advice = order->pools.items[i];
        name_list_add(&pools,
                      pool_is_ethernet(advice->pool) ? pool_name(advice->pool) : "the zEDC cards");
        append_need(&action.detail, advice, order->pools.count > 1);
        if (advice->kind != ADVICE_ADD)
            continue;
        action.rating = MINIMUM(action.rating, verdict_severity(advice->verdict));
        buffer_join(&action.what_if, "; ", advice->trial.what_if.data);
    }
    add_sentence(
        &action.detail,
        "Give every user of %s a function on what is added, and spread the load over all cards.",
        name_list_text(&pools));
    buffer_free(&pools.names);
    for (size_t i = 0; i < order->pools.count; i++)
        append_what_it_takes(&action.detail, order->pools.items[i]);
    append_product_cautions(&action.detail, order);
    add_row(table, &action);
}

static void append_deed(struct buffer *text, const struct advice *advice)
{
    struct phrase_text pool = pool_title(advice->pool);
    if (advice->kind == ADVICE_REPAIR)
        buffer_format(text, "repair the failed card of %s%s", pool.text,
                      advice->trial.remedy.balances ? " and spread the load again" : "");
    else if (advice->kind == ADVICE_CONNECT)
        buffer_format(text, "give %s a function on another card of %s",
                      advice->trial.connected.names.data, pool.text);
    else if (advice->kind == ADVICE_BALANCE)
        buffer_format(text, "spread the load of %s evenly over its cards", pool.text);
    else
        buffer_format(text, "find faster links for %s, which %d more cards would not make sound,",
                      pool.text, MOST_CARDS_ADVISED);
}

static void add_advice(struct table *table, const struct advice *advice)
{
    struct action action = {verdict_severity(advice->verdict), .text = {0}};
    append_deed(&action.text, advice);
    append_deadline(&action.text, advice);
    append_cause(&action.detail, advice);
    append_what_it_takes(&action.detail, advice);
    buffer_append(&action.what_if, advice->trial.what_if.data, advice->trial.what_if.length);
    add_row(table, &action);
}

static int compare_urgency(const void *left, const void *right)
{
    const struct advice *first = *(void *const *)left, *second = *(void *const *)right;
    int order = ORDER_OF(verdict_severity(first->verdict), verdict_severity(second->verdict));
    return order ? order : ORDER_OF(first->cause->date, second->cause->date);
}

static void add_other_advice(struct table *table, const struct report *report)
{
    ARRAY(const struct advice *) needed = {0};
    for (size_t i = 0; i < report->plan.count; i++)
        if (report->plan.items[i].cause && report->plan.items[i].kind != ADVICE_ADD)
            APPEND(needed, &report->plan.items[i]);
    ARRAY_SORT(needed, compare_urgency);
    for (size_t i = 0; i < needed.count; i++)
        add_advice(table, needed.items[i]);
    free(needed.items);
}

/* What the plan has no row for must not hide behind "nothing to do". */
static void add_unplanned(struct table *table, struct shown_concern shown)
{
    const struct concern *concern = shown.concern;
    struct action action = {concern->rating, .text = {0}};
    if (concern->kind == CONCERN_SILENT) {
        buffer_format(&action.text,
                      "find out whether %s still runs, before you trust the plan for %s",
                      concern->system->key->system, pool_title(shown.view->pool).text);
    } else if (concern->drive) {
        buffer_append_text(&action.text, concern->kind == CONCERN_WEAR
                                             ? "replace a worn NVMe drive now"
                                             : "look at an NVMe drive's warning now");
    } else {
        buffer_append_text(&action.text, concern->kind == CONCERN_FAILED    ? "repair "
                                         : concern->kind == CONCERN_CUT_OFF ? "replace "
                                                                            : "relieve ");
        append_port(&action.text, shown.view->port);
    }
    append_concern(&action.detail, concern, shown.view);
    add_row(table, &action);
}

static bool lacks_speed(const struct advice *advice)
{
    return verdict_first(advice->verdict, CONCERNS(NO_SPEED)) != NULL;
}

static bool lacks_network(const struct advice *advice)
{
    return !pool_fails_over(advice->pool);
}

static bool lacks_load(const struct advice *advice)
{
    return !lacks_speed(advice) && !lacks_network(advice) &&
           !verdict_first(advice->verdict, CONCERNS(SILENT));
}

static void add_unjudged(struct table *table, const advice_list *plan)
{
    static const struct {
        bool (*applies)(const struct advice *advice);
        const char *deed, *detail;
    } wants[] = {
        {lacks_speed, "supply the link speed of",
         "There is no advice without it. Give speed_gbps with --adapters."},
        {lacks_network, "supply the network of",
         "Without it, zpcie cannot tell which port is the spare. Give pnet_id with --adapters."},
        {lacks_load, "find out why no load is measured on",
         "There is no advice without it. The notes at the end may say why."}};
    for (size_t want = 0; want < LENGTH_OF(wants); want++) {
        struct name_list pools = {0};
        struct action action = {RATING_INFO, .text = {0}};
        for (size_t i = 0; i < plan->count; i++)
            if (!plan->items[i].is_judged && wants[want].applies(&plan->items[i]))
                name_list_add(&pools, pool_title(plan->items[i].pool).text);
        if (pools.count > 0) {
            buffer_format(&action.text, "%s %s", wants[want].deed, name_list_text(&pools));
            buffer_append_text(&action.detail, wants[want].detail);
            add_row(table, &action);
        }
        buffer_free(&pools.names);
    }
}

/* What stands in the way of an all-clear. */
struct doubts {
    size_t judged;
    bool lacks_forecast;
    struct name_list unjudged;
    const struct port_view *overloaded; /* or NULL */
};

/* ISM has no limit, so there is nothing to judge. */
static struct doubts find_doubts(const struct capacity *capacity)
{
    struct doubts doubts = {0};
    for (size_t i = 0; i < capacity->views.count; i++) {
        const struct port_view *view = &capacity->views.items[i];
        if (view_is_retired(view) || view->port->type == FUNCTION_ISM)
            continue;
        if (isnan(view->outlook->recent_pct))
            name_list_add(&doubts.unjudged, planned_port_title(view->port).text);
        else
            doubts.judged++;
        doubts.lacks_forecast |= view->port->measured && !isnan(view->outlook->recent_pct) &&
                                 view->outlook->forecast.kind == TREND_NONE;
        if (!doubts.overloaded && !isnan(port_overload(view->verdict).pct))
            doubts.overloaded = view;
    }
    return doubts;
}

static void append_all_clear(struct buffer *text, struct doubts *doubts,
                             const struct capacity *capacity)
{
    buffer_append_text(text, capacity->settings->scenario.changes.count > 0 ? "with these changes, "
                                                                            : "");
    if (doubts->overloaded)
        buffer_format(
            text,
            "decide whether the peak of %s can come again, which passed 100%%%s on %s; if not, ",
            date_title(port_overload(doubts->overloaded->verdict).date).text,
            port_overload(doubts->overloaded->verdict).lost == NO_PORT ? "" : " with a card lost",
            pool_title(doubts->overloaded->pool).text);
    buffer_format(text, "nothing%s needs buying or changing ",
                  capacity->settings->scenario.changes.count > 0 ? " more" : "");
    if (doubts->lacks_forecast)
        buffer_append_text(text, "at today's load, but a forecast takes four weeks of data");
    else
        buffer_format(text, "before %s",
                      date_title(capacity->views.items[0].outlook->calendar.horizon).text);
    if (doubts->unjudged.count > 0)
        buffer_format(text, "; this leaves out %s, whose load is unknown",
                      name_list_text(&doubts->unjudged));
}

static void add_all_clear(struct table *table, const struct capacity *capacity)
{
    struct doubts doubts = find_doubts(capacity);
    bool is_clear = doubts.judged > 0 && !doubts.lacks_forecast && doubts.unjudged.count == 0 &&
                    !doubts.overloaded;
    struct action action = {is_clear ? RATING_GOOD : RATING_INFO, .text = {0}};
    if (doubts.judged > 0)
        append_all_clear(&action.text, &doubts, capacity);
    else
        buffer_append_text(&action.text, "there is no advice, since no port here has a measured "
                                         "load and a limit to hold it against");
    buffer_free(&doubts.unjudged.names);

    struct shown_concern first = capacity_first(capacity, ALL_CONCERNS, NULL);
    if (first.concern && first.concern->rating != RATING_INFO) {
        add_sentence(&action.detail, "Keep an eye on this, and on the other findings:");
        append_concern(&action.detail, first.concern, first.view);
    }
    add_row(table, &action);
}

void actions_fill(struct table *table, const struct report *report)
{
    const struct capacity *capacity = &report->capacity;
    for (size_t i = 0; i < report->orders.count; i++)
        add_order(table, &report->orders.items[i]);
    add_other_advice(table, report);
    action_list unplanned = plan_leaves(&report->plan, capacity);
    for (size_t i = 0; i < unplanned.count; i++)
        add_unplanned(table, unplanned.items[i]);
    free(unplanned.items);
    add_unjudged(table, &report->plan);
    if (table->row_count == 0 && capacity->views.count > 0)
        add_all_clear(table, capacity);
}
