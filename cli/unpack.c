/* `zpcie unpack`: the contents of one TERSE, XMIT, VMARC or COPYFILE PACK wrapper. */
#include "cli/job.h"

#include "core/text.h"

struct unpacking_job {
    struct job *job;
    bool only_lists;
    struct buffer names;
    size_t matches;
};

static bool refuse_plain_data(void *context, struct stream *stream, const struct layer *layer)
{
    (void)context;
    if (layer->role < LAYER_RECORDS)
        return false;
    stream->input->refusal = "this is in no TERSE, XMIT, VMARC or COPYFILE PACK wrapper; the other "
                             "commands read it as it is";
    return true;
}

static void copy_member(void *context, struct stream *stream, const char *member)
{
    struct unpacking_job *unpacking = context;
    const char *wanted = job_option(unpacking->job, OPTION_MEMBER),
               *colon = strrchr(stream->input->name, ':');
    if (!member)
        member = stream->input != stream->input->reading->inputs.items[0] && colon ? colon + 1
                                                                                   : "(no name)";
    if (unpacking->names.length < MESSAGE_SIZE)
        buffer_join(&unpacking->names, ", ", member);
    if ((wanted && !text_same(wanted, member)) || ++unpacking->matches > 1 || unpacking->only_lists)
        return;
    while (!stream_at_end(stream)) {
        struct bytes part = stream_peek(stream, REFILL_SIZE);
        if (!output_write(&unpacking->job->output, part.data, part.length))
            input_stop(stream->input);
        stream_consume(stream, part.length);
    }
}

static bool read_members(struct unpacking_job *unpacking, struct file_set *files,
                         const struct file_options *reading)
{
    static const struct handler handler = {.intercept = refuse_plain_data, .unpacked = copy_member};
    unpacking->matches = unpacking->names.length = 0;
    return file_set_read(files, reading,
                         &(struct file_visitor){.handler = &handler, .context = unpacking});
}

/*
 * An archive has no directory. A file is looked through first, so that nothing is written in vain.
 */
static bool has_several_members(struct unpacking_job *unpacking, const char *path)
{
    const struct file *file = &unpacking->job->files.files.items[0];
    struct file_set files = {0};
    struct file_options silently = {.forced_layer = unpacking->job->reading.files.forced_layer,
                                    .jobs = 1};
    unpacking->only_lists = true;
    if (file->inode && strcmp(path, "-") != 0 && file_set_add_path(&files, path))
        read_members(unpacking, &files, &silently);
    unpacking->only_lists = false;
    file_set_free(&files);
    return unpacking->matches > 1;
}

static enum exit_status unpack(struct unpacking_job *unpacking, const char *path)
{
    struct job *job = unpacking->job;
    const char *wanted = job_option(job, OPTION_MEMBER);
    if (wanted || !has_several_members(unpacking, path)) {
        if (job_option(job, OPTION_OUTPUT) || !system_is_terminal(STANDARD_OUTPUT))
            progress_start(&job->console, &job->files);
        bool is_read =
            output_open(&job->output, job_option(job, OPTION_OUTPUT), &job->diagnostics) &&
            read_members(unpacking, &job->files, &job->reading.files);
        if (is_read && unpacking->matches == 0)
            is_read = diagnose_error(&job->diagnostics, path, "there is no member %s; it has %s",
                                     wanted, buffer_text(&unpacking->names));
        if (is_read && wanted && unpacking->matches > 1)
            diagnose_note(&job->diagnostics, "several members are called %s; the first was written",
                          wanted);
        if (!is_read || wanted || unpacking->matches == 1)
            return job_end(job, is_read);
    }
    progress_stop(&job->console);
    output_close(&job->output, false);
    return wrong_use("unpack", "%s has several members; choose with --member from %s", path,
                     buffer_text(&unpacking->names));
}

enum exit_status run_unpack(struct job *job)
{
    enum exit_status status = job_find_files(job);
    if (status != EXIT_COMPLETE)
        return status;
    if (job->files.files.count > 1)
        return wrong_use("unpack", "unpack takes one FILE");
    struct unpacking_job unpacking = {.job = job};
    status = unpack(&unpacking, job->arguments.operands.items[0]);
    buffer_free(&unpacking.names);
    return status;
}
