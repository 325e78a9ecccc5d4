/*
 * Excel workbooks, through libxlsxwriter and in constant memory. A failure is remembered, and
 * workbook_write reports it.
 */
#pragma once

#include <xlsxwriter.h>

#include "core/diagnostics.h"
#include "core/map.h"
#include "core/zone.h"
#include "writers/selection.h"

/* The sheet that rows go to. When it is full, they go on in another. */
struct sheet {
    lxw_worksheet *worksheet;
    const struct table *table;
    struct selection selection;
    char name[32];
    unsigned number;
    lxw_row_t next_row;
    size_t widths[MOST_COLUMNS];
};

struct workbook {
    lxw_workbook *file;
    struct scratch_file scratch;
    const struct zone *zone;
    const struct diagnostics *diagnostics;
    struct map formats;
    struct sheet sheet;
    uint64_t cell_count;
    bool failed;
};

/* NULL on failure. Times are shown on the clock of `zone`. */
struct workbook *workbook_open(const char *title, const struct zone *zone,
                               const struct diagnostics *diagnostics);

/* Begins a sheet that is named after the table, and ends the one before. */
void workbook_begin_table(struct workbook *workbook, const struct table *table,
                          const struct selection *selection);
void workbook_add_row(struct workbook *workbook, const struct value *values);

/* A sheet with all columns, and the rows that the table keeps. */
void workbook_add_table(struct workbook *workbook, const struct table *table);

/* Ends the workbook and hands it to `sink`. */
bool workbook_write(struct workbook *workbook, const struct sink *sink);
void workbook_free(struct workbook *workbook);

/* NULL on failure. */
lxw_worksheet *workbook_new_sheet(struct workbook *workbook, const char *name);
lxw_format *workbook_new_format(struct workbook *workbook);

/* Remembers a failure, if that is what a call to the library returned. */
static inline void workbook_check(struct workbook *workbook, lxw_error result)
{
    workbook->failed |= result != LXW_NO_ERROR;
}

/* Text stays text, whatever it looks like. */
void workbook_put_text(struct workbook *workbook, lxw_worksheet *sheet, lxw_row_t row,
                       size_t column, const char *text, lxw_format *format);

/* Excel's number for a time on the local clock. */
static inline double workbook_serial(int64_t local_time)
{
    enum { SERIAL_OF_1970 = 25569 };
    return SERIAL_OF_1970 + (double)local_time / DAY;
}
