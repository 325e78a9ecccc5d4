/* `zpcie fields`: the columns of another command. */
#include "cli/configuration.h"

#include "reports/document/report.h"
#include "writers/schema.h"

static bool describe_tables(struct job *job, const struct table *tables, size_t count)
{
    if (!output_open(&job->output, job_option(job, OPTION_OUTPUT), &job->diagnostics))
        return false;
    if (!job_option(job, OPTION_SCHEMA) && !job_option(job, OPTION_SQL)) {
        bool is_written = job_begin_table(job);
        for (size_t i = 0; is_written && i < count; i++)
            is_written = fields_fill(&job->table, &tables[i]);
        return is_written && writer_end(&job->writer, NULL);
    }
    struct buffer text = {0};
    for (size_t i = 0; i < count; i++)
        if (job_option(job, OPTION_SQL))
            write_sql(&text, &tables[i],
                      (enum dialect)job_choose(job, OPTION_DIALECT, dialect_names));
        else
            write_json_schema(&text, &tables[i]);
    bool is_written = buffer_flush(&text, &job->writer.sink);
    buffer_free(&text);
    return is_written;
}

static enum exit_status describe_report(struct job *job)
{
    if (job_option(job, OPTION_SCHEMA))
        return wrong_use("fields", "report has several tables and no schema of its own; ask for "
                                   "that of capacity, compare or usage");
    struct report *report = report_create(&job->settings);
    job->table.brief = "table,column,type,description,unit";
    enum exit_status status =
        job_end(job, describe_tables(job, report->tables, REPORT_TABLE_COUNT));
    report_free(report);
    return status;
}

enum exit_status run_fields(struct job *job)
{
    size_t count = job->arguments.operands.count;
    if (count > 1)
        return wrong_use("fields", "fields describes one COMMAND at a time");
    if (job_option(job, OPTION_SCHEMA) && job_option(job, OPTION_SQL))
        return wrong_use("fields", "give either --schema or --sql");
    if (job_option(job, OPTION_DIALECT) && !job_option(job, OPTION_SQL))
        return wrong_use("fields", "--dialect is for --sql; add that");
    if (job_choose(job, OPTION_DIALECT, dialect_names) == UNKNOWN)
        return EXIT_WRONG_USE;
    const struct command *subject =
        command_named(count ? job->arguments.operands.items[0] : "convert");
    fields_table(&job->table);
    if (!subject || job_configure(job, subject) != EXIT_COMPLETE ||
        job_prepare_writer(job) != EXIT_COMPLETE)
        return EXIT_WRONG_USE;
    if (subject->run == run_report)
        return describe_report(job);
    if (!subject->declare)
        return wrong_use("fields", "%s writes no table, so it has no columns", subject->name);
    struct table described;
    subject->declare(job, &described);
    return job_end(job, describe_tables(job, &described, 1));
}
