/* Reading a list of files on several threads, and judging what came of it. */
#include "readers/files.h"

#include <errno.h>
#include <pthread.h>

#include "core/workers.h"
#include "readers/histories.h"
#include "readers/package.h"
#include "readers/read_ahead.h"

/* A file's diagnostics wait here until those of all files before it have been delivered. */
struct mailbox {
    struct run *run;
    struct diagnostics diagnostics;
    ARRAY(struct diagnostic) held; /* owning their texts */
    bool finished;                 /* under the run's lock, since other threads look at it */
};

struct run {
    struct file_set *set;
    const struct file_options *options;
    const struct file_visitor *visitor;
    uint64_t size;
    const struct file **queue;
    atomic_size_t next_turn;
    pthread_mutex_t lock;
    struct mailbox *mailboxes;
    size_t first_unfinished;
};

static void free_texts(struct diagnostic *diagnostic)
{
    free((char *)diagnostic->file);
    free((char *)diagnostic->message);
}

static void hold_diagnostic(void *context, const struct diagnostic *diagnostic)
{
    struct mailbox *mailbox = context;
    struct diagnostic copy = *diagnostic;
    copy.file = diagnostic->file ? strdup(diagnostic->file) : NULL;
    copy.message = strdup(diagnostic->message);
    if (!copy.message || !ARRAY_PUSH(mailbox->held, copy)) {
        free_texts(&copy);
        mailbox->run->set->progress.stopped = true;
    }
}

static void finish_mailbox(struct run *run, struct mailbox *finished)
{
    const struct diagnostics *receiver = &run->options->diagnostics;
    pthread_mutex_lock(&run->lock);
    finished->finished = true;
    while (run->first_unfinished < run->set->files.count &&
           run->mailboxes[run->first_unfinished].finished) {
        struct mailbox *mailbox = &run->mailboxes[run->first_unfinished++];
        for (size_t i = 0; i < mailbox->held.count; i++) {
            if (receiver->deliver)
                receiver->deliver(receiver->context, &mailbox->held.items[i]);
            free_texts(&mailbox->held.items[i]);
        }
        free(mailbox->held.items);
    }
    pthread_mutex_unlock(&run->lock);
}

/* /dev/monreader, where a read of no bytes ends a group of sets and not the data. */
struct device {
    bool has_given_data, is_in_group;
};

/* Returns 0 only after an interrupt. If it can, it first reads to the end of the present group. */
static ssize_t device_read(struct device *device, int descriptor, void *data, size_t size)
{
    enum { PATIENCE_MILLISECONDS = 200 };
    while (device->is_in_group || !system_is_interrupted()) {
        if (!system_await_input(descriptor, PATIENCE_MILLISECONDS)) {
            if (system_is_interrupted())
                return 0;
            continue;
        }
        ssize_t count = system_read(descriptor, data, size);
        /* A device that starts with its end is no monitor. */
        if (count != 0 || !device->has_given_data) {
            device->has_given_data = device->is_in_group = true;
            return count;
        }
        if (!device->is_in_group)
            system_pause(PATIENCE_MILLISECONDS);
        device->is_in_group = false;
    }
    return 0;
}

struct open_file {
    int descriptor;
    struct stream *stream;
    uint64_t offset;
    struct read_ahead *read_ahead; /* or NULL */
    struct device *device;         /* or NULL */
};

static ssize_t read_into(struct open_file *file, struct buffer *window)
{
    if (file->read_ahead)
        return read_ahead_next(file->read_ahead, file->stream);
    char *room = buffer_room(window, REFILL_SIZE);
    if (!room)
        return 0;
    ssize_t count = file->device ? device_read(file->device, file->descriptor, room, REFILL_SIZE)
                                 : system_read(file->descriptor, room, REFILL_SIZE);
    window->length += count > 0 ? (size_t)count : 0;
    return count;
}

static bool refill_from_file(void *context, struct buffer *window)
{
    struct open_file *file = context;
    ssize_t count = read_into(file, window);
    int error = errno;
    if (count < 0)
        input_damage(file->stream, file->offset, 0,
                     "reading failed: %s; check the disk or connection", system_error(error).text);
    /* The monitor says so when it has dropped data, and then goes on. */
    if (count <= 0)
        return count < 0 && file->device && error == EOVERFLOW;
    const struct reading *reading = file->stream->input->reading;
    if (reading->handler->raw)
        reading->handler->raw(reading->context,
                              bytes_after(buffer_bytes(window), window->length - (size_t)count));
    file->offset += (size_t)count;
    reading->progress->bytes_read += (size_t)count;
    return true;
}

static void read_file(struct file *file, struct input *input, bool follows_devices)
{
    struct stream stream = {.input = input, .stopped = &input->reading->progress->stopped};
    if (file->memory.data) {
        struct bytes rest = file->memory;
        stream.refill = refill_from_memory;
        stream.context = &rest;
        read_stream(&stream);
        return;
    }
    if (file->error == EISDIR) {
        input->refusal = "this folder is empty; name one that holds SMF dumps or monitor files";
        return;
    }
    bool is_standard_input = strcmp(file->path, "-") == 0;
    int descriptor = is_standard_input ? STANDARD_INPUT : system_open(file->path);
    if (descriptor < 0 || file->error) {
        input_unreadable(input, "cannot be read: %s; check the name and the permissions",
                         system_error(file->error ? file->error : errno).text);
    } else {
        bool reads_ahead =
            input->reading->threads > 1 && !is_standard_input && file->size >= WORTH_READING_AHEAD;
        struct device device = {0};
        struct open_file open_file = {descriptor, &stream, 0,
                                      reads_ahead ? read_ahead_start(descriptor) : NULL,
                                      file->is_device && follows_devices ? &device : NULL};
        stream.refill = refill_from_file;
        stream.context = &open_file;
        read_stream(&stream);
        read_ahead_stop(open_file.read_ahead);
    }
    if (descriptor >= 0 && !is_standard_input)
        system_close(descriptor);
}

/* Each file gets its share of the threads by size, or an equal one if some size is unknown. */
static size_t threads_for(const struct run *run, const struct file *file)
{
    double share =
        run->size > 0 ? (double)file->size / (double)run->size : 1 / (double)run->set->files.count;
    return MAXIMUM((size_t)(share * (double)run->options->jobs + 0.5), 1);
}

static void visit_file(struct run *run, size_t worker, size_t index)
{
    struct file *file = &run->set->files.items[index];
    struct mailbox *mailbox = &run->mailboxes[index];
    mailbox->run = run;
    mailbox->diagnostics = (struct diagnostics){hold_diagnostic, mailbox};
    file->reading = (struct reading){
        .handler = run->visitor->handler,
        .context = run->visitor->begin ? run->visitor->begin(run->visitor->context, worker, index)
                                       : run->visitor->context,
        .diagnostics = &mailbox->diagnostics,
        .forced_layer = run->options->forced_layer,
        .strict = run->options->strict,
        .threads = threads_for(run, file),
        .progress = &run->set->progress,
    };
    bool is_standard_input = !file->memory.data && strcmp(file->path, "-") == 0;
    const char *name = file->kept ? history_path(file->history->history) : file->path;
    struct input *input =
        input_create(&file->reading, is_standard_input ? "standard input" : name, NULL);
    if (input && file->is_skipped)
        input->state = INPUT_ARCHIVE;
    else if (input && file->history)
        history_file_read(file, input);
    else if (input && !input_is_stopped(input))
        read_file(file, input, run->options->follows_devices);
    if (run->visitor->end)
        run->visitor->end(file->reading.context);
    for (size_t i = 0; i < file->reading.inputs.count; i++)
        input_finish(file->reading.inputs.items[i]);
    file->reading.diagnostics = &run->options->diagnostics;
    finish_mailbox(run, mailbox);
}

static void visit_files(void *context, size_t worker)
{
    struct run *run = context;
    for (size_t turn; (turn = run->next_turn++) < run->set->files.count;)
        visit_file(run, worker, (size_t)(run->queue[turn] - run->set->files.items));
}

/* What is not recognised is only a note if the same folder or archive held something usable. */
static void judge_input(struct input *input, bool has_usable_neighbour, bool has_any_usable,
                        struct reading_summary *summary)
{
    if (input->state == INPUT_UNSUITABLE)
        diagnose(input->reading->diagnostics, has_any_usable ? SEVERITY_NOTE : SEVERITY_ERROR,
                 input->name, NO_OFFSET, "%s%s", has_any_usable ? "skipped: " : "", input->refusal);
    else if (input->state == INPUT_UNRECOGNISED && has_usable_neighbour && !input->damaged)
        diagnose(input->reading->diagnostics, SEVERITY_NOTE, input->name, NO_OFFSET, "skipped: %s",
                 input->refusal);
    else if (input->state == INPUT_UNRECOGNISED)
        input_unreadable(input, "%s",
                         input->damaged ? "nothing in it could be read" : input->refusal);
    summary->inputs += input->state == INPUT_USABLE;
    summary->unreadable += input->state == INPUT_UNREADABLE;
    summary->records += input->state == INPUT_UNSUITABLE ? 0 : input->records;
    summary->families |= input->families;
    summary->damaged += input->damaged;
    summary->bytes_lost += input->bytes_lost;
}

/* What follows the last folder, or the name of the archive. */
static const char *own_name(const struct input *input)
{
    const char *name = system_file_name(input->name), *colon = strrchr(name, ':');
    return colon ? colon + 1 : name;
}

static bool has_neighbour(const struct file_set *set, const struct input *input,
                          enum package_file wanted)
{
    size_t length = (size_t)(own_name(input) - input->name);
    struct input_cursor cursor = {0};
    for (const struct input *other; (other = file_set_next_input(set, &cursor));)
        if (strncmp(other->name, input->name, length) == 0 &&
            package_file_named(other->name + length) == wanted)
            return true;
    return false;
}

/* A Data Package gives its samples. That its other files hold none is no news. */
static bool is_rest_of_package(const struct file_set *set, const struct input *input)
{
    enum package_file file = package_file_named(own_name(input));
    return input->state == INPUT_UNRECOGNISED && !input->damaged && file != PACKAGE_SAMPLES &&
           file != PACKAGE_NO_FILE && has_neighbour(set, input, PACKAGE_SAMPLES) &&
           has_neighbour(set, input, PACKAGE_DESCRIPTION);
}

static bool judge_inputs(struct file_set *set, const struct file_options *options)
{
    bool *usable = calloc(set->argument_count + 1, sizeof *usable);
    if (!usable)
        return false;
    struct input_cursor cursor = {0};
    bool has_any_usable = false;
    for (struct input *input; (input = file_set_next_input(set, &cursor));) {
        const struct file *file = &set->files.items[cursor.file];
        usable[file->argument] |= input->state == INPUT_USABLE || file->is_skipped ||
                                  (options->adds_to_data && file->is_from_folder);
        has_any_usable |= input->state == INPUT_USABLE;
    }
    cursor = (struct input_cursor){0};
    for (struct input *input; (input = file_set_next_input(set, &cursor));)
        if (!is_rest_of_package(set, input))
            judge_input(input, usable[set->files.items[cursor.file].argument], has_any_usable,
                        &set->summary);
    free(usable);
    return !set->progress.stopped;
}

static int compare_sizes(const void *left, const void *right)
{
    const struct file *first = *(void *const *)left, *second = *(void *const *)right;
    return first->size != second->size ? ORDER_OF(second->size, first->size)
                                       : ORDER_OF(first, second);
}

/* With the largest first, no thread is left with a long file while the others have finished. */
static void fill_queue(struct run *run)
{
    for (size_t i = 0; i < run->set->files.count; i++)
        run->queue[i] = &run->set->files.items[i];
    if (run->options->jobs > 1)
        sort_stably(run->queue, run->set->files.count, sizeof *run->queue, compare_sizes);
}

bool file_set_read(struct file_set *set, const struct file_options *options,
                   const struct file_visitor *visitor)
{
    file_set_sort(set);
    struct run run = {
        .set = set,
        .options = options,
        .visitor = visitor,
        .size = file_set_size(set),
        .lock = PTHREAD_MUTEX_INITIALIZER,
        .mailboxes = calloc(set->files.count + 1, sizeof *run.mailboxes),
        .queue = calloc(set->files.count + 1, sizeof *run.queue),
    };
    if (run.mailboxes && run.queue) {
        fill_queue(&run);
        workers_run(MINIMUM(options->jobs, set->files.count), visit_files, &run);
    } else {
        set->progress.stopped = true;
    }
    free(run.mailboxes);
    free(run.queue);
    file_set_close_histories(set);
    if (set->progress.stopped || !judge_inputs(set, options))
        return false;
    return set->summary.inputs > 0 || options->adds_to_data ||
           diagnose_error(&options->diagnostics, NULL, "no input could be used");
}
