/* Which columns of a table are written, in which order. */
#pragma once

#include "core/buffer.h"
#include "core/table.h"

struct selection {
    size_t count;
    size_t columns[MOST_COLUMNS];
    char marks[MOST_COLUMNS];     /* by column of the table, as in its brief */
    size_t leaders[MOST_COLUMNS]; /* likewise: the first column of its pair, or else itself */
};

void select_all(struct selection *selection, const struct table *table);

/*
 * Selects by a list of names or headings, or `all`. If a name is not a column, this returns false
 * with a `complaint`.
 */
bool select_named(struct selection *selection, const struct table *table, const char *names,
                  struct buffer *complaint);

/* Selects the table's brief columns, the most important first. */
void select_brief(struct selection *selection, const struct table *table);

/* Leaves out the columns that are missing in every row of the table, unless it has no rows. */
void selection_drop_empty(struct selection *selection, const struct table *table);

/* Sorts the selection from the order of importance into the order in which columns are shown. */
void selection_put_in_order(struct selection *selection, const struct table *table);
