/* Any table in any format. */
#pragma once

#include "core/diagnostics.h"
#include "core/json.h"
#include "core/zone.h"
#include "writers/selection.h"

struct writer;

/*
 * How CSV and JSON write a row. It starts with `opening`. Each cell follows its key, and every key
 * starts with a comma. At the end, `close` removes the first comma.
 */
struct line_style {
    const char *opening;
    bool is_keyed;     /* a missing value is then left out, or written as null */
    bool quotes_codes; /* codes are all but plain numbers and text */
    char *(*put_text)(char *at, const char *text, size_t length); /* up to 2 * length + 3 bytes */
    char *(*close)(char *first_cell, char *end);                  /* up to 4 bytes more */
};

/* A format appends to `output`. Any step but `row` may be NULL. */
struct format {
    const char *name;
    const char *endings;     /* of files that are taken to be in this format */
    size_t separator_length; /* each row begins with a separator, which the first row loses */
    void (*begin)(struct writer *writer, struct buffer *output);
    void (*row)(struct writer *writer, const struct value *values, struct buffer *output);
    const struct line_style *line; /* or NULL; such rows can be made on any thread */
    void (*object)(struct bytes json, struct buffer *output); /* a row that is nested */
    void (*end)(struct writer *writer, const struct table *summary, struct buffer *output);
    void (*release)(struct writer *writer);
};

extern const struct format csv_format, json_format, json_lines_format, text_format, xlsx_format,
    html_format;

/* The formats in the order of the help. Returns NULL after the last one. */
const struct format *format_at(size_t index);

/*
 * The format that the ending of a path stands for, ignoring `.gz` or `.zst`; NULL if there is none.
 */
const struct format *format_for_path(const char *path);

/* That ending, without its point. */
struct ending {
    char text[16];
};

struct ending format_ending(const char *path);

struct cell_key {
    char text[32]; /* `,` or `,"name":`, padded so that it can be copied whole */
    size_t length;
};

/* The members up to `selection` are for the caller to set, and the rest must be zero. */
struct writer {
    const struct format *format;
    const struct table *table;
    struct sink sink;
    const struct zone *zone; /* in which people are shown times */
    size_t width;            /* that a text table should fit */
    bool has_colour;
    bool writes_nulls;                     /* JSON names every column, and reals have a point */
    const char *about;                     /* a JSON object for the top of a document, or NULL */
    const struct diagnostics *diagnostics; /* for a workbook, which needs temporary files */
    struct selection selection;            /* empty for the format's own choice */

    bool is_chosen_by_user, has_rows;
    struct buffer rows;
    struct cell_key keys[MOST_COLUMNS];
    struct text_table *text;
    struct buffer left_out; /* the columns that a text table had no room for */
    struct workbook *workbook;
};

bool writer_begin(struct writer *writer);
bool writer_object(struct writer *writer, struct bytes json);

/* For a caller that formats rows on its own threads. Writes `rows`, and empties the buffer. */
bool writer_rows(struct writer *writer, struct buffer *rows);

/* `summary` has one row, or is NULL. */
bool writer_end(struct writer *writer, const struct table *summary);
void writer_free(struct writer *writer);

struct row_sink writer_as_sink(struct writer *writer);

/* Writes the rows that the writer's table keeps, from beginning to end, and frees the writer. */
bool writer_whole_table(struct writer *writer);
