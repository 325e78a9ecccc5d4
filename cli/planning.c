/* The commands that plan. */
#include "cli/job.h"

#include "reports/planning/plan.h"
#include "reports/planning/what_if.h"

bool job_plan(struct job *job, struct capacity *capacity, struct table *before)
{
    enum what_if_result result = capacity_plan(capacity, before);
    job->has_wrong_change = result == WHAT_IF_REFUSED;
    return result == WHAT_IF_APPLIED;
}

bool gather_capacity(struct job *job)
{
    capacity_init(&job->capacity, &job->settings);
    return gather_ports(&job->capacity.ports, job->dataset, NULL) &&
           job_plan(job, &job->capacity, NULL);
}

bool fill_capacity(struct job *job)
{
    capacity_give_notes(&job->capacity);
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
