/* Rows that are lines of cells, as in CSV and JSON. */
#pragma once

#include "writers/writer.h"

/* Serves as `row` in the struct format of CSV and JSON. */
void write_line(struct writer *writer, const struct value *values, struct buffer *output);

/*
 * One function's rows differ in only some columns. A template holds the text between those columns,
 * so that it is formatted once and then only copied.
 */
struct line_template {
    struct buffer text;
    ARRAY(struct line_step) steps;
    size_t room; /* that a row needs, but for texts */
};

struct line_step {
    uint32_t text_end; /* of what comes before the cell */
    uint32_t position; /* of the cell in the selection; the last step has none */
};

/*
 * `varies` and `values` have an item for each column of the table. The template takes in the values
 * of the columns that do not vary.
 */
bool line_template_make(struct line_template *template, const struct writer *writer,
                        const struct value *values, const bool *varies);

/*
 * The last time that was formatted in each column. Times repeat from row to row, so it can often be
 * copied.
 */
struct spelled_instants {
    struct {
        int64_t instant;
        char text[24];
    } positions[MOST_COLUMNS];
};

/* `values` has only the cells that vary, in the order of the steps. */
void line_template_write(const struct line_template *template, const struct writer *writer,
                         const struct value *values, struct spelled_instants *instants,
                         struct buffer *output);

void line_template_free(struct line_template *template);
