#include "reports/document/report.h"

#include "core/number.h"
#include "core/text.h"
#include "mapping/model/model.h"

#include "reports/document/answer_failover.h"
#include "reports/document/sentences.h"
#include "reports/measured/timeline.h"
#include "reports/planning/tables/order_table.h"

#define HIGHEST_PEAKS ((struct timeline_choice){.peaks = PEAKS_SHOWN})
#define EACH_FUNCTION ((struct usage_choice){.by = BY(FUNCTION)})

static void owners_table(struct table *table)
{
    static const struct column columns[] = {
        COLUMN("bytes", COUNT, BYTES,
               "Bytes that the owner moved through the port, in both directions"),
        COLUMN("share_pct", REAL, PERCENT,
               "Its part of the bytes, or for an accelerator, link or drive of the busy time"),
        COLUMN("label", TEXT, NONE, "The port's name in --adapters"),
    };
    table_init(table, "owners", "machine,pchid,port,label,system,owner,bytes,share_pct");
    table->order = table->brief;
    model_add_columns(table, "machine,pchid,port,system,owner");
    TABLE_ADD_COLUMNS(table, columns);
}

static void weeks_table(struct table *table)
{
    static const struct column columns[] = {
        COLUMN("middle", INSTANT, NONE, "Middle of the seven days"),
        COLUMN("basis_pct", REAL, PERCENT,
               "The load in those days, by the figure that --basis chooses"),
        COLUMN("line_pct", REAL, PERCENT,
               "The fitted level at their middle, if the history is regular"),
        COLUMN("copied_pct", REAL, PERCENT,
               "The part of their load that is copied from other weeks, since data is missing"),
        COLUMN(
            "role", TEXT, NONE,
            "step if a new level begins, odd or copied or partial if the forecast leaves them out"),
    };
    table_init(table, "weeks", NULL);
    model_add_columns(table, "machine,pchid,port,system");
    TABLE_ADD_COLUMNS(table, columns);
}

static void past_init(struct report *report)
{
    struct past *past = &report->past;
    platforms_init(&past->platforms, report->settings);
    usage_init(&past->usage, report->settings, EACH_FUNCTION, &report->tables[REPORT_USAGE]);
    health_init(&past->health);
}

static bool past_add(void *context, const struct sample *sample)
{
    struct past *past = &((struct report *)context)->past;

    health_add(&past->health, sample);
    return platforms_add(&past->platforms, sample) && usage_add(&past->usage, sample);
}

static bool past_add_gap(void *context, const struct sample *sample)
{
    platforms_add_gap(&((struct report *)context)->past.platforms, sample);
    return true;
}

static void past_free(struct past *past)
{
    platforms_free(&past->platforms);
    usage_free(&past->usage);
    health_free(&past->health);
}

static void past_forget(void *context)
{
    past_free(&((struct report *)context)->past);
    past_init(context);
}

struct report *report_create(const struct settings *settings)
{
    struct report *report = allocate(1, sizeof *report);
    struct table *tables = report->tables;
    answers_table(&tables[REPORT_ANSWERS]);
    findings_table(&tables[REPORT_FINDINGS]);
    capacity_table(&tables[REPORT_CAPACITY]);
    pools_table(&tables[REPORT_POOLS]);
    platform_tables_declare(&tables[REPORT_PLATFORMS]);
    usage_table(&tables[REPORT_USAGE], EACH_FUNCTION);
    owners_table(&tables[REPORT_OWNERS]);
    weeks_table(&tables[REPORT_WEEKS]);
    coverage_table(&tables[REPORT_COVERAGE]);
    gaps_table(&tables[REPORT_GAPS]);
    assumptions_table(&tables[REPORT_ASSUMPTIONS]);
    actions_table(&tables[REPORT_ACTIONS]);

    timeline_table(&tables[REPORT_PEAKS], HIGHEST_PEAKS);
    tables[REPORT_PEAKS].name = "peaks";
    plan_table(&tables[REPORT_PLAN]);
    order_table(&tables[REPORT_ORDER]);
    order_table(&tables[REPORT_ORDER_BY_QUARTER]);
    tables[REPORT_ORDER_BY_QUARTER].name = "order_by_quarter";
    changes_table(&tables[REPORT_CHANGES]);
    capacity_table(&tables[REPORT_CAPACITY_BEFORE]);
    tables[REPORT_CAPACITY_BEFORE].name = "capacity_before";

    report->settings = settings;
    capacity_init(&report->capacity, settings);
    past_init(report);
    return report;
}

bool report_gather(struct report *report, struct dataset *dataset)
{
    report->troubles = dataset_troubles(dataset);
    return gather_ports(&report->capacity.ports, dataset,
                        &(struct second_report){past_add, past_add_gap, past_forget, report});
}

static void add_owners(struct table *table, const struct port_summary *port)
{
    for (size_t i = 0; i < port->owners.count; i++) {
        const struct port_owner *owner = &port->owners.items[i];
        model_set_description(table, &port->port->key);
        table_set(table, "system", value_text(owner->key.system));
        table_set(table, "owner", value_text(owner->key.owner));
        table_set(table, "bytes",
                  owner->bytes < 0x1p127 ? value_count((uint128)round(owner->bytes))
                                         : VALUE_MISSING);
        table_set(table, "share_pct", value_real(owner->share_pct));
        table_set(table, "label", value_text(port->port->site.label));
        table_end_row(table);
    }
}

static void add_weeks(struct table *table, const struct port_view *view)
{
    for (size_t i = 0; i < view->outlook->weeks.count; i++) {
        const struct week *week = &view->outlook->weeks.items[i];
        model_set_description(table, &view->port->key);
        table_set(table, "middle", value_instant(week->middle));
        table_set(table, "basis_pct", value_real(week->value_pct));
        table_set(table, "line_pct", value_real(week->fitted_pct));
        table_set(table, "copied_pct", value_real(week->copied_pct));
        table_set(table, "role", value_text(week_role(week)));
        table_end_row(table);
    }
}

/* Up to half a year, the order itself says as much. */
static void fill_quarters(struct report *report)
{
    if (report->settings->horizon <= YEAR / 2 + DAY)
        return;
    order_list orders = orders_make(&report->plan, &report->capacity, 3);
    order_fill(&report->tables[REPORT_ORDER_BY_QUARTER], &orders, report->settings);
    orders_free(&orders);
}

static void fill_plans(struct report *report)
{
    struct table *tables = report->tables;
    report->plan = plan_make(&report->capacity);
    report->orders = orders_make(&report->plan, &report->capacity, 0);
    for (size_t i = 0; i < report->capacity.views.count; i++) {
        const struct port_view *view = &report->capacity.views.items[i];
        if (view->port->measured)
            add_owners(&tables[REPORT_OWNERS], view->port->measured);
        add_weeks(&tables[REPORT_WEEKS], view);
    }
    capacity_fill(&tables[REPORT_CAPACITY], &report->capacity);
    plan_fill(&tables[REPORT_PLAN], &report->plan, report->settings);
    order_fill(&tables[REPORT_ORDER], &report->orders, report->settings);
    fill_quarters(report);

    pools_fill(&tables[REPORT_POOLS], &report->capacity);
    changes_fill(&tables[REPORT_CHANGES], &report->capacity);
    assumptions_fill(&tables[REPORT_ASSUMPTIONS], report);
    answers_fill(&tables[REPORT_ANSWERS], report);
    findings_fill(&tables[REPORT_FINDINGS], report);
    actions_fill(&tables[REPORT_ACTIONS], report);
}

bool report_finish(struct report *report)
{
    struct table *tables = report->tables;
    struct past *past = &report->past;
    health_finish(&past->health);
    if (!platform_tables_fill(&tables[REPORT_PLATFORMS], &past->platforms,
                              &report->capacity.roster) ||
        !usage_finish(&past->usage))
        return false;
    health_fill(&tables[REPORT_COVERAGE], &tables[REPORT_GAPS], &past->health,
                report->settings->every);
    timeline_fill(&tables[REPORT_PEAKS], &report->capacity.roster, HIGHEST_PEAKS);

    fill_plans(report);
    for (size_t i = 0; i < REPORT_TABLE_COUNT; i++)
        if (tables[i].failed)
            out_of_memory();
    comparison_give_notes(&past->platforms.by[COMPARE_BY_NETWORK]);
    capacity_give_notes(&report->capacity);
    return true;
}

void report_describe(const struct report *report, struct buffer *text)
{
    const struct zone *zone = &report->settings->zone;
    size_t systems = grouping_count(&report->past.health.systems),
           ports = report->capacity.views.count;
    struct time_span extent;
    if (health_extent(&report->past.health, &extent))
        buffer_format(text, "%s · %zu system%s · %zu adapter port%s · times in %s",
                      span_title(extent, zone).text, systems, plural(systems), ports, plural(ports),
                      zone_name(zone));
    else
        buffer_append_text(text, no_data_title(report->settings));
    if (filter_has_lists(&report->settings->shown)) {
        buffer_append_text(text, " · only ports with ");
        filter_describe(&report->settings->shown, text);
    }
}

void report_add_to_document(const struct report *report, struct json_builder *builder,
                            json_object *document)
{
    const struct settings *settings = report->settings;
    json_object *chosen = json_add_object(builder, document, "settings");
    json_add(builder, chosen, "time_zone", value_text(zone_name(&settings->zone)));
    json_add(builder, chosen, "slot_seconds", value_integer(settings->every / SECOND));
    json_add(builder, chosen, "shift", value_text(settings->shift.text));
    json_add(builder, chosen, "basis", value_text(basis_names[settings->basis]));
    json_add(builder, chosen, "threshold_pct", value_real(settings->threshold_pct));
    json_add(builder, chosen, "growth_pct", value_real(settings->growth_pct));
    json_add(builder, chosen, "horizon_days", value_integer(settings->horizon / DAY));
    struct buffer filter = {0};
    filter_describe(&settings->shown, &filter);
    json_add(builder, chosen, "filter", value_text(buffer_text(&filter)));
    buffer_free(&filter);
    for (size_t i = 0; i < REPORT_TABLE_COUNT; i++)
        json_add_table(builder, document, &report->tables[i]);
    charts_add(report, builder, json_add_object(builder, document, "charts"));
}

void report_free(struct report *report)
{

    for (size_t i = 0; i < REPORT_TABLE_COUNT; i++)
        table_free(&report->tables[i]);
    past_free(&report->past);
    orders_free(&report->orders);
    plan_free(&report->plan);
    capacity_free(&report->capacity);
    free(report);
}
