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

/* By a list of names or headings, or `all`. False with a `complaint` if one is not a column. */
bool select_named(struct selection *selection, const struct table *table, const char *names,
                  struct buffer *complaint);

/* The table's brief columns, most telling first. */
void select_brief(struct selection *selection, const struct table *table);

/* Leaves out the columns that are missing in every row of the table, unless it has no rows. */
void selection_drop_empty(struct selection *selection, const struct table *table);

/* From the order of worth to that in which a person reads them. */
void selection_put_in_order(struct selection *selection, const struct table *table);
