/* `zpcie report`: one page, one JSON document, one workbook, or a folder of CSV files. */
#include "cli/job.h"

#include "cli/assets.h"
#include "cli/own_report.h"
#include "reports/document/report.h"

#include "cli/about.h"
#include "cli/publication.h"
#include "writers/workbook_pages.h"

enum report_format { AS_HTML, AS_JSON, AS_CSV, AS_WORKBOOK };

static const char *const format_names[] = {"html", "json", "csv", "xlsx", NULL};

enum { TABLE_COUNT = REPORT_TABLE_COUNT + 2 };

struct reporting {
    struct job *job;
    struct report *report;
    struct publication publication;
};

static const struct table *table_at(const struct reporting *reporting, size_t index)
{
    return reporting->publication.tables.items[index];
}

static bool compile(void *context)
{
    struct job *job = ((struct reporting *)context)->job;
    struct report *report = ((struct reporting *)context)->report;
    return dataset_finish(job->dataset, report_gather(report, job->dataset)) &&
           job_plan(job, &report->capacity, &report->tables[REPORT_CAPACITY_BEFORE]) &&
           report_finish(report);
}

/* All but `reading` is the same for the same samples, however they were stored. */
static void describe(struct publication *publication, const struct report *report)
{
    struct json_builder *builder = &publication->builder;
    json_add(builder, publication->document, "schema_version", value_integer(SCHEMA_VERSION));
    report_add_to_document(report, builder, publication->document);
    json_object *reading = json_add_object(builder, publication->document, "reading");
    json_add_row(builder, json_add_object(builder, reading, "summary"), &publication->summary, 0);
    json_add_table(builder, reading, &publication->messages);
    about_fill(builder, json_add_object(builder, reading, "about"), publication->job, "report");
    report_describe(report, &publication->period);
    report_missing(report, &publication->missing);
    report_caveats(report, &publication->caveats);
}

static bool write_document(struct publication *publication)
{
    const char *json = publication->builder.failed ? NULL : json_text(publication->document, false);
    struct sink sink = output_as_sink(&publication->job->output);
    return json && sink.write(sink.context, json, strlen(json)) &&
           sink.write(sink.context, "\n", 1);
}

static bool write_workbook(struct publication *publication, const struct table *tables)
{
    const struct summary_part parts[] = {{"What if", &tables[REPORT_CHANGES], 0},
                                         {"What to do", &tables[REPORT_ACTIONS], 1},
                                         {"Answers", &tables[REPORT_ANSWERS], 0},
                                         {"Findings", &tables[REPORT_FINDINGS], 1},
                                         {"What this rests on", &tables[REPORT_ASSUMPTIONS], 1}};
    struct job *job = publication->job;
    struct workbook *workbook = workbook_open(REPORT_TITLE, &job->settings.zone, &job->diagnostics);
    if (publication->missing.length > 0)
        buffer_join(&publication->period, " · ", whole_text(&publication->missing));
    if (workbook)
        workbook_add_summary(workbook, REPORT_TITLE, whole_text(&publication->period), parts,
                             LENGTH_OF(parts));
    return publish_workbook(publication, workbook, CHARTS_OF_PORTS, publication->tables.items,
                            TABLE_COUNT);
}

static bool publish_file(struct reporting *reporting, enum report_format format)
{
    struct job *job = reporting->job;
    struct publication *publication = &reporting->publication;
    if (!output_open(&job->output, job_option(job, OPTION_OUTPUT), &job->diagnostics) ||
        !publication_read(publication, compile, reporting))
        return false;
    describe(publication, reporting->report);
    if (format == AS_WORKBOOK)
        return write_workbook(publication, reporting->report->tables);
    return format == AS_HTML ? publish_page(publication) : write_document(publication);
}

static const char *table_path(const struct reporting *reporting, size_t index, struct buffer *path)
{
    path->length = 0;
    buffer_format(path, "%s/%s.csv", job_option(reporting->job, OPTION_OUTPUT),
                  table_at(reporting, index)->name);
    return buffer_text(path);
}

/* No file gets its name until all are written. */
static bool publish_folder(struct reporting *reporting)
{
    struct job *job = reporting->job;
    struct output outputs[TABLE_COUNT] = {0};
    struct buffer path = {0};
    bool is_written = publication_read(&reporting->publication, compile, reporting) &&
                      make_folder(job_option(job, OPTION_OUTPUT), &job->diagnostics);
    for (size_t i = 0; is_written && i < TABLE_COUNT; i++) {
        job->writer = (struct writer){.format = &csv_format,
                                      .table = table_at(reporting, i),
                                      .sink = output_as_sink(&outputs[i])};
        is_written = output_open(&outputs[i], table_path(reporting, i, &path), &job->diagnostics) &&
                     writer_whole_table(&job->writer);
    }
    for (size_t i = 0; i < TABLE_COUNT; i++)
        is_written = output_close(&outputs[i], is_written);
    buffer_free(&path);
    return is_written;
}

static int64_t choose_format(const struct job *job)
{
    const char *path = job_option(job, OPTION_OUTPUT);
    struct file_status status;
    if (job_option(job, OPTION_FORMAT))
        return job_choose(job, OPTION_FORMAT, format_names);
    if (format_for_path(path) == &csv_format || !*system_file_name(path) ||
        (system_status(path, &status) && status.kind == FILE_FOLDER))
        return AS_CSV;
    if (format_for_path(path) == &xlsx_format)
        return AS_WORKBOOK;
    return format_for_path(path) == &json_format ? AS_JSON : AS_HTML;
}

/* An earlier report in a folder of inputs is no input. */
static enum exit_status claim_target(struct job *job, const char *path, const struct table *table)
{
    if (file_set_holds(&job->files, path) == HELD_IN_FOLDER && is_own_report(path, table))
        file_set_drop(&job->files, path);
    return job_check_target(job, path);
}

static enum exit_status publish(struct reporting *reporting, enum report_format format)
{
    struct job *job = reporting->job;
    struct buffer path = {0};
    enum exit_status status = job_list_files(job);
    if (status == EXIT_COMPLETE)
        status = claim_target(job, job_option(job, OPTION_OUTPUT), NULL);
    for (size_t i = 0; format == AS_CSV && status == EXIT_COMPLETE && i < TABLE_COUNT; i++)
        status = claim_target(job, table_path(reporting, i, &path), table_at(reporting, i));
    buffer_free(&path);
    if (status != EXIT_COMPLETE)
        return status;
    return job_end(job,
                   format == AS_CSV ? publish_folder(reporting) : publish_file(reporting, format));
}

enum exit_status run_report(struct job *job)
{
    if (!job_option(job, OPTION_OUTPUT))
        return wrong_use(
            "report",
            "report needs -o: report.html, report.xlsx, report.json, or a folder with -f csv");
    int64_t format = choose_format(job);
    if (format == UNKNOWN)
        return EXIT_WRONG_USE;
    if (format == AS_CSV && strcmp(job_option(job, OPTION_OUTPUT), "-") == 0)
        return wrong_use("report", "a report in CSV is several files, so -o must name a folder");
    if (format == AS_WORKBOOK && job_check_workbook(job) != EXIT_COMPLETE)
        return EXIT_WRONG_USE;
    job_note_ending(job, format_names[format]);
    struct reporting reporting = {
        job,
        report_create(&job->settings),
        {.title = REPORT_TITLE, .body = asset_report_page, .script = asset_report_script}};
    publication_init(&reporting.publication, job, reporting.report->tables, REPORT_TABLE_COUNT);
    enum exit_status status = publish(&reporting, (enum report_format)format);
    publication_free(&reporting.publication);
    report_free(reporting.report);
    return status;
}
