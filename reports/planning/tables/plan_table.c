/* The table of `plan`. */
#include "reports/planning/tables/tables.h"

#include "mapping/model/model.h"

#include "reports/planning/tables/concern_words.h"

void growth_add_column(struct table *table)
{
    static const struct column column =
        COLUMN("growth_pct", REAL, PERCENT, "The rate of --growth that this row is for");
    table_add_columns(table, &column, 1);
}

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
               "?growth_pct,!pool,!advice,!needed_by,!missing_systems,>evidence,>what_if,cards,"
               "cards_needed,failover_forecast_pct,recent_pct,forecast_pct");
    table->order = "growth_pct,pool,advice,needed_by,cards,cards_needed,recent_pct,forecast_pct,"
                   "failover_forecast_pct,missing_systems,evidence,what_if";
    table->tones = tones;
    model_add_columns(table, "machine,type,pnet_id");
    TABLE_ADD_COLUMNS(table, columns);
    deciding_peak_add_columns(table);
    table_add_columns(table, &evidence, 1);
    missing_systems_add_column(table);
    forecast_work_add_columns(table);
    growth_add_column(table);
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
        table_set(table, "growth_pct", value_real(settings->growth_pct));
        table_end_row(table);
    }
}
