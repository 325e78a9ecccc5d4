/* Standard error: diagnostics, progress, and the exit status that they add up to. */
#pragma once

#include <pthread.h>

#include "core/table.h"
#include "mapping/dataset/dataset.h"

enum exit_status { EXIT_COMPLETE, EXIT_FAILED, EXIT_WRONG_USE, EXIT_DAMAGED, EXIT_ALARM };

#define OUT_OF_MEMORY "out of memory; use fewer files, filters or a larger --every"
#define CLEAR_LINE "\r\033[K"

struct console {
    bool is_quiet;
    bool has_damage, has_error;
    struct table *record; /* if set, diagnostics are also kept in it */

    pthread_mutex_t lock;
    pthread_cond_t progress_changed;
    pthread_t progress_thread;
    bool shows_progress, has_progress_line;
    const struct progress *reading;
    uint64_t total_bytes;
    const struct dataset *mapping;
};

#define CONSOLE_INITIALIZER                                                             \
    {                                                                                   \
        .lock = PTHREAD_MUTEX_INITIALIZER, .progress_changed = PTHREAD_COND_INITIALIZER \
    }

struct diagnostics console_diagnostics(struct console *console);

PRINTF_LIKE(1) void console_print(const char *format, ...);

/* Prints what is wrong with the command line, and where to find help. `command` may be NULL. */
PRINTF_LIKE(2) enum exit_status wrong_use(const char *command, const char *format, ...);

enum exit_status console_status(struct console *console, bool succeeded);

/* Declares the table in which `record` keeps the diagnostics. */
void messages_table(struct table *table);

/* On a terminal, a run that lasts shows how far it is: first in the files, then in the samples. */
void progress_start(struct console *console, const struct file_set *files);
void progress_follow(struct console *console, const struct dataset *dataset);
void progress_stop(struct console *console);

/* Erases the progress line, so that a message can be printed. The lock must be held. */
void console_clear_progress(struct console *console);
