/* The inside of a history, for history.c and query.c. */
#pragma once

#include "core/map.h"
#include "history/query.h"

#include <stdatomic.h>

struct prepared {
    const char *sql;
    sqlite3_stmt *statement;
};

struct history {
    char *path;
    sqlite3 *database;
    enum history_use use;
    struct diagnostics diagnostics;
    bool is_new, has_made_file, has_noted_wait;
    struct map statements; /* by the address of their text */
    ARRAY(char *) texts;   /* of those that were put together at run time */
    struct history_fault fault;
    atomic_bool has_stopped;
};

/* Each keeps the first fault, and returns false. The second words the code of an SQLite call. */
PRINTF_LIKE(2) bool history_fail(struct history *history, const char *format, ...);
bool history_fail_with(struct history *history, int code);

void history_free_statements(struct history *history);
