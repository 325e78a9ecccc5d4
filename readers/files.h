/* The files of a run: finding them, reading them in parallel, and judging what came of it. */
#pragma once

#include "readers/layers.h"

struct file {
    char *path;          /* `-` is standard input; for memory, only a name */
    struct bytes memory; /* `data` is NULL for a real file */
    size_t argument;     /* which of the caller's paths led to it */
    bool is_from_folder;
    bool is_device; /* such as /dev/monreader */
    int error;      /* from listing it */
    uint64_t size, device, inode;
    struct open_history *history; /* if it is a history, or is kept in one */
    const struct kept_file *kept; /* in the second case */
    bool is_skipped;              /* its contents are there already */
    struct reading reading;
};

struct reading_summary {
    uint64_t inputs, unreadable, records, damaged, bytes_lost;
    unsigned families; /* a bit for each that there were records of */
};

struct file_options {
    const struct layer *forced_layer;
    bool strict;
    bool follows_devices; /* they are read until the process is interrupted */
    bool adds_to_data;    /* there is some already, so these files need not hold any */
    size_t jobs;
    struct diagnostics diagnostics;
};

struct file_set {
    ARRAY(struct file) files;
    size_t argument_count;
    bool has_histories;
    struct progress progress;
    struct reading_summary summary;
};

/* Adds a file, or every file below a folder. Trouble with either is reported on reading. */
bool file_set_add_path(struct file_set *set, const char *path);

/*
 * The same for a word of the command line, which may have wildcards that the shell did not expand.
 */
bool file_set_add_pattern(struct file_set *set, const char *pattern);
bool file_set_add_memory(struct file_set *set, const char *name, struct bytes memory);

/* Sorts the files by path. */
void file_set_sort(struct file_set *set);

/* The total size; 0 if any size is unknown. */
uint64_t file_set_size(const struct file_set *set);

enum holding { HELD_NOWHERE, HELD_IN_FOLDER, HELD_BY_NAME };

enum holding file_set_holds(const struct file_set *set, const char *path);

/* Takes a file out again, before the reading. */
void file_set_drop(struct file_set *set, const char *path);

/* Callbacks around each file, on the thread that reads it. */
struct file_visitor {
    const struct handler *handler;
    /* Returns the handler's context, which is `context` itself if this is NULL. */
    void *(*begin)(void *context, size_t worker, size_t file);
    void (*end)(void *handler_context); /* may be NULL */
    void *context;
};

/*
 * Reads the files. They are numbered and reported on in order of path, whatever the number of jobs.
 * Returns false if the run was stopped or nothing was usable.
 */
bool file_set_read(struct file_set *set, const struct file_options *options,
                   const struct file_visitor *visitor);

/* Steps through all files and members that were read. Start with a zeroed cursor. */
struct input_cursor {
    size_t file, member;
};

struct input *file_set_next_input(const struct file_set *set, struct input_cursor *cursor);

void file_set_free(struct file_set *set);
