/* Adding files to a history: which are new, and which take the place of an earlier copy. */
#include "mapping/archiving/changes.h"

#include "core/system.h"
#include "core/text.h"
#include "core/workers.h"
#include "mapping/archiving/archiver.h"
#include "mapping/dataset/assumed_systems.h"
#include "readers/histories.h"

#include <stdlib.h>

struct addition {
    struct changes *changes;
    struct file_set *set;
    kept_file_list known; /* what the history has */
    int64_t first_id;     /* of the new files, which are numbered in order of path */
    struct kept_file *added;
    struct assumed_systems assumed;
    struct archiver *archivers;
    size_t jobs;
    atomic_size_t next_turn;
};

/* A file from another history stays what it was there. */
static bool describe_file(struct addition *addition, size_t index)
{
    struct changes *changes = addition->changes;
    const struct file *file = &addition->set->files.items[index];
    struct kept_file *added = &addition->added[index];
    const char *assumed = changes->options->assumed_system;
    struct buffer name = {0};
    if (file->kept) {
        *added = *file->kept;
    } else {
        added->added = changes->now;
        TEXT_COPY(added->options, buffer_text(&changes->file_options));
        TEXT_COPY(added->assumed_system, assumed ? assumed : "");
    }
    text_append_clean(&name, text_bytes(file->kept ? file->kept->name : file->path));
    buffer_text(&name);
    added->name = name.data;
    added->id = addition->first_id + (int64_t)index;
    added->block_count = 0;
    return !name.failed;
}

static bool begin_addition(struct addition *addition, const struct cutoff *cutoff)
{
    const struct dataset_options *options = addition->changes->options;
    size_t count = addition->set->files.count;
    if (!history_list_files(addition->changes->history, ALL_TIME, &addition->known))
        return false;
    addition->first_id = 1;
    for (size_t i = 0; i < addition->known.count; i++)
        addition->first_id = MAXIMUM(addition->first_id, addition->known.items[i].id + 1);
    addition->jobs = MAXIMUM(MINIMUM(options->files.jobs, count), 1);
    addition->added = calloc(count + 1, sizeof *addition->added);
    addition->archivers = calloc(addition->jobs, sizeof *addition->archivers);
    bool is_ready =
        addition->added && addition->archivers &&
        assumed_systems_init(&addition->assumed, addition->set, options->assumed_system);
    for (size_t i = 0; is_ready && i < count; i++)
        is_ready = describe_file(addition, i);
    for (size_t i = 0; is_ready && i < addition->jobs; i++) {
        struct archiver *archiver = &addition->archivers[i];
        archiver->history = addition->changes->history;
        archiver->cutoff = cutoff;
        archiver->intake.zone = &options->zone;
        is_ready = archiver_init(archiver);
    }
    return is_ready;
}

static void end_addition(struct addition *addition)
{
    for (size_t i = 0; addition->archivers && i < addition->jobs; i++)
        archiver_free(&addition->archivers[i]);
    for (size_t i = 0; addition->added && i < addition->set->files.count; i++)
        free(addition->added[i].name);
    free(addition->archivers);
    free(addition->added);
    assumed_systems_free(&addition->assumed);
    kept_files_free(&addition->known);
}

static bool makes_needless(const struct kept_file *known, const struct kept_file *added)
{
    return !known->is_damaged && !known->is_trimmed && strcmp(known->options, added->options) == 0;
}

static void hash_file(const char *path, char *text)
{
    uint8_t part[64 * KIBIBYTE];
    struct sha256_ctx hash;
    int descriptor = system_open(path);
    sha256_init(&hash);
    for (ssize_t length;
         descriptor >= 0 && (length = system_read(descriptor, part, sizeof part)) > 0;)
        sha256_update(&hash, (size_t)length, part);
    if (descriptor >= 0)
        system_close(descriptor);
    hash_spell(&hash, text);
}

/* This only saves the reading. A file that it misses is still found out afterwards. */
static bool is_known(const struct addition *addition, size_t index)
{
    const struct file *file = &addition->set->files.items[index];
    char hash[sizeof addition->added->sha256] = "";
    if (!file->kept && (!file->inode || file->history || strcmp(file->path, "-") == 0))
        return false;
    for (size_t i = 0; i < addition->known.count; i++) {
        const struct kept_file *known = &addition->known.items[i];
        if (known->bytes != (file->kept ? file->kept->bytes : (int64_t)file->size) ||
            !makes_needless(known, &addition->added[index]))
            continue;
        if (!hash[0] && !file->kept)
            hash_file(file->path, hash);
        if (strcmp(known->sha256, file->kept ? file->kept->sha256 : hash) == 0)
            return true;
    }
    return false;
}

static void skip_known_files(void *context, size_t worker)
{
    struct addition *addition = context;
    (void)worker;
    for (size_t i; (i = addition->next_turn++) < addition->set->files.count;)
        addition->set->files.items[i].is_skipped |= is_known(addition, i);
}

static void *begin_file(void *context, size_t worker, size_t file)
{
    struct addition *addition = context;
    struct archiver *archiver = &addition->archivers[worker];
    archiver->intake.file = file;
    archiver->intake.assumed_origin =
        assumed_origin_of(&addition->assumed, &addition->set->files.items[file]);
    archiver_begin_file(archiver, &addition->added[file]);
    return archiver;
}

static bool read_files(struct addition *addition, struct file_options options)
{
    options.adds_to_data = addition->known.count > 0;
    return file_set_read(
        addition->set, &options,
        &(struct file_visitor){&archiver_handler, begin_file, archiver_end_file, addition});
}

/* False for a file that was not read, or that only happened to lie in the folder. */
static bool judge_file(const struct file *file, struct kept_file *added)
{
    bool is_used = false;
    for (size_t i = 0; i < file->reading.inputs.count; i++) {
        const struct input *input = file->reading.inputs.items[i];
        is_used |= input->state == INPUT_USABLE;
        added->is_damaged |= input->damaged > 0 || input->state == INPUT_UNREADABLE;
    }
    return !file->is_skipped && added->bytes > 0 && (is_used || added->is_damaged || file->kept);
}

static struct kept_file *find_copy(const struct addition *addition, const struct kept_file *added)
{
    for (size_t i = 0; i < addition->known.count; i++)
        if (strcmp(addition->known.items[i].sha256, added->sha256) == 0)
            return &addition->known.items[i];
    return NULL;
}

/* The earlier copy goes last, so that the facts that both have are seen to stay. */
static bool enter_file(struct addition *addition, struct kept_file *added)
{
    struct changes *changes = addition->changes;
    struct kept_file *copy = find_copy(addition, added);
    struct fact_reach reach;
    if (copy && makes_needless(copy, added))
        return history_forget_file(changes->history, added->id);
    if (!history_add_file(changes->history, added) ||
        !changes_add_effect(changes, added->id, addition->first_id, &reach) ||
        (copy && !changes_forget(changes, copy->id, &reach)))
        return false;
    if (copy)
        copy->sha256[0] = '\0';
    bool is_listed = ARRAY_PUSH(addition->known, *added);
    added->name = is_listed ? NULL : added->name;
    return is_listed;
}

static void note_result(const struct addition *addition, size_t had, size_t sent)
{
    size_t count = addition->known.count - had;
    diagnose_note(&addition->changes->options->files.diagnostics,
                  "%zu file%s added; %zu skipped as already there", count, plural(count),
                  sent - count);
}

static bool enter_files(struct addition *addition)
{
    size_t had = addition->known.count, sent = 0;
    for (size_t i = 0; i < addition->set->files.count; i++) {
        const struct file *file = &addition->set->files.items[i];
        bool is_read = judge_file(file, &addition->added[i]);
        if (is_read && !enter_file(addition, &addition->added[i]))
            return false;
        sent += is_read || file->is_skipped;
    }
    note_result(addition, had, sent);
    return true;
}

bool changes_add(struct changes *changes, struct file_set *files)
{
    struct addition addition = {changes, .set = files};
    const struct file_options *options = &changes->options->files;
    bool is_added = file_set_open_histories(files, ALL_TIME, &options->diagnostics) &&
                    begin_addition(&addition, NULL);
    if (is_added)
        workers_run(addition.jobs, skip_known_files, &addition);
    is_added = is_added && read_files(&addition, *options) && enter_files(&addition);
    end_addition(&addition);
    return is_added;
}

bool changes_trim(struct changes *changes, struct file_set *files, const struct cutoff *cutoff)
{
    struct addition addition = {changes, .set = files};
    file_set_sort(files);
    struct file_options options = changes->options->files;
    options.diagnostics = diagnostics_without_notes(&changes->options->files.diagnostics);
    /* What cannot be read now would be lost for good. */
    options.strict = true;
    bool is_done = begin_addition(&addition, cutoff) && read_files(&addition, options);
    for (size_t i = 0; is_done && i < files->files.count; i++) {
        const struct file *file = &files->files.items[i];
        addition.added[i].is_trimmed = true;
        if (file->kept && !file->is_skipped)
            is_done = history_forget_file(changes->history, file->kept->id) &&
                      (addition.added[i].block_count == 0 ||
                       history_add_file(changes->history, &addition.added[i]));
    }
    end_addition(&addition);
    return is_done;
}
