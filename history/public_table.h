/*
 * A table that a history offers to other tools. It is a view NAME over the table NAME_rows, which
 * is in order of time. Columns that many rows share stand once, in NAME_descriptions.
 */
#pragma once

#include "core/table.h"
#include "history/history.h"

struct public_table {
    /* The caller sets these. The first column of instants is the row's time. */
    struct history *history;
    const char *name;
    const struct column *columns;
    size_t column_count;
    bool (*is_shared)(const struct column *column); /* may be NULL */

    bool shares[MOST_COLUMNS], has_descriptions;
    size_t time_column;
    const char *clear, *add, *describe, *forget;
    int64_t position;
};

/*
 * With `renews`, this first makes the table and its view, or adds the columns that an earlier
 * release lacked. A user's indexes stay.
 */
bool public_table_open(struct public_table *table, bool renews);
bool public_table_clear(struct public_table *table, struct time_span span);

/* Stores the shared columns of a row, and gives the number by which rows refer to them. */
bool public_table_describe(struct public_table *table, const struct value *row,
                           int64_t *description);
bool public_table_add(struct public_table *table, const struct value *row, int64_t description);
/* Deletes the descriptions that no row refers to. That reads all rows. */
bool public_table_forget_unused(struct public_table *table);
