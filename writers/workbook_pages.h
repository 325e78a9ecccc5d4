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
 * Draws charts from tables. In each table the first column names the chart, the second is a date or
 * number for the x axis, and the others are the lines. A last column that is called a threshold or
 * `full` is drawn as a limit.
 *
 * The charts of one table stand below each other. The caller must also add each table as a sheet.
 */
void workbook_add_charts(struct workbook *workbook, const struct table *tables,
                         const char *const *captions, size_t count);
