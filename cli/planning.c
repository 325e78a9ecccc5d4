/* The commands that plan. */
#include "cli/job.h"

bool job_plan(struct job *job, struct capacity *capacity)
{
    (void)job;
    return capacity_prepare(capacity) && capacity_replay(capacity);
}

bool gather_capacity(struct job *job)
{
    capacity_init(&job->capacity, &job->settings);
    return gather_ports(&job->capacity.ports, job->dataset, NULL) && job_plan(job, &job->capacity);
}

bool fill_capacity(struct job *job)
{
    capacity_give_notes(&job->capacity);
    return capacity_fill(&job->table, &job->capacity);
}

bool fill_adapters(struct job *job)
{
    return adapters_fill(&job->table, &job->capacity);
}
