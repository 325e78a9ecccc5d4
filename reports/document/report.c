#include "reports/document/report.h"

#include "core/number.h"
#include "core/text.h"
#include "mapping/model/model.h"
#include "reports/document/sentences.h"

static void owners_table(struct table *table)
{
    static const struct column columns[] = {
        COLUMN("bytes", COUNT, BYTES,
               "Bytes that the owner moved through the port, in both directions"),
        COLUMN("share_pct", REAL, PERCENT,
               "Its part of the bytes, or for an accelerator, link or drive of the busy time"),
    };
    table_init(table, "owners", "machine,pchid,port,system,owner,bytes,share_pct");
    model_add_columns(table, "machine,pchid,port,system,owner");
    TABLE_ADD_COLUMNS(table, columns);
}

static void weeks_table(struct table *table)
{
    static const struct column columns[] = {
        COLUMN("middle", INSTANT, NONE, "Middle of the seven days"),
        COLUMN("basis_pct", REAL, PERCENT, "The basis over them"),
        COLUMN("line_pct", REAL, PERCENT, "The forecast line at their middle"),
    };
    table_init(table, "weeks", NULL);
    model_add_columns(table, "machine,pchid,port,system");
    TABLE_ADD_COLUMNS(table, columns);
}

static void assumptions_table(struct table *table)
{
    static const struct column columns[] = {
        COLUMN("subject", TEXT, NONE, "What the assumption is about"),
        COLUMN("assumption", TEXT, NONE, "What was assumed"),
    };
    table_init(table, "assumptions", "subject,assumption");
    TABLE_ADD_COLUMNS(table, columns);
}

struct report *report_create(const struct settings *settings)
{
    struct report *report = calloc(1, sizeof *report);
    if (!report)
        return NULL;
    struct table *tables = report->tables;
    const struct usage_choice by_function = {.by = USAGE_BY_FUNCTION};
    answers_table(&tables[REPORT_ANSWERS]);
    findings_table(&tables[REPORT_FINDINGS]);
    capacity_table(&tables[REPORT_CAPACITY]);
    compare_table(&tables[REPORT_COMPARE_BY_TYPE], false);
    compare_table(&tables[REPORT_COMPARE_BY_ADAPTER], true);
    usage_table(&tables[REPORT_USAGE], by_function);
    owners_table(&tables[REPORT_OWNERS]);
    weeks_table(&tables[REPORT_WEEKS]);
    coverage_table(&tables[REPORT_COVERAGE]);
    gaps_table(&tables[REPORT_GAPS]);
    assumptions_table(&tables[REPORT_ASSUMPTIONS]);

    report->settings = report->grid.settings = settings;
    comparison_init(&report->by_type, &report->grid, false);
    comparison_init(&report->by_adapter, &report->grid, true);
    capacity_init(&report->capacity, &report->grid);
    usage_init(&report->usage, settings, by_function, &tables[REPORT_USAGE]);
    health_init(&report->health);
    return report;
}

bool report_add(struct report *report, const struct sample *sample)
{
    struct spread spread;
    return grid_spread(&report->grid, sample, &spread) &&
           comparison_add(&report->by_type, &spread) &&
           comparison_add(&report->by_adapter, &spread) &&
           capacity_add(&report->capacity, &spread) && usage_add(&report->usage, sample) &&
           health_add(&report->health, sample);
}

static void add_port_rows(struct report *report, const struct port *port)
{
    struct table *owners = &report->tables[REPORT_OWNERS], *weeks = &report->tables[REPORT_WEEKS];
    for (size_t i = 0; i < port->owners.count; i++) {
        const struct port_owner *owner = &port->owners.items[i];
        model_set_description(owners, &port->key);
        table_set(owners, "system", value_text(owner->key.system));
        table_set(owners, "owner", value_text(owner->key.owner));
        table_set(owners, "bytes",
                  isnan(owner->bytes) ? VALUE_MISSING : value_count((uint128)round(owner->bytes)));
        table_set(owners, "share_pct", value_real(owner->share_pct));
        table_end_row(owners);
    }
    for (size_t i = 0; i < port->forecast.weeks.count; i++) {
        const struct week *week = &port->forecast.weeks.items[i];
        model_set_description(weeks, &port->key);
        table_set(weeks, "middle", value_instant(week->middle));
        table_set(weeks, "basis_pct", value_real(week->basis_pct));
        table_set(weeks, "line_pct", value_real(forecast_at(&port->forecast, week->middle)));
        table_end_row(weeks);
    }
}

/* Ends the row, and empties `text`. */
static void assume(struct table *table, const char *subject, struct buffer *text)
{
    table_set(table, "subject", value_text(subject));
    table_set(table, "assumption", value_text(finish_sentence(text)));
    table->failed |= text->failed;
    table_end_row(table);
    text->length = 0;
}

static void add_assumptions(struct table *table, const struct report *report)
{
    const struct settings *settings = report->settings;
    struct buffer text = {0};
    buffer_format(&text,
                  "load is added up over slots of %s before any peak is taken; a slot without data "
                  "is a gap, not zero load",
                  duration_text(settings->every).text);
    assume(table, "Slots", &text);
    buffer_format(&text, "days, hours and dates are in %s; ", zone_name(&settings->zone));
    if (settings->shift.days)
        buffer_format(&text, "only slots that start in the shift %s count", settings->shift.text);
    else
        buffer_append_text(&text, "all hours of the week count");
    assume(table, "Time", &text);
    buffer_format(&text,
                  "plans rest on the %s of the last 28 days, against a threshold of %s%%; IBM "
                  "publishes no threshold",
                  basis_title(settings->basis), real_text(settings->threshold_pct, 1).text);
    assume(table, "Basis", &text);
    if (isnan(settings->growth_pct))
        buffer_format(&text,
                      "a Theil-Sen line through each week's %s, from at least four weeks, and for "
                      "up to five years",
                      basis_title(settings->basis));
    else
        buffer_format(&text, "growth of %s%% a year, compounding from the last week",
                      real_text(settings->growth_pct, 1).text);
    assume(table, "Forecast", &text);
    buffer_append_text(&text, "when a card is lost, each system's traffic spreads evenly over its "
                              "remaining ports on the same network and machine");
    assume(table, "Failover", &text);
    comparison_describe_window(&report->by_type, &text);
    assume(table, "Comparison", &text);
    buffer_append_text(&text, CAPACITY_BLIND_SPOTS);
    assume(table, "Not seen", &text);
    buffer_free(&text);
}

bool report_finish(struct report *report)
{
    struct table *tables = report->tables;
    health_finish(&report->health);
    if (!comparison_finish(&report->by_type) || !comparison_finish(&report->by_adapter) ||
        !capacity_finish(&report->capacity) || !usage_finish(&report->usage))
        return false;
    for (size_t i = 0; i < grouping_count(&report->capacity.ports); i++)
        add_port_rows(report, grouping_at(&report->capacity.ports, i));
    add_assumptions(&tables[REPORT_ASSUMPTIONS], report);
    bool is_done = capacity_fill(&tables[REPORT_CAPACITY], &report->capacity) &&
                   compare_fill(&tables[REPORT_COMPARE_BY_TYPE], &report->by_type) &&
                   compare_fill(&tables[REPORT_COMPARE_BY_ADAPTER], &report->by_adapter) &&
                   health_fill(&tables[REPORT_COVERAGE], &tables[REPORT_GAPS], &report->health,
                               report->settings->every) &&
                   answers_fill(&tables[REPORT_ANSWERS], report) &&
                   findings_fill(&tables[REPORT_FINDINGS], report);
    for (size_t i = 0; i < REPORT_TABLE_COUNT; i++)
        is_done &= !tables[i].failed;
    grid_give_notes(&report->grid);
    comparison_give_notes(&report->by_type);
    capacity_give_notes(&report->capacity);
    return is_done;
}

void report_describe(const struct report *report, struct buffer *text)
{
    const struct zone *zone = &report->settings->zone;
    size_t systems = grouping_count(&report->health.systems),
           ports = grouping_count(&report->capacity.ports);
    struct time_span extent;
    if (health_extent(&report->health, &extent))
        buffer_format(text, "%s to %s · %zu system%s · %zu adapter port%s · times in %s",
                      date_title(zone_local(zone, extent.start)).text,
                      date_title(zone_local(zone, MAXIMUM(extent.end - MINUTE, extent.start))).text,
                      systems, plural(systems), ports, plural(ports), zone_name(zone));
    else
        buffer_append_text(text, "No PCIe measurements were found");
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
    for (size_t i = 0; i < REPORT_TABLE_COUNT; i++)
        json_add_table(builder, document, &report->tables[i]);
    charts_add(report, builder, json_add_object(builder, document, "charts"));
}

void report_free(struct report *report)
{
    if (!report)
        return;
    for (size_t i = 0; i < REPORT_TABLE_COUNT; i++)
        table_free(&report->tables[i]);
    comparison_free(&report->by_type);
    comparison_free(&report->by_adapter);
    capacity_free(&report->capacity);
    usage_free(&report->usage);
    health_free(&report->health);
    grid_free(&report->grid);
    free(report);
}
