#include "history/query.h"

#include "core/system.h"
#include "history/connection.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#define REMEDY_DAMAGED                                                                       \
    "restore it from a backup, or save what is intact with `zpcie extract` and add that to " \
    "a new history"

static void lock(struct history *history)
{
    if (history->database)
        sqlite3_mutex_enter(sqlite3_db_mutex(history->database));
}

static void unlock(struct history *history)
{
    if (history->database)
        sqlite3_mutex_leave(sqlite3_db_mutex(history->database));
}

/* SQLite may roll back by itself after an error, and would then commit each later statement. */
bool history_fail(struct history *history, const char *format, ...)
{
    lock(history);
    if (!history->fault.text[0])
        FORMAT_MESSAGE(history->fault.text, format);
    if (history->use != HISTORY_TO_READ)
        history->has_stopped = true;
    unlock(history);
    return false;
}

bool history_fail_as_damaged(struct history *history)
{
    return history_fail(history, "the history is damaged; " REMEDY_DAMAGED);
}

static const char *cause_of(struct history *history, int code, struct error_text *storage)
{
    int error = history->database ? sqlite3_system_errno(history->database) : 0;
    *storage = system_error(error);
    return error && (code & 0xFF) != SQLITE_FULL && sqlite3_vfs_find("unix") ? storage->text
                                                                             : sqlite3_errstr(code);
}

bool history_fail_with(struct history *history, int code)
{
    struct error_text storage;
    bool reads = history->use == HISTORY_TO_READ;
    switch (code & 0xFF) {
    case SQLITE_BUSY:
        return history_fail(history, "the history is busy: another program has kept it locked for "
                                     "ten minutes; close that program, or try again later");
    case SQLITE_READONLY:
        return history_fail(
            history, "%s",
            reads ? "a run that was killed has left its journal, which cannot be undone here; run "
                    "`zpcie archive` on the history once, as a user who may write to it"
                  : "the history cannot be written; check the permissions of the file and of its "
                    "folder");
    case SQLITE_CANTOPEN:
    case SQLITE_PERM:
        return history_fail(history, "cannot be opened: %s; check the name and the permissions",
                            cause_of(history, code, &storage));
    case SQLITE_FULL:
    case SQLITE_IOERR:
        return history_fail(history, "%s failed: %s; %s", reads ? "reading" : "writing",
                            cause_of(history, code, &storage),
                            reads ? "check the disk or connection"
                                  : "the history is as it was, so make room on the disk and run "
                                    "this again");
    case SQLITE_NOMEM:
        return history_fail(history, "out of memory; close other programs");
    case SQLITE_CORRUPT:
    case SQLITE_NOTADB:
        return history_fail_as_damaged(history);
    default:
        return history_fail(history,
                            "the history's own tables are damaged or were changed (%s); undo the "
                            "change, " REMEDY_DAMAGED,
                            sqlite3_errmsg(history->database));
    }
}

struct history_fault history_fault(struct history *history)
{
    lock(history);
    struct history_fault fault = history->fault;
    unlock(history);
    return fault;
}

bool history_has_stopped(struct history *history)
{
    return history->has_stopped;
}

static int bind_parameter(sqlite3_stmt *statement, int position, struct parameter parameter)
{
    /* A null pointer would bind NULL. */
    const char *data = parameter.bytes.data ? (const char *)parameter.bytes.data : "";
    if (parameter.type == SQLITE_INTEGER)
        return sqlite3_bind_int64(statement, position, parameter.number);
    if (parameter.type == SQLITE_TEXT)
        return sqlite3_bind_text64(statement, position, data, parameter.bytes.length, SQLITE_STATIC,
                                   SQLITE_UTF8);
    return sqlite3_bind_blob64(statement, position, data, parameter.bytes.length, SQLITE_STATIC);
}

struct query query_begin(struct history *history, const char *sql,
                         const struct parameter *parameters)
{
    lock(history);
    if (history->has_stopped)
        return (struct query){history, NULL, true};
    struct prepared *prepared = map_obtain(&history->statements, &sql);
    int code = prepared ? SQLITE_OK : SQLITE_NOMEM;
    if (prepared && !prepared->statement)
        code = sqlite3_prepare_v2(history->database, sql, -1, &prepared->statement, NULL);
    for (int i = 0; code == SQLITE_OK && parameters && parameters[i].type; i++)
        code = bind_parameter(prepared->statement, i + 1, parameters[i]);
    if (code != SQLITE_OK)
        return (struct query){history, NULL, !history_fail_with(history, code)};
    return (struct query){history, prepared->statement, false};
}

bool query_next(struct query *query)
{
    int code = query->failed ? SQLITE_DONE : sqlite3_step(query->statement);
    if (code != SQLITE_ROW && code != SQLITE_DONE)
        query->failed = !history_fail_with(query->history, code);
    return code == SQLITE_ROW;
}

bool query_end(struct query *query)
{
    sqlite3_reset(query->statement);
    unlock(query->history);
    return !query->failed;
}

struct bytes query_bytes(const struct query *query, int column)
{
    const uint8_t *data = sqlite3_column_blob(query->statement, column);
    return (struct bytes){data, data ? (size_t)sqlite3_column_bytes(query->statement, column) : 0};
}

bool query_run(struct history *history, const char *sql, const struct parameter *parameters)
{
    struct query query = query_begin(history, sql, parameters);
    query_next(&query);
    return query_end(&query);
}

bool query_script(struct history *history, const char *sql)
{
    lock(history);
    int code = history->has_stopped ? SQLITE_ABORT
                                    : sqlite3_exec(history->database, sql, NULL, NULL, NULL);
    bool is_done = code == SQLITE_OK || history_fail_with(history, code);
    unlock(history);
    return is_done;
}

const char *query_keep(struct history *history, struct buffer *sql)
{
    buffer_text(sql);
    if (!sql->failed && ARRAY_PUSH(history->texts, sql->data))
        return sql->data;
    buffer_free(sql);
    history_fail_with(history, SQLITE_NOMEM);
    return NULL;
}

bool query_has_column(struct history *history, const char *table, const char *column)
{
    return sqlite3_table_column_metadata(history->database, "main", table, column, NULL, NULL, NULL,
                                         NULL, NULL) == SQLITE_OK;
}

static void release_statement(void *entry)
{
    sqlite3_finalize(((struct prepared *)entry)->statement);
}

void history_free_statements(struct history *history)
{
    map_clear(&history->statements, release_statement);
    for (size_t i = 0; i < history->texts.count; i++)
        free(history->texts.items[i]);
    free(history->texts.items);
}
