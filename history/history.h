/*
 * A history: one SQLite file that keeps the records of many inputs. Only this folder knows SQL, and
 * it knows nothing of what the records mean.
 *
 * A function here that fails does not report it. It returns false, and history_fault says why.
 */
#pragma once

#include "core/array.h"
#include "core/buffer.h"
#include "core/clock.h"
#include "core/diagnostics.h"

enum history_use {
    HISTORY_TO_READ,
    HISTORY_TO_CHANGE,
    HISTORY_TO_MAKE, /* or to change, if it is there */
};

#define SQLITE_MARK "SQLite format 3\0"

bool history_begins(struct bytes head);
/*
 * Whether a regular file begins so. This must not be asked while the process has the
 * history open, since closing the file would drop SQLite's locks.
 */
bool history_is_at(const char *path);

/*
 * Opens the file and begins one transaction, which any thread may take part in. If that fails, the
 * history has a fault, and can only be closed. NULL when memory runs out.
 */
struct history *history_open(const char *path, enum history_use use,
                             const struct diagnostics *diagnostics);
const char *history_path(const struct history *history);
/* Whether this run has made it. */
bool history_is_new(const struct history *history);

/* The cause and remedy of the first failure; empty if there was none. */
struct history_fault {
    char text[MESSAGE_SIZE];
};
struct history_fault history_fault(struct history *history);
/* For damage that SQLite itself cannot see. Always returns false. */
bool history_fail_as_damaged(struct history *history);
/* After a failure in a history that is being changed, nothing more is done to it. */
bool history_has_stopped(struct history *history);

/* Reads the whole file, and fails if SQLite finds anything wrong with it. */
bool history_check(struct history *history);
/* Gives unused space back, and makes the changes last. */
bool history_commit(struct history *history);
/* Undoes whatever was not committed. */
void history_close(struct history *history);

/* ---- In kept.c ---- */

/* A named text, such as a site file. One that was never set is empty. */
bool history_get_text(struct history *history, const char *name, struct buffer *text);
bool history_set_text(struct history *history, const char *name, struct bytes text);

/* A file that was added. */
struct kept_file {
    int64_t id, bytes, block_count, added;
    char *name;
    char sha256[65];
    char assumed_system[17]; /* empty for none */
    char options[256];       /* all that it was added with, only to be compared */
    bool is_damaged;
    bool is_trimmed; /* its older records were dropped */
};

typedef ARRAY(struct kept_file) kept_file_list;

/*
 * Lists the files with blocks in `window`, and those whose facts bear on that time. After a
 * failure, the list has the files that could be read.
 */
bool history_list_files(struct history *history, struct time_span window, kept_file_list *files);
void kept_files_free(kept_file_list *files);
bool history_add_file(struct history *history, const struct kept_file *file);
/* Deletes it with its blocks and facts. */
bool history_forget_file(struct history *history, int64_t file);

/* Some records of one input and one day. The facts are a copy of a few of them. */
struct kept_block {
    int64_t file, number;
    struct time_span span;
    struct bytes facts, records;
};

bool history_add_block(struct history *history, const struct kept_block *block);
/*
 * Finds a block by its file and number, and sets its span. If that touches `window`, this puts the
 * block's records in `contents`, and otherwise its facts.
 */
bool history_read_block(struct history *history, struct kept_block *block, struct time_span window,
                        struct buffer *contents);

typedef ARRAY(struct time_span) time_span_list;

bool history_add_spans_of(struct history *history, int64_t file, time_span_list *spans);
/* Widens a time to hold all the blocks that touch it. */
bool history_widen(struct history *history, struct time_span *span);

/* ---- In facts.c ---- */

/*
 * That a file said something at some time, such as which PCHID a function has. Subject and value
 * are hashes. They only tell which files a reader needs, and never what those say.
 */
struct kept_fact {
    int64_t subject, value, time;
    bool is_timeless; /* a new value may change rows of any time, as a new host name does */
};

bool history_add_fact(struct history *history, int64_t file, const struct kept_fact *fact);

/* What difference a file's facts make beside those of other files. */
struct fact_reach {
    struct time_span span; /* in which rows may differ; empty if there is none */
    bool has_only_word;    /* on some subject, no other file says anything */
    bool contradicts;      /* on some subject, the files before and after it both say otherwise */
};

/* Only the files with an id below `others_below` count as other files. */
bool history_reach_of(struct history *history, int64_t file, int64_t others_below,
                      struct fact_reach *reach);

/* ---- In presence.c ---- */

/* When each function had rows, so that the status need not read them all. */
bool history_clear_presence(struct history *history, struct time_span span);
bool history_add_presence(struct history *history, struct bytes function, struct time_span span);
/* In order of start. */
bool history_each_presence(struct history *history,
                           bool (*take)(void *context, struct bytes function,
                                        struct time_span span),
                           void *context);
