/* The tables of `plan` and `plan --order`. */
#include "reports/planning/tables/tables.h"

#include "mapping/model/model.h"

#include "reports/planning/tables/concern_words.h"

void plan_table(struct table *table)
{
    static const struct column columns[] = {
        COLUMN("cards", COUNT, NONE, "Cards in the pool now"),
        COLUMN("recent_pct", REAL, PERCENT, "The highest recent_pct among its ports"),
        COLUMN("forecast_pct", REAL, PERCENT, "The highest forecast_pct"),
        COLUMN("assumed_pct", REAL, PERCENT, "The highest assumed_pct"),
        COLUMN("advice", TEXT, NONE, "none, repair, connect, balance, add or unknown"),
        COLUMN("cards_needed", COUNT, NONE, "Cards in the pool once the advice is followed"),
        COLUMN("needed_by", DATE, NONE, "The day by which that is needed"),
        COLUMN("what_if", TEXT, NONE, "The advice as changes for --what-if"),
        COLUMN("pool", TEXT, NONE,
               "The pool's name, which tells apart those without a network or machine"),
    };
    static const struct column evidence =
        COLUMN("evidence", TEXT, NONE, "Why the advice is given, as a sentence");
    static const struct highlight tones[] = {
        {"advice", "add", TONE_BAD},          {"advice", "repair", TONE_BAD},
        {"advice", "balance", TONE_DOUBTFUL}, {"advice", "connect", TONE_DOUBTFUL},
        {"advice", "none", TONE_GOOD},        {0}};
    table_init(table, "plan",
               "!pool,!advice,!needed_by,!missing_systems,>evidence,>what_if,cards,cards_needed,"
               "failover_forecast_"
               "pct,recent_pct,forecast_pct");
    table->order = "pool,advice,needed_by,cards,cards_needed,recent_pct,forecast_pct,failover_"
                   "forecast_pct,missing_systems,evidence,what_if";
    table->tones = tones;
    model_add_columns(table, "machine,type,pnet_id");
    TABLE_ADD_COLUMNS(table, columns);
    deciding_peak_add_columns(table);
    table_add_columns(table, &evidence, 1);
    missing_systems_add_column(table);
    forecast_work_add_columns(table);
}

static void set_load(struct table *table, const struct advice *advice, int64_t horizon)
{
    double recent = NAN, forecast = NAN, assumed = NAN;
    const struct port_verdict *deciding = advice->verdict->items;
    for (size_t i = 0; i < advice->verdict->count; i++) {
        const struct port_verdict *port = &advice->verdict->items[i];
        const struct outlook *outlook = &port->outlook;
        recent = fmax(recent, outlook->recent_pct);
        forecast = fmax(forecast, forecast_at(&outlook->forecast, outlook->forecast.now + horizon));
        assumed = fmax(assumed, outlook->shares.assumed_pct);
        if (isnan(deciding->failover_peak.pct)
                ? !isnan(port->peak.pct) || !isnan(port->failover_peak.pct)
                : is_higher(port->failover_peak.pct, deciding->failover_peak.pct))
            deciding = port;
    }
    table_set(table, "recent_pct", value_real(recent));
    table_set(table, "forecast_pct", value_real(forecast));
    table_set(table, "assumed_pct", value_real(assumed));
    deciding_peak_set(table, &deciding->failover_peak);
    forecast_work_set(table, deciding, verdict_severity(advice->verdict));
}

void plan_fill(struct table *table, const advice_list *plan, const struct settings *settings)
{
    static const char *const advice_names[] = {"none",    "repair", "connect",
                                               "balance", "add",    "unknown"};
    for (size_t i = 0; i < plan->count; i++) {
        const struct advice *advice = &plan->items[i];
        struct buffer evidence = {0};
        model_set_description(table, &advice->pool->place);
        set_load(table, advice, settings->horizon);
        table_set(table, "type", name_value(function_type_names, advice->model->type));
        table_set(table, "pnet_id", value_text(advice->pool->service.network));
        table_set(table, "pool", value_text(pool_title(advice->pool).text));
        table_set(table, "cards", value_count(advice->cards));
        table_set(table, "advice", value_text(advice_names[advice->kind]));
        if (advice->kind != ADVICE_UNKNOWN)
            table_set(table, "cards_needed",
                      value_count(advice->cards + advice->trial.remedy.cards));
        if (advice->cause)
            table_set(table, "needed_by", value_date(advice->cause->date));
        table_set(table, "what_if", value_text(advice->trial.what_if.data));
        append_cause(&evidence, advice);
        missing_systems_set(table, advice->verdict->items, advice->verdict->count);
        table_take_text(table, "evidence", &evidence);
        table_end_row(table);
    }
}

void plan_give_notes(const advice_list *plan, const struct diagnostics *diagnostics)
{
    for (size_t i = 0; i < plan->count; i++) {
        struct buffer text = {0};
        append_cautions(&text, &plan->items[i]);
        if (text.length > 0)
            diagnose_note(diagnostics, "%s", whole_text(&text));
        buffer_free(&text);
    }
}

void order_table(struct table *table)
{
    static const struct column columns[] = {
        COLUMN("speed_gbps", REAL, GIGABITS_PER_SECOND, "Of each port"),
        COLUMN("cards_to_order", COUNT, NONE,
               "The fewest that have enough ports, and give each pool the separate cards that it "
               "needs"),
        COLUMN("ports_needed", COUNT, NONE, "By all the pools together"),
        COLUMN("needed_by", DATE, NONE, "The earliest day by which any of them needs its card"),
        COLUMN("pools", TEXT, NONE, "Their networks, blank-separated; or zEDC"),
    };
    table_init(table, "order", NULL);
    model_add_columns(table, "machine,type");
    TABLE_ADD_COLUMNS(table, columns);
}

void order_fill(struct table *table, const order_list *orders)
{
    for (size_t i = 0; i < orders->count; i++) {
        const struct order *order = &orders->items[i];
        const struct advice *first = order->pools.items[0];
        struct buffer pools = {0};
        for (size_t pool = 0; pool < order->pools.count; pool++)
            buffer_join(&pools, " ", pool_name(order->pools.items[pool]->pool));
        model_set_description(table, &first->pool->place);
        table_set(table, "type", name_value(function_type_names, first->model->type));
        if (pool_is_ethernet(first->pool))
            table_set(table, "speed_gbps", value_real(first->model->speed.gbps));
        table_set(table, "cards_to_order", value_count(order->cards));
        table_set(table, "ports_needed", value_count(order->ports));
        table_set(table, "needed_by", value_date(first->cause->date));
        table_take_text(table, "pools", &pools);
        table_end_row(table);
    }
}

void order_give_notes(const advice_list *plan, const struct diagnostics *diagnostics)
{
    struct name_list pools = {0};
    for (size_t i = 0; i < plan->count; i++)
        if (plan->items[i].kind != ADVICE_NONE && plan->items[i].kind != ADVICE_ADD)
            name_list_add(&pools, pool_title(plan->items[i].pool).text);
    if (pools.count > 0)
        diagnose_note(diagnostics,
                      "no card is ordered for %s, but the advice there is not none; `plan` without "
                      "--order shows it",
                      name_list_text(&pools));
    buffer_free(&pools.names);
}
