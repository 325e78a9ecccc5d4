#include "reports/document/findings.h"

#include "mapping/model/model.h"
#include "reports/document/report.h"

static const char *const kind_names[] = {"over_threshold", "forecast", "failover", "single_card",
                                         "peak",           "assumed",  "error",    "wear",
                                         "data",           "retired",  "idle"};

void finder_keep(struct finder *finder, enum gravity gravity, enum finding_kind kind,
                 double urgency, const struct description *subject)
{
    finish_sentence(&finder->text);
    struct finding finding = {gravity,     kind, urgency, subject, finder->findings.count,
                              finder->text};
    if (finder->text.failed || !ARRAY_PUSH(finder->findings, finding)) {
        finder->failed = true;
        buffer_free(&finder->text);
    }
    finder->text = (struct buffer){0};
}

void findings_table(struct table *table)
{
    static const struct column columns[] = {
        COLUMN("severity", TEXT, NONE, "critical, warning or info"),
        COLUMN("kind", TEXT, NONE,
               "over_threshold, forecast, failover, single_card, peak, assumed, error, wear, data, "
               "retired or idle"),
        COLUMN("finding", TEXT, NONE, "The finding, as a sentence"),
    };
    table_init(table, "findings", "severity,finding");
    table->tones = gravity_tones;
    TABLE_ADD_COLUMNS(table, columns);
    model_add_columns(table, "machine,pchid,port,system,pfid");
}

static int compare_findings(const void *left, const void *right)
{
    const struct finding *first = left, *second = right;
    if (first->gravity != second->gravity)
        return ORDER_OF(first->gravity, second->gravity);
    if (first->kind != second->kind)
        return ORDER_OF(first->kind, second->kind);
    int order = ORDER_OF(second->urgency, first->urgency);
    return order ? order : ORDER_OF(first->arrival, second->arrival);
}

static bool is_on_retired_port(const struct capacity *capacity,
                               const struct function_health *function)
{
    const struct port *port = ports_find(&capacity->ports, function->latest);
    for (size_t i = 0; i < capacity->views.count; i++) {
        const struct port_view *view = &capacity->views.items[i];
        if (view_is_retired(view) && view->port->measured && view->port->measured->port == port)
            return true;
    }
    return false;
}

bool findings_fill(struct table *table, const struct report *report)
{
    struct finder finder = {.settings = report->settings};
    const struct grouping *functions = &report->past.health.functions;
    for (size_t i = 0; i < report->capacity.views.count; i++)
        find_in_port(&finder, &report->capacity.views.items[i]);
    for (size_t i = 0; i < grouping_count(functions); i++)
        if (!is_on_retired_port(&report->capacity, grouping_at(functions, i)))
            find_in_function(&finder, grouping_at(functions, i));
    ARRAY_SORT(finder.findings, compare_findings);
    for (size_t i = 0; i < finder.findings.count; i++) {
        struct finding *finding = &finder.findings.items[i];
        model_set_description(table, finding->subject);
        table_set(table, "severity", value_text(gravity_names[finding->gravity]));
        table_set(table, "kind", value_text(kind_names[finding->kind]));
        table_take_text(table, "finding", &finding->text);
        table_end_row(table);
    }
    free(finder.findings.items);
    return !finder.failed && !table->failed;
}
