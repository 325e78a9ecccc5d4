/* The commands that plan. */
#include "cli/job.h"

#include "reports/planning/changes/one_card.h"
#include "reports/planning/changes/what_if.h"
#include "reports/planning/tables/tables.h"

static unsigned alarms_of(const struct port_view *view)
{
    enum port_status status = view->verdict->status;
    return (unsigned)(status <= PORT_OVER) << ALARM_OVER |
           (unsigned)(status <= PORT_WATCH) << ALARM_WATCH |
           (unsigned)(view->verdict->severity <= RATING_CRITICAL) << ALARM_CRITICAL |
           (unsigned)(view->verdict->severity <= RATING_WARNING) << ALARM_WARNING |
           (unsigned)(view->verdict->missing.count > 0) << ALARM_MISSING;
}

bool job_plan(struct job *job, struct capacity *capacity, struct table *before)
{
    capacity_prepare(capacity);
    job->has_wrong_change = !one_card_mark(capacity, true);
    if (job->has_wrong_change)
        return false;
    capacity_judge(capacity);
    if (before && job->settings.scenario.changes.count > 0)
        capacity_fill(before, capacity);
    job->has_wrong_change = !what_if_apply(capacity);
    for (size_t i = 0; !job->has_wrong_change && i < capacity->views.count; i++)
        job->has_alarm |= (alarms_of(&capacity->views.items[i]) & job->alarms) != 0;
    return !job->has_wrong_change;
}

bool gather_measured(struct job *job)
{
    capacity_init(&job->capacity, &job->settings);
    return gather_ports(&job->capacity.ports, job->dataset, NULL);
}

bool gather_capacity(struct job *job)
{
    return gather_measured(job) && job_plan(job, &job->capacity, NULL);
}

bool fill_timeline(struct job *job)
{
    job->timeline.gives_notes = true;
    roster_make(&job->capacity.roster, &job->capacity.ports);
    timeline_fill(&job->table, &job->capacity.roster, job->timeline);
    return !job->table.failed;
}

bool fill_capacity(struct job *job)
{
    struct capacity *capacity = &job->capacity;

    capacity_give_notes(capacity);
    if (job->writer.format == &text_format)
        ARRAY_SORT(capacity->views, view_compare_urgency);
    capacity_fill(&job->table, capacity);
    return !job->table.failed;
}

bool fill_plan(struct job *job)
{
    advice_list plan = plan_make(&job->capacity);
    order_list orders = orders_make(&plan);
    capacity_give_notes(&job->capacity);
    plan_give_notes(&plan, &job->diagnostics);
    if (job_option(job, OPTION_ORDER)) {
        order_fill(&job->table, &orders);
        order_give_notes(&plan, &job->diagnostics);
    } else {
        plan_fill(&job->table, &plan, &job->settings);
    }
    orders_free(&orders);
    plan_free(&plan);
    return !job->table.failed;
}

bool fill_adapters(struct job *job)
{
    adapters_fill(&job->table, &job->capacity);
    return !job->table.failed;
}
