/* The commands that yield one table. */
#include "cli/job.h"

#include "mapping/listings/listings.h"

bool write_table(struct job *job)
{
    if (!output_open(&job->output, job_option(job, OPTION_OUTPUT), &job->diagnostics) ||
        !job_read(job))
        return false;
    bool is_filled = (!job->command->gather || job->command->gather(job)) && job_begin_table(job) &&
                     job->command->fill(job);
    if (!dataset_finish(job->dataset, is_filled))
        return false;
    struct table summary;
    summary_table(&summary);
    bool is_written = summary_fill(&summary, job->dataset) && writer_end(&job->writer, &summary);
    table_free(&summary);
    return is_written;
}

static bool list_files(struct job *job)
{
    return output_open(&job->output, job_option(job, OPTION_OUTPUT), &job->diagnostics) &&
           job_begin_table(job) && files_fill(&job->table, &job->files) &&
           writer_end(&job->writer, NULL);
}

enum exit_status run_table_command(struct job *job)
{
    job->command->declare(job, &job->table);
    enum exit_status status = job_prepare_writer(job);
    if (status == EXIT_COMPLETE)
        status = job_find_files(job);
    if (status != EXIT_COMPLETE)
        return status;
    if (job_option(job, OPTION_FILES))
        return job_end(job, list_files(job));
    return job_end(job, (job->command->write ? job->command->write : write_table)(job));
}

static bool add_to_usage(void *context, const struct sample *sample)
{
    return usage_add(context, sample);
}

bool fill_usage(struct job *job)
{
    struct usage usage;
    usage_init(&usage, &job->settings, job->usage, &job->table);
    bool is_done = dataset_each_sample(job->dataset, add_to_usage, &usage) && usage_finish(&usage);
    usage_free(&usage);
    return is_done;
}

bool fill_inventory(struct job *job)
{
    return inventory_fill(&job->table, job->dataset);
}

bool fill_events(struct job *job)
{
    return events_fill(&job->table, job->dataset);
}

static bool write_object(void *context, struct bytes record)
{
    return writer_object(context, record);
}

bool fill_dump(struct job *job)
{
    if (job->writer.format->object && !job->writer.is_chosen_by_user)
        return dump_objects(job->dataset, job_option(job, OPTION_RECORD), write_object,
                            &job->writer);
    return dump_fill(&job->table, job->dataset, job_option(job, OPTION_RECORD));
}

bool fill_info(struct job *job)
{
    return job_option(job, OPTION_RECORDS) ? record_counts_fill(&job->table, job->dataset)
                                           : info_fill(&job->table, job->dataset);
}
