/* Changing what a history keeps: adding files, removing them, and dropping old data. */
#pragma once

#include "history/history.h"
#include "mapping/dataset/dataset.h"
#include "readers/histories.h"

/* One run's changes. Whoever makes them must then write the public tables for `affected`. */
struct changes {
    struct history *history;
    const struct dataset_options *options; /* how files are read */
    struct buffer file_options;            /* those of them that a file keeps, as text */
    int64_t now;

    time_span_list affected;                /* rows near these times may differ now */
    bool has_forgotten;                     /* some data is gone */
    bool has_lost_facts, has_exposed_facts; /* the two kinds of `struct fact_reach`, by a removal */
};

/* ---- In additions.c ---- */

bool changes_add(struct changes *changes, struct file_set *files);

struct cutoff;
/* Writes the files that `files` has from this very history again, without the old records. */
bool changes_trim(struct changes *changes, struct file_set *files, const struct cutoff *cutoff);

/* ---- In removals.c ---- */

/* False with a `complaint` if the name or hash fits no file, or several. */
bool changes_remove(struct changes *changes, const char *name, struct buffer *complaint);
bool changes_drop_before(struct changes *changes, int64_t time);

/* ---- In changes.c ---- */

/* Adds the times on which a file has an effect beside the files with an id below `others_below`. */
bool changes_add_effect(struct changes *changes, int64_t file, int64_t others_below,
                        struct fact_reach *reach);
bool changes_forget(struct changes *changes, int64_t file, struct fact_reach *reach);
/* The whole UTC days that are affected, in order and with gaps between them. */
bool changes_affected_days(struct changes *changes, time_span_list *days);
