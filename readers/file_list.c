/* Turning the paths that the caller names into a list of files. */
#include "readers/files.h"

#include <errno.h>
#include <fts.h>
#include <sys/stat.h>
#include <unistd.h>

static bool add_file(struct file_set *set, const char *path, struct file file,
                     const struct stat *status)
{
    file.path = strdup(path);
    file.argument = set->argument_count - 1;
    if (status && S_ISREG(status->st_mode)) {
        file.size = (uint64_t)status->st_size;
        file.device = status->st_dev;
        file.inode = status->st_ino;
    }
    if (file.path && ARRAY_PUSH(set->files, file))
        return true;
    free(file.path);
    return false;
}

/* Pipes and devices in a folder are passed over, since opening one could wait for ever. */
static bool add_folder_entry(struct file_set *set, const FTSENT *entry)
{
    struct file file = {0};
    switch (entry->fts_info) {
    case FTS_F:
        return add_file(set, entry->fts_path, file, entry->fts_statp);
    case FTS_SLNONE:
    case FTS_DNR:
    case FTS_ERR:
    case FTS_NS:
        file.error = entry->fts_errno ? entry->fts_errno : ENOENT;
        return add_file(set, entry->fts_path, file, NULL);
    default:
        return true;
    }
}

static bool add_folder(struct file_set *set, const char *path)
{
    size_t count_before = set->files.count;
    char *roots[] = {strdup(path), NULL};
    FTS *tree = roots[0] ? fts_open(roots, FTS_LOGICAL | FTS_NOCHDIR, NULL) : NULL;
    bool added = tree != NULL;
    for (const FTSENT *entry; added && (entry = fts_read(tree));)
        added = add_folder_entry(set, entry);
    if (tree)
        fts_close(tree);
    free(roots[0]);
    if (added && set->files.count == count_before)
        return add_file(set, path, (struct file){.error = EISDIR}, NULL);
    return added;
}

bool file_set_add_path(struct file_set *set, const char *path)
{
    bool is_standard_input = strcmp(path, "-") == 0;
    for (size_t i = 0; is_standard_input && i < set->files.count; i++)
        if (strcmp(set->files.items[i].path, path) == 0)
            return true;
    set->argument_count++;
    struct stat status;
    if ((is_standard_input ? fstat(STDIN_FILENO, &status) : stat(path, &status)) != 0)
        return add_file(set, path, (struct file){.error = errno}, NULL);
    if (S_ISDIR(status.st_mode) && !is_standard_input)
        return add_folder(set, path);
    return add_file(set, path, (struct file){0}, &status);
}

bool file_set_add_memory(struct file_set *set, const char *name, struct bytes memory)
{
    set->argument_count++;
    if (!memory.data)
        memory = (struct bytes){(const uint8_t *)"", 0};
    return add_file(set, name, (struct file){.memory = memory, .size = memory.length}, NULL);
}

uint64_t file_set_size(const struct file_set *set)
{
    uint64_t total = 0;
    for (size_t i = 0; i < set->files.count; i++) {
        const struct file *file = &set->files.items[i];
        if (!file->inode && !file->memory.data && !file->error)
            return 0;
        total += file->size;
    }
    return total;
}

bool file_set_holds(const struct file_set *set, const char *path)
{
    struct stat status;
    if (stat(path, &status) != 0)
        return false;
    for (size_t i = 0; i < set->files.count; i++)
        if (set->files.items[i].inode == status.st_ino &&
            set->files.items[i].device == status.st_dev)
            return true;
    return false;
}

struct input *file_set_next_input(const struct file_set *set, struct input_cursor *cursor)
{
    for (; cursor->file < set->files.count; cursor->file++, cursor->member = 0) {
        const struct reading *reading = &set->files.items[cursor->file].reading;
        if (cursor->member < reading->inputs.count)
            return reading->inputs.items[cursor->member++];
    }
    return NULL;
}

void file_set_free(struct file_set *set)
{
    for (size_t i = 0; i < set->files.count; i++) {
        free(set->files.items[i].path);
        reading_free(&set->files.items[i].reading);
    }
    free(set->files.items);
}
