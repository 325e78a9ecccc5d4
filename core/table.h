/* Columns and rows: what every command yields and every writer takes. */
#pragma once

#include "core/array.h"
#include "core/buffer.h"
#include "core/value.h"

/* Rises only when a reader of the present version would misread what is written. */
#define SCHEMA_VERSION 1

#define MOST_COLUMNS 128

/* The one declaration of a column, behind every writer, `fields`, the schema and the reference. */
struct column {
    const char *name;
    enum type type;
    enum unit unit;
    const char *description;
    const char *source;  /* where the value comes from, or NULL */
    const void *binding; /* for the table's maker to find the value by */
};

#define COLUMN(column_name, column_type, column_unit, text)                            \
    {                                                                                  \
        .name = (column_name), .type = TYPE_##column_type, .unit = UNIT_##column_unit, \
        .description = (text)                                                          \
    }

enum tone { TONE_BAD, TONE_DOUBTFUL, TONE_GOOD };

/* A word that is shown in colour. */
struct highlight {
    const char *column, *text;
    enum tone tone;
};

struct row_sink {
    bool (*write)(void *context, const struct value *row);
    void *context;
};

/*
 * A table keeps its rows, or hands each to `sink` if it has one. After a failure, `failed` stays
 * set, so rows can be built without a check after each cell.
 */
struct table {
    const char *name;
    /*
     * The columns for a person to see, most telling first. However narrow the screen, one marked
     * `!` stays, and one marked `?` if it differs between rows. One marked `>` is a remark, which
     * stands last or on a line of its own. One marked `+` is kept or dropped with the one before.
     */
    const char *brief;
    const char *order;             /* in which a person sees them, if not that of the table */
    const struct highlight *tones; /* ends with a NULL text; may be NULL */
    struct column columns[MOST_COLUMNS];
    size_t column_count;
    struct row_sink sink;
    struct value row[MOST_COLUMNS]; /* being built */
    ARRAY(struct value) cells;
    ARRAY(char *) texts;
    size_t row_count;
    bool failed;
};

void table_init(struct table *table, const char *name, const char *brief);
void table_add_columns(struct table *table, const struct column *columns, size_t count);
#define TABLE_ADD_COLUMNS(table, columns) table_add_columns(table, columns, LENGTH_OF(columns))

/* The position of a column, or `column_count` if there is none of that name. */
size_t table_find(const struct table *table, const char *name);

/* NULL unless that text is shown in colour in that column. */
const struct highlight *table_highlight(const struct table *table, size_t column, const char *text);

/* Sets a cell of the row being built. Text is copied. */
void table_set(struct table *table, const char *name, struct value value);
void table_set_at(struct table *table, size_t column, struct value value);

/* Sets a cell to the contents of `text`, and frees that. */
void table_take_text(struct table *table, const char *name, struct buffer *text);

/* Ends the row; cells that were not set are missing. False once anything has failed. */
bool table_end_row(struct table *table);

const struct value *table_row(const struct table *table, size_t row);
void table_free(struct table *table);
