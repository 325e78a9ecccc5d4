/* The commands that plan. */
#include "cli/job.h"

#include "reports/planning/changes/what_if.h"
#include "reports/planning/tables/tables.h"

bool job_plan(struct job *job, struct capacity *capacity, struct table *before)
{
    capacity_prepare(capacity);
    capacity_replay(capacity);
    if (before && job->settings.scenario.changes.count > 0 && !capacity_fill(before, capacity))
        return false;
    job->has_wrong_change = !what_if_apply(capacity);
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
    timeline_fill(&job->table, &job->capacity.ports, job->timeline);
    return !job->table.failed;
}

bool fill_capacity(struct job *job)
{
    struct capacity *capacity = &job->capacity;
    for (size_t i = 0; i < capacity->views.count; i++)
        job->has_alarm |= (int64_t)capacity->views.items[i].outlook->status <= job->alarm_status;
    capacity_give_notes(capacity);
    if (job->writer.format == &text_format)
        ARRAY_SORT(capacity->views, view_compare_urgency);
    return capacity_fill(&job->table, &job->capacity);
}

bool fill_plan(struct job *job)
{
    advice_list plan;
    capacity_give_notes(&job->capacity);
    bool is_done =
        plan_make(&plan, &job->capacity) && plan_fill(&job->table, &plan, &job->settings);
    plan_free(&plan);
    return is_done;
}

bool fill_adapters(struct job *job)
{
    return adapters_fill(&job->table, &job->capacity);
}
