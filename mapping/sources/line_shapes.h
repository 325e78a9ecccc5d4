/*
 * The quick way to read stored rows. A function's lines differ only in their times and numbers, so
 * once the parsers have accepted one, the next need only be matched against it. A line that departs
 * in any way from what zpcie writes matches nothing, and goes to the parsers.
 */
#pragma once

#include "mapping/model/model.h"
#include "readers/input.h"

enum gap_kind {
    GAP_START,
    GAP_END,
    GAP_SECONDS,
    GAP_COUNT,
    GAP_HISTOGRAM,
    GAP_DERIVED, /* a number that is not read */
    GAP_NONE,    /* ends the line */
};

/* Some fixed text, and then a cell that varies. */
struct gap {
    uint16_t text_length;
    uint8_t kind, target; /* the count or direction */
};

/* A line without what varies. */
struct outline {
    struct buffer text;
    ARRAY(struct gap) gaps;
};

/* False if the line is not as zpcie writes them. */
bool outline_trace(struct outline *outline, const struct text_line *line,
                   const struct column *const *csv_columns);

struct line_shapes {
    const struct input *input;
    uint64_t header_offset;
    const struct column *csv_columns[MOST_COLUMNS];
    struct map shapes;
    struct shape *latest;
    struct outline traced; /* of the line that was last passed to the parsers */
    uint64_t traced_offset;
    bool has_traced;
    struct known_instant {
        char text[24];
        int64_t instant;
    } instants[2];
};

/* The description of the line's function, with its counts in `sample`; or NULL. */
const struct description *line_shapes_match(struct line_shapes *shapes, struct stream *stream,
                                            const struct text_line *line, struct sample *sample);

/* Tells what the parsers made of the row at `offset`, which had no fault. */
void line_shapes_learn(struct line_shapes *shapes, uint64_t offset,
                       const struct description *description, const struct sample *sample);

void line_shapes_free(struct line_shapes *shapes);
