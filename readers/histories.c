#include "readers/histories.h"

#include "core/map.h"
#include "core/text.h"
#include "readers/blocks.h"

#include <inttypes.h>
#include <stdlib.h>

/*
 * A day on either side has the baselines and the standstills. A long row needs all the rows inside
 * it, however far it reaches, and those need their baselines too.
 */
static struct time_span window_for(struct history *history, struct time_span wanted)
{
    wanted = (struct time_span){MAXIMUM(wanted.start, ALL_TIME.start),
                                MINIMUM(wanted.end, ALL_TIME.end)};
    struct time_span rows = wanted;
    if (!history_widen(history, &rows))
        return ALL_TIME;
    return (struct time_span){MINIMUM(wanted.start - DAY, rows.start - REACH_OF_A_SAMPLE),
                              MAXIMUM(wanted.end + DAY, rows.end + REACH_OF_A_SAMPLE)};
}

static bool add_kept_file(struct file_set *set, struct file own, const struct kept_file *kept)
{
    struct buffer path = {0};
    buffer_format(&path, "%s:%s", own.path, kept->name);
    buffer_text(&path);
    struct file file = {path.data, .argument = own.argument, .history = own.history, .kept = kept};
    if (!path.failed && ARRAY_PUSH(set->files, file))
        return true;
    buffer_free(&path);
    return false;
}

/* A fault is reported when the history's own entry is read. */
static bool add_kept_files(struct file_set *set, size_t index, struct time_span wanted)
{
    struct file own = set->files.items[index];
    struct open_history *open = own.history;
    set->has_histories = true;
    open->window = window_for(open->history, wanted);
    bool is_listed = history_list_files(open->history, open->window, &open->files);
    open->fault = history_fault(open->history);
    if (!is_listed && !open->fault.text[0])
        return false;
    for (size_t i = 0; i < open->files.count; i++)
        if (!add_kept_file(set, own, &open->files.items[i]))
            return false;
    return true;
}

static bool is_repeat(const struct file_set *set, size_t index)
{
    const struct file *file = &set->files.items[index];
    for (const struct file *other = set->files.items; other < file; other++)
        if (other->history && other->inode == file->inode && other->device == file->device)
            return true;
    return false;
}

/* All are looked at before any is opened, since that would undo the locks. */
static bool find_histories(struct file_set *set)
{
    for (size_t i = 0; i < set->files.count; i++) {
        struct file *file = &set->files.items[i];
        if (file->history || file->is_skipped || !file->inode || strcmp(file->path, "-") == 0 ||
            !history_is_at(file->path))
            continue;
        file->is_skipped = is_repeat(set, i);
        if (!file->is_skipped && !(file->history = calloc(1, sizeof *file->history)))
            return false;
    }
    return true;
}

bool file_set_open_histories(struct file_set *set, struct time_span wanted,
                             const struct diagnostics *diagnostics)
{
    file_set_sort(set);
    if (!find_histories(set))
        return false;
    for (size_t i = 0, count = set->files.count; i < count; i++) {
        struct open_history *open = set->files.items[i].history;
        if (!open || open->history)
            continue;
        open->history = history_open(set->files.items[i].path, HISTORY_TO_READ, diagnostics);
        if (!open->history || !add_kept_files(set, i, wanted))
            return false;
    }
    file_set_sort(set);
    return true;
}

bool file_set_add_history(struct file_set *set, struct history *history, struct time_span wanted)
{
    struct file file = {strdup(history_path(history)), .argument = set->argument_count++,
                        .history = calloc(1, sizeof *file.history)};
    if (!file.path || !file.history || !ARRAY_PUSH(set->files, file)) {
        free(file.path);
        free(file.history);
        return false;
    }
    *file.history = (struct open_history){history, .is_borrowed = true};
    return add_kept_files(set, set->files.count - 1, wanted);
}

static void note_damaged_files(const kept_file_list *files, const struct input *input)
{
    const char *name = NULL;
    size_t count = 0;
    for (size_t i = 0; i < files->count; i++) {
        name = files->items[i].is_damaged ? files->items[i].name : name;
        count += files->items[i].is_damaged;
    }
    if (name)
        diagnose(input->reading->diagnostics, SEVERITY_NOTE, input->name, NO_OFFSET,
                 "%zu of its files came damaged, most recently %s, so data may be missing; add an "
                 "intact copy, and forget the damaged one with `zpcie archive --remove`",
                 count, name);
}

static void read_own_entry(const struct open_history *open, struct input *input)
{
    const char *fault = open->fault.text;
    TEXT_COPY(input->format, "history");
    input->state = INPUT_USABLE;
    if (*fault && open->files.count == 0)
        input_unreadable(input, "%s", fault);
    else if (*fault)
        input_lost(input, fault);
    note_damaged_files(&open->files, input);
}

struct kept_reader {
    const struct file *file;
    struct input *outer;
    struct stream stream; /* of the present member */
    uint32_t member;
    struct buffer packed;
    struct block_unpacker unpacker;
};

/* Every night's file may have the same name, so an input is known by its place in the history. */
static bool follow_member(struct kept_reader *reader, const struct block_heading *heading)
{
    if (reader->stream.input && reader->member == heading->member)
        return true;
    struct buffer name = {0};
    text_append_clean(&name, heading->name);
    struct input *input =
        input_create(reader->outer->reading, reader->outer->name, buffer_text(&name));
    buffer_free(&name);
    if (!input)
        return false;
    const int64_t place[] = {input->identity, heading->file, heading->member};
    input->identity = (uint32_t)hash_bytes(place, sizeof place);
    input->is_kept = true;
    input->state = INPUT_USABLE;
    TEXT_COPY(input->format, "history");
    reader->stream = (struct stream){.input = input};
    reader->member = heading->member;
    return true;
}

static bool read_block(struct kept_reader *reader, int64_t number, struct time_span window)
{
    struct kept_block block = {reader->file->kept->id, .number = number};
    struct block_heading heading;
    struct bytes items;
    if (!history_read_block(reader->file->history->history, &block, window, &reader->packed))
        return false;
    reader->outer->reading->progress->bytes_read += reader->packed.length;
    return block_unpack(&reader->unpacker, buffer_bytes(&reader->packed), &heading, &items) &&
           heading.file == block.file && heading.number == number &&
           heading.span.start == block.span.start && heading.span.end == block.span.end &&
           follow_member(reader, &heading) && block_deliver(&reader->stream, items);
}

static void report_lost_blocks(const struct file *file, struct input *input, int64_t lost)
{
    char message[2 * MESSAGE_SIZE];
    snprintf(message, sizeof message,
             "the history is damaged: %" PRId64 " of the %" PRId64 " blocks of %.300s cannot be "
             "read; restore it from a backup, or forget that file with `zpcie archive --remove "
             "%.12s` and add it again",
             lost, file->kept->block_count, file->kept->name, file->kept->sha256);
    input_lost(input, message);
}

/* A lost block's facts may name the system of the blocks after it, so they are tried too. */
static void read_kept_file(const struct file *file, struct input *input)
{
    enum { MOST_LOST_IN_A_ROW = 10000 };
    const struct time_span never = {INT64_MAX, INT64_MIN};
    struct kept_reader reader = {file, .outer = input};
    int64_t number = 0, read = 0;
    input->state = INPUT_ARCHIVE;
    for (int64_t latest = 0; number < file->kept->block_count && !input_is_stopped(input) &&
                             number - latest < MOST_LOST_IN_A_ROW;
         number++) {
        bool is_read = read_block(&reader, number, file->history->window);
        if (!is_read)
            read_block(&reader, number, never);
        read += is_read;
        latest = is_read ? number : latest;
        input_stop_unless(!reader.packed.failed && !reader.unpacker.contents.failed &&
                              !history_has_stopped(file->history->history),
                          input);
    }
    if (read != file->kept->block_count)
        report_lost_blocks(file, input, file->kept->block_count - read);
    buffer_free(&reader.packed);
    block_unpacker_free(&reader.unpacker);
}

void history_file_read(const struct file *file, struct input *input)
{
    if (file->kept)
        read_kept_file(file, input);
    else
        read_own_entry(file->history, input);
}

void file_set_close_histories(struct file_set *set)
{
    for (size_t i = 0; i < set->files.count; i++) {
        struct open_history *open = set->files.items[i].history;
        if (open && !open->is_borrowed) {
            history_close(open->history);
            open->history = NULL;
        }
    }
}

void file_set_free_histories(struct file_set *set)
{
    file_set_close_histories(set);
    for (size_t i = 0; i < set->files.count; i++) {
        const struct file *file = &set->files.items[i];
        if (file->history && !file->kept) {
            kept_files_free(&file->history->files);
            free(file->history);
        }
    }
}
