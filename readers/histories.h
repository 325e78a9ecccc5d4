/*
 * Histories among the files of a run. Each file that a history keeps becomes a file of the set, so
 * that it is read like any other.
 */
#pragma once

#include "history/history.h"
#include "readers/files.h"

/* A sample changes no row that lies further from it than this. */
#define REACH_OF_A_SAMPLE (3 * HOUR)

struct open_history {
    struct history *history; /* NULL once the reading is over */
    bool is_borrowed;
    struct time_span window; /* blocks outside it give only their facts */
    kept_file_list files;
    struct history_fault fault; /* from opening it and listing those */
};

/* Opens each file that is a history, to read all that bears on `wanted`. */
bool file_set_open_histories(struct file_set *set, struct time_span wanted,
                             const struct diagnostics *diagnostics);
/* The same for one that the caller has open, and will close. */
bool file_set_add_history(struct file_set *set, struct history *history, struct time_span wanted);

/* ---- For the other files of this folder ---- */

/* Reads a history's own entry, or one of the files that it keeps. */
void history_file_read(const struct file *file, struct input *input);
/* Writers wait for readers, so this comes as soon as the records are read. */
void file_set_close_histories(struct file_set *set);
void file_set_free_histories(struct file_set *set);
