/* The table of `plan`. */
#include "reports/planning/tables/tables.h"

#include "mapping/model/model.h"
#include "reports/planning/changes/edits.h"
#include "reports/planning/tables/wording.h"

void plan_table(struct table *table)
{
    static const struct column columns[] = {
        COLUMN("cards", COUNT, NONE, "Cards in the pool now"),
        COLUMN("recent_pct", REAL, PERCENT, "The highest recent_pct among its ports"),
        COLUMN("forecast_pct", REAL, PERCENT, "The highest forecast_pct"),
        COLUMN("assumed_pct", REAL, PERCENT, "The highest assumed_pct"),
        COLUMN("advice", TEXT, NONE, "none, connect, balance, add or unknown"),
        COLUMN("cards_needed", COUNT, NONE, "Cards in the pool once the advice is followed"),
        COLUMN("needed_by", DATE, NONE, "The day by which that is needed"),
        COLUMN("what_if", TEXT, NONE, "The advice as changes for --what-if"),
        COLUMN("pool", TEXT, NONE,
               "The pool's name, which tells apart those without a network or machine"),
    };
    static const struct highlight tones[] = {{"advice", "add", TONE_BAD},
                                             {"advice", "balance", TONE_DOUBTFUL},
                                             {"advice", "connect", TONE_DOUBTFUL},
                                             {"advice", "none", TONE_GOOD},
                                             {0}};
    table_init(table, "plan",
               "!pool,!advice,!needed_by,>what_if,cards,cards_needed,recent_pct,forecast_pct");
    table->order = "pool,advice,needed_by,cards,cards_needed,recent_pct,forecast_pct,what_if";
    table->tones = tones;
    model_add_columns(table, "machine,type,pnet_id");
    TABLE_ADD_COLUMNS(table, columns);
}

static void set_load(struct table *table, const struct advice *advice,
                     const struct settings *settings)
{
    double recent = NAN, forecast = NAN, assumed = NAN;
    int64_t type = UNKNOWN;
    for (size_t i = 0; i < advice->outlook->ports.count; i++) {
        const struct outlook *port = &advice->outlook->ports.items[i];
        recent = fmax(recent, port->recent_pct);
        forecast =
            fmax(forecast, forecast_at(&port->forecast, port->forecast.now + settings->horizon));
        assumed = fmax(assumed, port->assumed_pct);
        if (type == UNKNOWN && port->status != PORT_RETIRED)
            type = advice->pool->ports.items[i].type;
    }
    table_set(table, "type", name_value(function_type_names, type));
    table_set(table, "recent_pct", value_real(recent));
    table_set(table, "forecast_pct", value_real(forecast));
    table_set(table, "assumed_pct", value_real(assumed));
}

bool plan_fill(struct table *table, const advice_list *plan, const struct settings *settings)
{
    static const char *const advice_names[] = {"none", "connect", "balance", "add", "unknown"};
    for (size_t i = 0; i < plan->count; i++) {
        const struct advice *advice = &plan->items[i];
        model_set_description(table, &advice->pool->place);
        set_load(table, advice, settings);
        table_set(table, "pnet_id", value_text(advice->pool->service.network));
        table_set(table, "pool", value_text(pool_title(advice->pool).text));
        table_set(table, "cards", value_count(advice->cards));
        table_set(table, "advice", value_text(advice_names[advice->kind]));
        if (advice->kind != ADVICE_UNKNOWN)
            table_set(table, "cards_needed", value_count(advice->cards + advice->cards_to_add));
        table_set(table, "needed_by", date_value(advice->needed_by, &settings->zone));
        table_set(table, "what_if", value_text(advice->what_if.data));
        table_end_row(table);
        if (advice->standbys.count > 0)
            diagnose_note(&settings->diagnostics, STANDBY_NOTE, advice->standbys.names.data);
    }
    return !table->failed;
}
