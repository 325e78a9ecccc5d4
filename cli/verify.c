/* `zpcie verify`: the records beside RMF's own report of them. */
#include "cli/job.h"

enum exit_status run_verify(struct job *job)
{
    if (!job_option(job, OPTION_RMF))
        return wrong_use("verify", "verify needs --rmf with the Postprocessor's PCIE report");
    return run_table_command(job);
}

bool gather_verification(struct job *job)
{
    struct verification *verification = &job->verification;
    struct file_set files = {0};
    bool is_read = true;
    for (size_t i = 0; is_read && i < job->arguments.given.count; i++)
        if (job->arguments.given.items[i].name == OPTION_RMF)
            is_read = file_set_add_pattern(&files, job->arguments.given.items[i].value);
    rmf_report_init(&verification->report);
    is_read = is_read && rmf_report_read(&verification->report, &files, &job->reading.files);
    file_set_free(&files);
    verification->names_systems = job_option(job, OPTION_DIFFERENCES) != NULL;
    return is_read && verification_run(verification, job->dataset, &job->diagnostics);
}

bool fill_verification(struct job *job)
{
    job->has_alarm = job->verification.differences.count > 0;
    return (job_option(job, OPTION_DIFFERENCES) ? differences_fill : verification_fill)(
        &job->table, &job->verification);
}
