/* `zpcie archive`: changing a history in one transaction, and showing its status. */
#include "cli/job.h"

#include "core/system.h"
#include "core/text.h"
#include "include/zpcie.h"
#include "mapping/site/kept_site.h"
#include "reports/measured/public_tables.h"
#include "reports/measured/system_status.h"

#include <errno.h>
#include <stdlib.h>

#define OPTIONS_THAT_CHANGE                                                                     \
    (OPTION_BIT(REMOVE) | OPTION_BIT(DROP_BEFORE) | OPTION_BIT(REBUILD) | OPTION_BIT(SYSTEMS) | \
     OPTION_BIT(ADAPTERS))

struct archiving {
    struct job *job;
    const char *path;
    bool has_files, has_wrong_name;
    struct changes changes;
    struct table status;
};

/* A night without files is no fault. Whether it is one too many is for the status to say. */
static void drop_empty_folders(struct job *job)
{
    size_t count = 0;
    for (size_t i = 0; i < job->files.files.count; i++) {
        struct file file = job->files.files.items[i];
        if (file.error == EISDIR) {
            diagnose(&job->diagnostics, SEVERITY_NOTE, file.path, NO_OFFSET,
                     "this folder is empty");
            free(file.path);
        } else {
            job->files.files.items[count++] = file;
        }
    }
    job->files.files.count = count;
}

static enum exit_status find_files(struct archiving *archiving)
{
    struct job *job = archiving->job;
    const char **operands = job->arguments.operands.items, *target = job_option(job, OPTION_OUTPUT);
    if (job->arguments.operands.count == 0 || strcmp(operands[0], "-") == 0)
        return wrong_use("archive", "archive needs the name of a history first, such as pcie.db");
    archiving->path = operands[0];
    archiving->has_files = --job->arguments.operands.count > 0;
    memmove(operands, operands + 1, job->arguments.operands.count * sizeof *operands);
    if (target && (strcmp(target, archiving->path) == 0 || is_same_file(target, archiving->path)))
        return wrong_use("archive", "-o is for the status, and would replace the history");
    enum exit_status status =
        archiving->has_files ? job_find_files(job) : job_check_target(job, target);
    struct buffer journal = {0};
    buffer_format(&journal, "%s-journal", archiving->path);
    file_set_drop(&job->files, archiving->path);
    file_set_drop(&job->files, buffer_text(&journal));
    buffer_free(&journal);
    /* A site file may lie among the data. */
    for (enum option_name name = OPTION_SYSTEMS; name <= OPTION_ADAPTERS; name++)
        if (job_option(job, name))
            file_set_drop(&job->files, job_option(job, name));
    drop_empty_folders(job);
    return status;
}

static enum history_use use_of(const struct archiving *archiving)
{
    const struct arguments *arguments = &archiving->job->arguments;
    bool changes = archiving->has_files;
    for (size_t i = 0; i < arguments->given.count; i++)
        changes |= OPTIONS_THAT_CHANGE >> arguments->given.items[i].name & 1;
    return archiving->job->files.files.count > 0 ? HISTORY_TO_MAKE
           : changes                             ? HISTORY_TO_CHANGE
                                                 : HISTORY_TO_READ;
}

static bool remove_files(struct archiving *archiving)
{
    const struct job *job = archiving->job;
    struct buffer complaint = {0};
    for (size_t i = 0; i < job->arguments.given.count; i++) {
        const struct given_option *given = &job->arguments.given.items[i];
        if (given->name == OPTION_REMOVE &&
            !changes_remove(&archiving->changes, given->value, &complaint)) {
            archiving->has_wrong_name = complaint.length > 0;
            return archiving->has_wrong_name && job_refuse_with(job, OPTION_REMOVE, &complaint);
        }
    }
    return true;
}

static bool add_files(struct archiving *archiving)
{
    static const enum option_name kept[] = {OPTION_ASSUME_SYSTEM, OPTION_INPUT_FORMAT, OPTION_TZ};
    struct job *job = archiving->job;
    struct buffer *text = &archiving->changes.file_options;
    for (size_t i = 0; i < LENGTH_OF(kept); i++)
        if (job_option(job, kept[i]))
            buffer_format(text, "--%s %s ", options[kept[i]].name, job_option(job, kept[i]));

    progress_start(&job->console, &job->files);
    bool is_added = !text->failed && changes_add(&archiving->changes, &job->files);
    progress_stop(&job->console);
    return is_added;
}

/* Any release may make rows differently, so its first run writes all the public tables again. */
static bool check_release(struct history *history, bool *is_other)
{
    struct buffer release = {0};
    bool is_read = history_get_text(history, "release", &release);
    *is_other = strcmp(buffer_text(&release), ZPCIE_VERSION) != 0;
    buffer_free(&release);
    return is_read &&
           (!*is_other || history_set_text(history, "release", text_bytes(ZPCIE_VERSION)));
}

static bool change_history(struct archiving *archiving)
{
    struct job *job = archiving->job;
    struct changes *changes = &archiving->changes;
    struct history *history = changes->history;
    bool rebuilds = job_option(job, OPTION_REBUILD) != NULL, is_other_release, has_new_site = false;
    if ((rebuilds && !history_check(history)) || !check_release(history, &is_other_release) ||
        !site_keep(&job->site, history, &has_new_site))
        return false;
    bool renews = rebuilds || is_other_release;
    return ((!renews && !has_new_site) || ARRAY_PUSH(changes->affected, ALL_TIME)) &&
           remove_files(archiving) && (job->files.files.count == 0 || add_files(archiving)) &&
           (!job_option(job, OPTION_DROP_BEFORE) ||
            changes_drop_before(changes, job->drop_before)) &&
           public_tables_write(changes, renews);
}

/* The status is made before the commit, so that it shows this run and no later one. */
static bool use_history(struct archiving *archiving)
{
    struct job *job = archiving->job;
    enum history_use use = use_of(archiving);
    struct history *history = history_open(archiving->path, use, &job->diagnostics);
    if (!history)
        return false;
    archiving->changes = (struct changes){history, &job->reading, .now = system_time()};
    bool is_overdue = false;
    bool is_done = !history_has_stopped(history) &&
                   site_take_kept(&job->site, history, &job->diagnostics) &&
                   (use == HISTORY_TO_READ || change_history(archiving)) &&
                   system_status_fill(&archiving->status, history, &job->settings, job->patience,
                                      &is_overdue) &&
                   (use == HISTORY_TO_READ || history_commit(history));
    struct history_fault fault = history_fault(history);
    if (fault.text[0])
        diagnose(&job->diagnostics, is_done ? SEVERITY_DAMAGE : SEVERITY_ERROR, archiving->path,
                 NO_OFFSET, "%s", fault.text);
    job->has_alarm = is_overdue && job->alarms;
    history_close(history);
    free(archiving->changes.affected.items);
    buffer_free(&archiving->changes.file_options);
    return is_done;
}

static bool write_status(struct job *job, const struct table *status)
{
    bool is_written = job_begin_table(job);
    for (size_t row = 0; is_written && row < status->row_count; row++)
        is_written = job->table.sink.write(job->table.sink.context, table_row(status, row));
    return is_written && writer_end(&job->writer, NULL);
}

enum exit_status run_archive(struct job *job)
{
    struct archiving archiving = {.job = job};
    if (job->alarms & ~(1U << ALARM_MISSING))
        return wrong_use("archive", "--fail-on takes only missing here; the other words are for "
                                    "capacity, plan and report");
    system_status_table(&job->table);
    enum exit_status status = job_prepare_writer(job);
    if (status != EXIT_COMPLETE || (status = find_files(&archiving)) != EXIT_COMPLETE)
        return status;
    system_status_table(&archiving.status);
    bool is_done = output_open(&job->output, job_option(job, OPTION_OUTPUT), &job->diagnostics) &&
                   use_history(&archiving) && write_status(job, &archiving.status);
    table_free(&archiving.status);
    job->has_wrong_change = archiving.has_wrong_name;
    return job_end(job, is_done);
}
