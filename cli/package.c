/* `zpcie convert --all`: samples, events and inventory as a Data Package, from one reading. */
#include "cli/about.h"
#include "cli/own_report.h"
#include "cli/package_folder.h"
#include "mapping/listings/listings.h"
#include "writers/schema.h"

struct listing {
    struct table table;
    struct writer writer;
    struct output output;
};

struct package {
    struct job *job;
    struct package_folder folder;
    struct listing events, inventory;
    struct event_lister *event_lister;
    struct inventory *inventory_lister;
    struct output description;
};

static bool begin_table(struct package *package, enum package_file file, struct table *table,
                        struct writer *writer, struct output *output)
{
    const struct format *format = package->job->writer.format;
    char name[sizeof *package->folder.names];
    snprintf(name, sizeof name, "%s.%s", table->name, format->name);
    *writer = (struct writer){
        .format = format, .table = table, .sink = output_as_sink(output), .writes_nulls = true};
    table->sink = writer_as_sink(writer);
    return package_folder_open(&package->folder, file, name, output) && writer_begin(writer);
}

static bool begin_tables(struct package *package)
{
    struct job *job = package->job;
    struct listing *events = &package->events, *inventory = &package->inventory;
    job->command->declare(job, &job->table);
    events_table(&events->table);
    inventory_table(&inventory->table);
    return begin_table(package, PACKAGE_SAMPLES, &job->table, &job->writer, &job->output) &&
           begin_table(package, PACKAGE_EVENTS, &events->table, &events->writer, &events->output) &&
           begin_table(package, PACKAGE_INVENTORY, &inventory->table, &inventory->writer,
                       &inventory->output);
}

static bool take_record(void *context, const struct kept_record *kept)
{
    struct package *package = context;
    return events_take(package->event_lister, kept) &&
           inventory_take(package->inventory_lister, kept);
}

static bool take_samples(void *context)
{
    return fill_convert(((struct package *)context)->job);
}

static bool fill_tables(struct package *package)
{
    struct job *job = package->job;
    package->event_lister = events_begin(&package->events.table);
    package->inventory_lister = inventory_begin(&package->inventory.table);
    bool is_filled =
        package->event_lister && package->inventory_lister &&
        dataset_each_kept_record_during(job->dataset, take_record, take_samples, package);
    is_filled = events_end(package->event_lister, is_filled);
    is_filled = inventory_end(package->inventory_lister, is_filled);
    return dataset_finish(job->dataset, is_filled) && writer_end(&job->writer, NULL) &&
           writer_end(&package->events.writer, NULL) &&
           writer_end(&package->inventory.writer, NULL);
}

static bool describe(struct package *package)
{
    const struct job *job = package->job;
    const struct writer *writers[] = {[PACKAGE_SAMPLES] = &job->writer,
                                      [PACKAGE_EVENTS] = &package->events.writer,
                                      [PACKAGE_INVENTORY] = &package->inventory.writer};
    struct json_builder builder = {0};
    json_object *document = json_object_new_object();
    json_add(&builder, document, "name", value_text(PACKAGE_NAME));
    json_object *resources = json_add_array(&builder, document, "resources");
    for (size_t file = 0; file < LENGTH_OF(writers); file++)
        json_add_resource(&builder, resources, writers[file]->table, package->folder.names[file],
                          job->writer.format->name,
                          job->writer.format == &json_lines_format && !writers[file]->has_rows);
    about_fill(&builder, json_add_object(&builder, document, "about"), job, job->table.name);
    const char *text = builder.failed ? NULL : json_text(document, true);
    struct output *output = &package->description;
    bool is_written =
        text &&
        package_folder_open(&package->folder, PACKAGE_DESCRIPTION, PACKAGE_DESCRIPTOR, output) &&
        output_write(output, text, strlen(text)) && output_write(output, "\n", 1);
    json_object_put(document);
    return is_written;
}

static enum exit_status check_options(struct job *job)
{
    static const char *const format_names[] = {"jsonl", "csv", NULL};
    if (is_standard_stream(job_option(job, OPTION_OUTPUT)))
        return wrong_use("convert", "--all needs -o with a folder for the package");
    if (job_option(job, OPTION_COLUMNS))
        return wrong_use("convert", "--all writes every column; leave out --columns");
    int64_t format = job_choose(job, OPTION_FORMAT, format_names);
    job->writer.format = format == 0 ? &json_lines_format : &csv_format;
    return format == UNKNOWN ? EXIT_WRONG_USE : job_list_files(job);
}

enum exit_status run_package(struct job *job)
{
    enum exit_status status = check_options(job);
    struct package *package = status == EXIT_COMPLETE ? calloc(1, sizeof *package) : NULL;
    if (!package)
        return status == EXIT_COMPLETE ? console_status(&job->console, false) : status;
    package->job = job;
    job->reading.purpose = package_purpose;
    status = package_folder_claim(&package->folder, job);
    bool is_whole = status == EXIT_COMPLETE && begin_tables(package) && job_read(job) &&
                    fill_tables(package) && describe(package);
    is_whole = package_folder_close(&package->folder, is_whole);
    writer_free(&package->events.writer);
    writer_free(&package->inventory.writer);
    table_free(&package->events.table);
    table_free(&package->inventory.table);
    free(package);
    return status == EXIT_COMPLETE ? job_end(job, is_whole) : status;
}
