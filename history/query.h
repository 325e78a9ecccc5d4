/* Running SQL, for the files of this folder. */
#pragma once

#include "history/history.h"

#include <sqlite3.h>

struct parameter {
    int type; /* SQLITE_INTEGER, SQLITE_TEXT or SQLITE_BLOB; 0 ends the list */
    int64_t number;
    struct bytes bytes;
};

static inline struct parameter as_number(int64_t number)
{
    return (struct parameter){SQLITE_INTEGER, .number = number};
}

static inline struct parameter as_text(const char *text)
{
    return (struct parameter){SQLITE_TEXT, .bytes = {(const uint8_t *)text, strlen(text)}};
}

static inline struct parameter as_blob(struct bytes bytes)
{
    return (struct parameter){SQLITE_BLOB, .bytes = bytes};
}

#define WITH(...) ((const struct parameter[]){__VA_ARGS__, {0}})

/* From its beginning to its end, a query keeps other threads out of the history. */
struct query {
    struct history *history;
    sqlite3_stmt *statement;
    bool failed;
};

/*
 * `sql` is prepared once and then known by its address, so it must stay there unchanged until the
 * history is closed. `parameters` may be NULL.
 */
struct query query_begin(struct history *history, const char *sql,
                         const struct parameter *parameters);
/* Steps to the next row. False at the end, and on failure. */
bool query_next(struct query *query);
/* Returns false if anything has failed. */
bool query_end(struct query *query);

static inline int64_t query_number(const struct query *query, int column)
{
    return sqlite3_column_int64(query->statement, column);
}

/* A time from a file that may hold anything, made safe to compute with. */
static inline int64_t query_time(const struct query *query, int column)
{
    int64_t time = query_number(query, column);
    return MINIMUM(MAXIMUM(time, ALL_TIME.start), ALL_TIME.end);
}

/* Valid until the next step. */
struct bytes query_bytes(const struct query *query, int column);

/* A query that gives no rows. */
bool query_run(struct history *history, const char *sql, const struct parameter *parameters);
/* Any number of statements, from a text that need not last. */
bool query_script(struct history *history, const char *sql);
/* Keeps a copy of `sql` for query_begin, and frees the buffer. NULL on failure. */
const char *query_keep(struct history *history, struct buffer *sql);
bool query_has_column(struct history *history, const char *table, const char *column);
