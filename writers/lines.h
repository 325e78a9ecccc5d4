/* Rows that are lines of cells, as in CSV and JSON. */
#pragma once

#include "writers/writer.h"

/* A format's `row`. */
void write_line(struct writer *writer, const struct value *values, struct buffer *output);

/* For many rows that differ in only some columns: what lies between those is spelled once. */
struct line_template {
    struct buffer text;
    ARRAY(struct line_step) steps;
    size_t room; /* that a row needs, but for texts */
};

struct line_step {
    uint32_t text_end; /* of what comes before the cell */
    uint32_t position; /* of the cell in the selection; the last step has none */
};

/* `varies` is by column of the table, like `values`, which has the others. */
bool line_template_make(struct line_template *template, const struct writer *writer,
                        const struct value *values, const bool *varies);

/* The last instant that was spelled in each position, since times repeat from row to row. */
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
