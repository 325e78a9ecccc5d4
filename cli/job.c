/* The steps that commands share. */
#include "cli/job.h"

#include "cli/about.h"
#include "core/number.h"
#include "core/text.h"

bool job_refuse(const struct job *job, enum option_name option, const char *reason)
{
    wrong_use(job->command->name, "--%s %s: %s", options[option].name, job_option(job, option),
              reason);
    return false;
}

bool job_refuse_with(const struct job *job, enum option_name option, struct buffer *complaint)
{
    wrong_use(job->command->name, "--%s: %s", options[option].name, buffer_text(complaint));
    buffer_free(complaint);
    return false;
}

int64_t job_choose(const struct job *job, enum option_name option, const char *const *names)
{
    const char *word = job_option(job, option);
    int64_t position = word ? name_position(names, word) : 0;
    struct buffer complaint = {0};
    if (position == UNKNOWN) {
        text_append_choices(&complaint, word, names);
        job_refuse_with(job, option, &complaint);
    }
    return position;
}

static void follow_devices(struct job *job)
{
    for (size_t i = 0; i < job->files.files.count; i++) {
        const struct file *file = &job->files.files.items[i];
        if (!file->is_device)
            continue;
        job->reading.files.follows_devices = true;
        system_catch_interrupts();
        if (strcmp(system_file_name(file->path), "monreader") == 0)
            diagnose(&job->diagnostics, SEVERITY_NOTE, file->path, NO_OFFSET,
                     "it is read until Ctrl-C or SIGTERM, and the output is finished then");
    }
}

enum exit_status job_list_files(struct job *job)
{
    const char *name = job->command->name;
    if (job->arguments.operands.count == 0)
        return wrong_use(
            name,
            "%s needs a FILE: an SMF dump, a z/VM monitor file, a folder, or - for standard input",
            name);
    for (size_t i = 0; i < job->arguments.operands.count; i++)
        if (!file_set_add_pattern(&job->files, job->arguments.operands.items[i]))
            return console_status(&job->console, false);
    follow_devices(job);
    return EXIT_COMPLETE;
}

enum exit_status job_find_files(struct job *job)
{
    enum exit_status status = job_list_files(job);
    return status == EXIT_COMPLETE ? job_check_target(job, job_option(job, OPTION_OUTPUT)) : status;
}

bool is_same_file(const char *path, const char *other)
{
    struct file_status first, second;
    return system_status(path, &first) && system_status(other, &second) &&
           first.kind == FILE_REGULAR && first.device == second.device &&
           first.inode == second.inode;
}

static bool is_input(const struct job *job, const char *path)
{
    for (size_t i = 0; i < job->arguments.given.count; i++) {
        const struct given_option *given = &job->arguments.given.items[i];
        if (OPTIONS_WITH_INPUT >> given->name & 1 && is_same_file(path, given->value))
            return true;
    }
    return file_set_holds(&job->files, path) != HELD_NOWHERE;
}

enum exit_status job_check_target(const struct job *job, const char *path)
{
    if (path && is_input(job, path))
        return wrong_use(job->command->name,
                         "%s is one of the inputs, which are never replaced; give -o another name, "
                         "outside any input folder",
                         path);
    return EXIT_COMPLETE;
}

static bool add_time(void *covered, const struct sample *sample)
{
    coverage_add(covered, sample->start, sample_end(sample));
    return true;
}

/*
 * Slots of seconds can pass their limit within months, and would by then have filled the memory. A
 * pass over the rows' times alone tells that at once.
 */
static bool check_slots(struct job *job)
{
    if (!(job->command->options & OPTION_BIT(SHIFT)) || job->settings.every >= MINUTE)
        return true;
    coverage covered = {0};
    bool fits = dataset_each_sample(job->dataset, add_time, &covered) &&
                grid_can_hold(&covered, &job->settings) &&
                dataset_restart(job->dataset, INT64_MIN, INT64_MAX);
    free(covered.items);
    return fits;
}

bool job_read(struct job *job)
{
    progress_start(&job->console, &job->files);
    job->dataset = dataset_read(&job->files, &job->reading);
    /* Rows on the terminal are their own progress. */
    if (!job->dataset || job->command->purpose || output_is_terminal(&job->output))
        progress_stop(&job->console);
    progress_follow(&job->console, job->dataset);
    return job->dataset && check_slots(job);
}

static size_t terminal_width(void)
{
    enum { USUAL_WIDTH = 100 };
    const char *columns = getenv("COLUMNS");
    uint128 width;
    if (columns && parse_count(columns, &width) && width > 0 && width <= UINT16_MAX)
        return (size_t)width;
    return system_terminal_width() > 0 ? system_terminal_width() : USUAL_WIDTH;
}

static bool wants_colour(const struct job *job)
{
    const char *refusal = getenv("NO_COLOR");
    return is_standard_stream(job_option(job, OPTION_OUTPUT)) &&
           system_obeys_codes(STANDARD_OUTPUT) && !(refusal && *refusal);
}

void job_note_ending(const struct job *job, const char *format)
{
    static const char known[] =
        "7z,arrow,avro,bz2,csv,db,doc,docx,feather,htm,html,json,jsonl,lz4,md,ndjson,ods,"
        "orc,parquet,pdf,png,pptx,rar,sqlite,svg,tar,tgz,tsv,xls,xlsb,xlsm,xlsx,xml,xz,yaml,yml,"
        "zip";
    const char *path = job_option(job, OPTION_OUTPUT);
    if (!path)
        return;
    struct ending ending = format_ending(path);
    const struct format *named = format_for_path(path);
    bool fits = named ? strcmp(named->name, format) == 0 : text_starts_with(format, ending.text);
    if (!fits && !(named && job_option(job, OPTION_FORMAT)) && text_list_has(known, ending.text))
        diagnose(
            &job->diagnostics, SEVERITY_NOTE, path, NO_OFFSET,
            "%s does not write .%s files, so this one is in the format %s; --help lists the others",
            job->command->name, ending.text, format);
}

enum exit_status job_check_workbook(const struct job *job)
{
    return is_standard_stream(job_option(job, OPTION_OUTPUT)) && system_is_terminal(STANDARD_OUTPUT)
               ? wrong_use(job->command->name, "a workbook cannot be shown here; give -o FILE.xlsx")
               : EXIT_COMPLETE;
}

static const struct format *choose_format(const struct job *job)
{
    const char *names[16] = {0}, *path = job_option(job, OPTION_OUTPUT);
    for (size_t i = 0; format_at(i) && i + 1 < LENGTH_OF(names); i++)
        names[i] = format_at(i)->name;
    if (job_option(job, OPTION_FORMAT)) {
        int64_t position = job_choose(job, OPTION_FORMAT, names);
        return position == UNKNOWN ? NULL : format_at((size_t)position);
    }
    return path && format_for_path(path) ? format_for_path(path) : job->command->usual_format;
}

enum exit_status job_prepare_writer(struct job *job)
{
    job->writer = (struct writer){.format = choose_format(job),
                                  .table = &job->table,
                                  .sink = output_as_sink(&job->output),
                                  .zone = &job->settings.zone,
                                  .width = terminal_width(),
                                  .has_colour = wants_colour(job),
                                  .writes_nulls = job_option(job, OPTION_NULLS) != NULL,
                                  .diagnostics = &job->diagnostics};
    if (!job->writer.format)
        return EXIT_WRONG_USE;
    job_note_ending(job, job->writer.format->name);
    struct buffer complaint = {0};
    enum exit_status status =
        job->writer.format == &xlsx_format ? job_check_workbook(job) : EXIT_COMPLETE;
    if (job_option(job, OPTION_COLUMNS) &&
        !select_named(&job->writer.selection, &job->table, job_option(job, OPTION_COLUMNS),
                      &complaint))
        status = wrong_use(job->command->name, "--columns: %s", buffer_text(&complaint));
    buffer_free(&complaint);
    job->table.sink = writer_as_sink(&job->writer);
    return status;
}

bool job_begin_table(struct job *job)
{
    struct json_builder builder = {0};
    json_object *about = json_object_new_object();
    about_fill(&builder, about, job, job->table.name);
    job->writer.about = builder.failed ? NULL : json_text(about, false);
    bool has_begun = job->writer.about && writer_begin(&job->writer);
    job->writer.about = NULL;
    json_object_put(about);
    return has_begun;
}

enum exit_status job_end(struct job *job, bool succeeded)
{
    progress_stop(&job->console);
    if (succeeded && job->writer.left_out.length > 0)
        diagnose_note(
            &job->diagnostics,
            "there was no room for the columns %s; use a wider window, --columns or -f csv",
            buffer_text(&job->writer.left_out));
    succeeded = output_close(&job->output, succeeded);
    /* Whoever closed the pipe, such as `head`, wanted no more and needs no message. */
    job->console.has_error |= job->output.is_closed_pipe;
    if (succeeded && job->has_alarm)
        return EXIT_ALARM;
    return job->has_wrong_change ? EXIT_WRONG_USE : console_status(&job->console, succeeded);
}

void job_free(struct job *job)
{
    writer_free(&job->writer);
    table_free(&job->table);
    capacity_free(&job->capacity);
    verification_free(&job->verification);
    dataset_free(job->dataset);
    file_set_free(&job->files);
    site_free(&job->site);
    scenario_free(&job->settings.scenario);
    free(job->settings.ignored.items);
    free(job->growth_rates.items);
    free(job->settings.one_card_users.items);
    free(job->settings.zone.changes.items);
    arguments_free(&job->arguments);
}
