/* `zpcie report`: one page, one JSON document, one workbook, or a folder of CSV files. */
#include "cli/job.h"

#include "cli/assets.h"
#include "cli/own_report.h"
#include "cli/page.h"
#include "reports/document/report.h"

#include "cli/about.h"
#include "writers/workbook_pages.h"

enum report_format { AS_HTML, AS_JSON, AS_CSV, AS_WORKBOOK };

static const char *const format_names[] = {"html", "json", "csv", "xlsx", NULL};

enum { TABLE_COUNT = REPORT_TABLE_COUNT + 2 };

struct publication {
    struct job *job;
    struct report *report;
    struct table summary, messages;
    json_object *document;
};

static const struct table *table_at(const struct publication *publication, size_t index)
{
    if (index < REPORT_TABLE_COUNT)
        return &publication->report->tables[index];
    return index == REPORT_TABLE_COUNT ? &publication->summary : &publication->messages;
}

static bool compile(struct publication *publication)
{
    struct job *job = publication->job;
    job->console.record = &publication->messages;
    bool is_done = job_read(job) &&
                   dataset_finish(job->dataset, report_gather(publication->report, job->dataset)) &&
                   job_plan(job, &publication->report->capacity,
                            &publication->report->tables[REPORT_CAPACITY_BEFORE]) &&
                   report_finish(publication->report);
    job->console.record = NULL;
    return is_done && summary_fill(&publication->summary, job->dataset) &&
           !publication->messages.failed;
}

/* All but `reading` is the same for the same samples, however they were stored. */
static bool build_document(struct publication *publication)
{
    struct json_builder builder = {0};
    json_object *document = publication->document = json_object_new_object();
    json_add(&builder, document, "schema_version", value_integer(SCHEMA_VERSION));
    report_add_to_document(publication->report, &builder, document);
    json_object *reading = json_add_object(&builder, document, "reading");
    json_add_row(&builder, json_add_object(&builder, reading, "summary"), &publication->summary, 0);
    json_add_table(&builder, reading, &publication->messages);
    about_fill(&builder, json_add_object(&builder, reading, "about"), publication->job, "report");
    return !builder.failed;
}

static void fill_text(const void *report, const char *name, struct buffer *text)
{
    if (strcmp(name, "period") == 0)
        report_describe(report, text);
    else if (strcmp(name, "caveats") == 0)
        report_caveats(report, text);
}

static void write_page(const struct publication *publication, struct buffer *text)
{
    const struct table *tables[TABLE_COUNT + 1] = {0};
    for (size_t i = 0; i < TABLE_COUNT; i++)
        tables[i] = table_at(publication, i);
    page_write(text, (struct page){publication->job, asset_page, asset_script, tables,
                                   publication->document, fill_text, publication->report});
}

static bool publish_file(struct publication *publication, enum report_format format)
{
    struct job *job = publication->job;
    if (!output_open(&job->output, job_option(job, OPTION_OUTPUT), &job->diagnostics) ||
        !compile(publication) || !build_document(publication))
        return false;
    struct buffer text = {0};
    if (format == AS_HTML) {
        write_page(publication, &text);
    } else {
        const char *json = json_text(publication->document, false);
        text.failed = !json;
        buffer_append_text(&text, json ? json : "");
        buffer_append_byte(&text, '\n');
    }
    struct sink sink = output_as_sink(&job->output);
    bool is_written = buffer_flush(&text, &sink);
    buffer_free(&text);
    return is_written;
}

static void add_overview(struct workbook *workbook, const struct report *report)
{
    const struct table *tables = report->tables;
    const struct summary_part parts[] = {{"What if", &tables[REPORT_CHANGES], 0},
                                         {"What to do", &tables[REPORT_ACTIONS], 1},
                                         {"Answers", &tables[REPORT_ANSWERS], 0},
                                         {"Findings", &tables[REPORT_FINDINGS], 1},
                                         {"What this rests on", &tables[REPORT_ASSUMPTIONS], 1}};
    struct buffer period = {0};
    report_describe(report, &period);
    workbook_add_summary(workbook, REPORT_TITLE, buffer_text(&period), parts, LENGTH_OF(parts));
    buffer_free(&period);
}

static bool publish_workbook(struct publication *publication)
{
    struct job *job = publication->job;
    if (!output_open(&job->output, job_option(job, OPTION_OUTPUT), &job->diagnostics) ||
        !compile(publication))
        return false;
    struct table charts[CHART_TABLE_COUNT];
    report_chart_tables(publication->report, charts);
    struct workbook *workbook = workbook_open(REPORT_TITLE, &job->settings.zone, &job->diagnostics);
    if (workbook) {
        add_overview(workbook, publication->report);
        workbook_add_charts(workbook, charts,
                            (const char *const[]){"Load", "Forecast", "With a card lost"},
                            CHART_TABLE_COUNT);
        for (size_t i = 0; i < TABLE_COUNT; i++)
            workbook_add_table(workbook, table_at(publication, i));
        for (size_t i = 0; i < CHART_TABLE_COUNT; i++)
            workbook_add_table(workbook, &charts[i]);
    }
    struct sink sink = output_as_sink(&job->output);
    bool is_written = workbook && workbook_write(workbook, &sink);
    workbook_free(workbook);
    for (size_t i = 0; i < CHART_TABLE_COUNT; i++)
        table_free(&charts[i]);
    return is_written;
}

static const char *table_path(const struct publication *publication, size_t index,
                              struct buffer *path)
{
    path->length = 0;
    buffer_format(path, "%s/%s.csv", job_option(publication->job, OPTION_OUTPUT),
                  table_at(publication, index)->name);
    return buffer_text(path);
}

/* No file gets its name until all are written. */
static bool publish_folder(struct publication *publication)
{
    struct job *job = publication->job;
    struct output outputs[TABLE_COUNT] = {0};
    struct buffer path = {0};
    bool is_written =
        compile(publication) && make_folder(job_option(job, OPTION_OUTPUT), &job->diagnostics);
    for (size_t i = 0; is_written && i < TABLE_COUNT; i++) {
        job->writer = (struct writer){.format = &csv_format,
                                      .table = table_at(publication, i),
                                      .sink = output_as_sink(&outputs[i])};
        is_written =
            output_open(&outputs[i], table_path(publication, i, &path), &job->diagnostics) &&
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

static enum exit_status publish(struct publication *publication, enum report_format format)
{
    struct job *job = publication->job;
    struct buffer path = {0};
    enum exit_status status = job_list_files(job);
    if (status == EXIT_COMPLETE)
        status = claim_target(job, job_option(job, OPTION_OUTPUT), NULL);
    for (size_t i = 0; format == AS_CSV && status == EXIT_COMPLETE && i < TABLE_COUNT; i++)
        status = claim_target(job, table_path(publication, i, &path), table_at(publication, i));
    buffer_free(&path);
    if (status != EXIT_COMPLETE)
        return status;
    return job_end(job, format == AS_CSV        ? publish_folder(publication)
                        : format == AS_WORKBOOK ? publish_workbook(publication)
                                                : publish_file(publication, format));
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
    struct publication publication = {.job = job, .report = report_create(&job->settings)};
    summary_table(&publication.summary);
    messages_table(&publication.messages);
    enum exit_status status = publish(&publication, (enum report_format)format);
    json_object_put(publication.document);
    table_free(&publication.summary);
    table_free(&publication.messages);
    report_free(publication.report);
    return status;
}
