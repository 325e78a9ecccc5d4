/* The table of findings, worst first. */
#include "mapping/model/model.h"
#include "reports/document/findings_functions.h"
#include "reports/document/findings_ports.h"
#include "reports/document/report.h"

static const char *const kind_names[] = {
    "over_threshold", "forecast", "failover", "single_card", "peak",    "one_off", "assumed",
    "error",          "rejects",  "wear",     "data",        "retired", "idle"};

void findings_table(struct table *table)
{
    static const struct column columns[] = {
        COLUMN("severity", TEXT, NONE, "critical, warning or info"),
        COLUMN("kind", TEXT, NONE,
               "over_threshold, forecast, failover, single_card, peak, one_off, assumed, error, "
               "rejects, wear, data, "
               "retired or idle"),
        COLUMN("finding", TEXT, NONE, "The finding, with its evidence"),
    };
    table_init(table, "findings", "severity,finding");
    table->tones = rating_tones;
    TABLE_ADD_COLUMNS(table, columns);
    model_add_columns(table, "machine,pchid,port,system,pfid");
}

static int compare_findings(const void *left, const void *right)
{
    const struct finding *first = left, *second = right;
    if (first->rating != second->rating)
        return ORDER_OF(first->rating, second->rating);
    if (first->kind != second->kind)
        return ORDER_OF(first->kind, second->kind);
    int order = ORDER_OF(second->urgency, first->urgency);
    order = order ? order : description_compare(first->subject, second->subject);
    return order ? order : ORDER_OF(first->arrival, second->arrival);
}

static bool is_retired(const struct capacity *capacity, const struct port *port)
{
    for (size_t i = 0; i < capacity->views.count; i++) {
        const struct port_view *view = &capacity->views.items[i];
        if (view_is_retired(view) && view->port->measured && view->port->measured->port == port)
            return true;
    }
    return false;
}

/* An error that lasts to this day matters even if it has put its port out of use. */
static bool matters(const struct trouble *trouble, const struct capacity *capacity)
{
    const struct port *port =
        trouble->function ? ports_find(&capacity->ports, trouble->function) : NULL;
    if (!port)
        return trouble->function && filter_wants(&capacity->settings->shown, trouble->function);
    return port->is_shown &&
           (!is_retired(capacity, port) ||
            (trouble->is_in_error && ports_now(&capacity->ports) - trouble->last_heard < DAY));
}

static bool is_concern(const struct trouble *trouble, const struct capacity *capacity)
{
    for (size_t i = 0; i < capacity->views.count; i++) {
        const concern_list *concerns = &capacity->views.items[i].verdict->concerns;
        for (size_t j = 0; j < concerns->count; j++)
            if (concerns->items[j].failure &&
                description_compare(concerns->items[j].failure->function, trouble->function) == 0)
                return true;
    }
    return false;
}

static void find_in_functions(struct findings *findings, const struct report *report)
{
    const struct capacity *capacity = &report->capacity;
    const struct grouping *functions = &report->past.health.functions,
                          *troubles = &report->troubles->functions;
    for (size_t i = 0; i < grouping_count(functions); i++) {
        const struct function_health *function = grouping_at(functions, i);
        if (!is_retired(capacity, ports_find(&capacity->ports, function->latest)))
            find_in_function(findings, function);
    }
    for (size_t i = 0; i < grouping_count(troubles); i++)
        if (matters(grouping_at(troubles, i), capacity))
            find_in_trouble(findings, grouping_at(troubles, i),
                            is_concern(grouping_at(troubles, i), capacity));
}

void findings_fill(struct table *table, const struct report *report)
{
    struct findings findings = {.settings = report->settings, .capacity = &report->capacity};
    for (size_t i = 0; i < report->capacity.views.count; i++)
        find_in_port(&findings, &report->capacity.views.items[i]);
    find_in_functions(&findings, report);
    ARRAY_SORT(findings.list, compare_findings);
    for (size_t i = 0; i < findings.list.count; i++) {
        struct finding *finding = &findings.list.items[i];
        model_set_description(table, finding->subject);
        table_set(table, "severity", value_text(rating_names[finding->rating]));
        table_set(table, "kind", value_text(kind_names[finding->kind]));
        table_take_text(table, "finding", &finding->text);
        table_end_row(table);
    }
    free(findings.list.items);
}
