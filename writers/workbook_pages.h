/* The sheets of a workbook that are for reading: a summary, and charts. */
#pragma once

#include "writers/workbook.h"

struct summary_part {
    const char *heading;
    const struct table *table; /* its brief columns must be text; a part without rows is left out */
    size_t wide_column;        /* which of them takes the room that is spare */
};

void workbook_add_summary(struct workbook *workbook, const char *title, const char *subtitle,
                          const struct summary_part *parts, size_t count);

/*
 * Each table has a name, a date or a number, and lines. A last column that is called a threshold or
 * `full` is drawn as a limit. Rows of one name become one chart, and the
 * charts of each table stand in a column. The tables need sheets of their own as well.
 */
void workbook_add_charts(struct workbook *workbook, const struct table *tables,
                         const char *const *captions, size_t count);
