/*
 * Reads tables as spreadsheets save them, through libcsv: with any usual separator, and with title
 * or blank rows.
 */
#pragma once

#include <csv.h>

#include "readers/layers.h"

#define LONGEST_LINE MEBIBYTE
#define UTF8_BYTE_ORDER_MARK "\xEF\xBB\xBF"

/* Appends a cell's text as clean UTF-8, with a note if it had to be taken for Windows-1252. */
void append_cell_text(struct buffer *text, struct bytes cell, struct input *input);

/* Cells of one row, trimmed, cleaned and in UTF-8. */
struct cell_list {
    struct buffer text;
    ARRAY(size_t) starts;
};

struct delimited {
    struct stream *stream;
    const char *key;       /* the column whose name marks a header */
    bool cells_span_lines; /* otherwise a stray quote costs one line, not the rest of the file */

    struct cell_list names; /* in lower case, with `_` for anything but letters and digits */
    struct cell_list cells;
    uint64_t line, offset; /* where the row begins */

    struct csv_parser parser;
    bool row_ended;
    uint64_t lines_read;
};

enum delimited_result {
    DELIMITED_ROW,
    DELIMITED_HEADER,
    DELIMITED_END,
    DELIMITED_BAD_QUOTE,
    DELIMITED_TOO_LONG,
};

void delimited_open(struct delimited *table, struct stream *stream, const char *key);

/* Passes over blank rows, comments and whatever stands above the first header. */
enum delimited_result delimited_next(struct delimited *table);
void delimited_close(struct delimited *table);

/* Returns an empty text if the row has no such cell. */
const char *cell_at(const struct cell_list *list, size_t index);

/* The position of a column; the number of columns if there is none of that name. */
size_t delimited_find(const struct delimited *table, const char *name);
