/* Turning the paths that the caller names into a list of files. */
#include "readers/files.h"
#include "readers/histories.h"

#include <errno.h>

static bool add_file(struct file_set *set, const char *path, struct file file)
{
    file.path = strdup(path);
    file.argument = set->argument_count - 1;
    if (file.path && ARRAY_PUSH(set->files, file))
        return true;
    free(file.path);
    return false;
}

static struct file file_with(const struct file_status *status, int error)
{
    if (status && status->kind == FILE_REGULAR)
        return (struct file){
            .size = status->size, .device = status->device, .inode = status->inode};
    return (struct file){.error = error};
}

static bool add_folder_entry(void *set, const char *path, const struct file_status *status,
                             int error)
{
    struct file file = file_with(status, error);
    file.is_from_folder = true;
    return add_file(set, path, file);
}

bool file_set_add_path(struct file_set *set, const char *path)
{
    bool is_standard_input = strcmp(path, "-") == 0;
    size_t count_before = set->files.count;
    for (size_t i = 0; is_standard_input && i < count_before; i++)
        if (strcmp(set->files.items[i].path, path) == 0)
            return true;
    set->argument_count++;
    struct file_status status;
    if (!system_status(is_standard_input ? NULL : path, &status))
        return add_file(set, path, file_with(NULL, errno));
    struct file file = file_with(&status, 0);
    /* A pipe of that name passes the device on, and ends each set by closing. */
    file.is_device = status.kind == FILE_OTHER
                         ? strcmp(system_file_name(path), "monreader") == 0
                         : status.kind == FILE_DEVICE &&
                               !(is_standard_input && system_is_terminal(STANDARD_INPUT));
    if (status.kind != FILE_FOLDER || is_standard_input)
        return add_file(set, path, file);
    return system_walk(path, add_folder_entry, set) &&
           (set->files.count > count_before || add_file(set, path, file_with(NULL, EISDIR)));
}

static bool add_match(void *set, const char *path)
{
    return file_set_add_path(set, path);
}

bool file_set_add_pattern(struct file_set *set, const char *pattern)
{
    return system_expand(pattern, add_match, set);
}

bool file_set_add_memory(struct file_set *set, const char *name, struct bytes memory)
{
    set->argument_count++;
    if (!memory.data)
        memory = (struct bytes){(const uint8_t *)"", 0};
    return add_file(set, name, (struct file){.memory = memory, .size = memory.length});
}

static int compare_files(const void *left, const void *right)
{
    const struct file *first = left, *second = right;
    int order = strcmp(first->path, second->path);
    return order ? order : ORDER_OF(first->argument, second->argument);
}

void file_set_sort(struct file_set *set)
{
    ARRAY_SORT(set->files, compare_files);
}

uint64_t file_set_size(const struct file_set *set)
{
    uint64_t total = 0;
    for (size_t i = 0; i < set->files.count; i++) {
        const struct file *file = &set->files.items[i];
        if (!file->inode && !file->memory.data && !file->error && !file->history)
            return 0;
        total += file->size;
    }
    return total;
}

static bool is_file(const struct file *file, const struct file_status *status)
{
    return file->inode == status->inode && file->device == status->device;
}

enum holding file_set_holds(const struct file_set *set, const char *path)
{
    struct file_status status;
    enum holding holding = HELD_NOWHERE;
    bool exists = system_status(path, &status) && status.kind == FILE_REGULAR;
    for (size_t i = 0; exists && i < set->files.count; i++)
        if (is_file(&set->files.items[i], &status))
            holding = MAXIMUM(holding,
                              set->files.items[i].is_from_folder ? HELD_IN_FOLDER : HELD_BY_NAME);
    return holding;
}

void file_set_drop(struct file_set *set, const char *path)
{
    struct file_status status;
    bool exists = system_status(path, &status);
    for (size_t i = set->files.count; exists && i-- > 0;) {
        if (is_file(&set->files.items[i], &status)) {
            free(set->files.items[i].path);
            set->files.items[i] = set->files.items[--set->files.count];
        }
    }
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
    file_set_free_histories(set);
    for (size_t i = 0; i < set->files.count; i++) {
        free(set->files.items[i].path);
        reading_free(&set->files.items[i].reading);
    }
    free(set->files.items);
}
