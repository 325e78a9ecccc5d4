#include "reports/planning/verdict/findings.h"

#include "reports/memory.h"

static void add_of_port(finding_list *list, enum rating rating, enum finding_kind kind, double size,
                        const struct port_view *view)
{
    APPEND(*list, ((struct finding){rating, kind, &view->port->key, size, .view = view}));
}

static void find_in_port(finding_list *list, const struct capacity *capacity,
                         const struct port_view *view)
{
    for (size_t i = 0; i < view->verdict->concerns.count; i++) {
        const struct concern *concern = &view->verdict->concerns.items[i];
        const struct description *subject = concern->failure ? concern->failure->function
                                            : concern->drive ? concern->drive->latest
                                                             : &view->port->key;
        if (!silence_is_told(capacity, view, concern))
            APPEND(*list,
                   ((struct finding){concern->rating, FINDING_CONCERN, subject,
                                     (double)concern->users.count, view, .concern = concern}));
    }
    if (view_is_retired(view)) {
        add_of_port(list, RATING_INFO, FINDING_RETIRED, 0, view);
        return;
    }
    if (view->port->speed.is_exceeded)
        add_of_port(list, RATING_WARNING, FINDING_WRONG_SPEED, 0, view);
    if (view_is_assumed(view))
        add_of_port(list, RATING_WARNING, FINDING_ASSUMED, view->outlook->shares.assumed_pct, view);
    else if (view_is_incomplete(view))
        add_of_port(list, RATING_INFO, FINDING_INCOMPLETE, 100 - view->completeness.coverage_pct,
                    view);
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

static bool is_concern(const struct trouble *trouble, const finding_list *list)
{
    for (size_t i = 0; i < list->count && list->items[i].view; i++) {
        const struct concern *concern = list->items[i].concern;
        if (concern && concern->failure &&
            description_compare(concern->failure->function, trouble->function) == 0)
            return true;
    }
    return false;
}

static void add_of_trouble(finding_list *list, enum rating rating, enum finding_kind kind,
                           double size, const struct trouble *trouble)
{
    APPEND(*list, ((struct finding){rating, kind, trouble->function, size, .trouble = trouble}));
}

/* An error that lasts is a concern, unless all data is in error, so that there is no port. */
static void find_in_trouble(finding_list *list, const struct capacity *capacity,
                            const struct trouble *trouble)
{
    bool is_critical = trouble->is_in_error && capacity->ports.covered.count == 0;
    if (trouble->errors > 0 && !is_concern(trouble, list))
        add_of_trouble(list, is_critical ? RATING_CRITICAL : RATING_WARNING, FINDING_ERROR,
                       (double)trouble->errors, trouble);
    if (trouble_was_unmeasured(trouble))
        add_of_trouble(list, RATING_WARNING, FINDING_UNMEASURED,
                       (double)trouble->unmeasured_time / HOUR, trouble);
    if (trouble->impossible_rows > 0)
        add_of_trouble(list, RATING_WARNING, FINDING_IMPOSSIBLE, 0, trouble);
}

static int compare_findings(const void *left, const void *right)
{
    const struct finding *first = left, *second = right;
    int order = ORDER_OF(first->rating, second->rating);
    order = order ? order : ORDER_OF(first->kind, second->kind);
    if (order == 0 && first->concern)
        order = concern_compare(first->concern, second->concern);
    order = order ? order : ORDER_OF(second->size, first->size);
    return order ? order : description_compare(first->subject, second->subject);
}

finding_list findings_make(const struct capacity *capacity, const struct health *health,
                           const struct troubles *troubles)
{
    finding_list list = {0};
    for (size_t i = 0; i < capacity->views.count; i++)
        find_in_port(&list, capacity, &capacity->views.items[i]);
    for (size_t i = 0; i < grouping_count(&health->functions); i++) {
        const struct function_health *function = grouping_at(&health->functions, i);
        if (function_is_idle(function) &&
            !is_retired(capacity, ports_find(&capacity->ports, function->latest)))
            APPEND(list,
                   ((struct finding){RATING_INFO, FINDING_IDLE, .subject = function->latest}));
    }
    for (size_t i = 0; i < grouping_count(&troubles->functions); i++)
        if (matters(grouping_at(&troubles->functions, i), capacity))
            find_in_trouble(&list, capacity, grouping_at(&troubles->functions, i));
    ARRAY_SORT(list, compare_findings);
    return list;
}
