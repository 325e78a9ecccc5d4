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

/* One step of a pattern: some fixed text, and then a gap for a cell that varies. */
struct gap {
    uint16_t text_length;
    uint8_t kind, target; /* the count or direction */
};

/* A line with its varying cells cut out. */
struct outline {
    struct buffer text;
    ARRAY(struct gap) gaps;
};

/*
 * Makes the outline of `line`, which is given without its line end. `form` has the CSV header.
 * Returns false if the line is not exactly as zpcie writes them.
 */
bool outline_trace(struct outline *outline, struct bytes line, const struct text_lines *form,
                   const struct column *const *csv_columns);
void outline_free(struct outline *outline);

/*
 * The patterns that have been learnt from one CSV or JSON table. Several threads may match against
 * them at once.
 */
struct line_patterns {
    const struct input *input;
    uint64_t header_offset;
    const struct column *csv_columns[MOST_COLUMNS];
    struct map patterns;
};

/* What one thread remembers from line to line. */
struct line_matcher {
    struct pattern *latest;
    struct outline traced; /* of the line that was last left to the parsers */
    uint64_t traced_offset;
    bool has_traced;
    struct known_instant {
        char text[24];
        int64_t instant;
    } instants[2];
};

struct line_match {
    const struct description *description; /* NULL if the line is unknown */
    size_t length;                         /* with its end */
};

void line_patterns_begin(struct line_patterns *patterns, struct line_matcher *matcher,
                         const struct text_lines *lines);

/* Matches the line that starts at `position` of `lines`, and puts its counts in `sample`. */
struct line_match line_patterns_match(const struct line_patterns *patterns,
                                      struct line_matcher *matcher, const struct text_lines *lines,
                                      size_t position, struct sample *sample);

/*
 * Learns a pattern from the row at `offset`, which the parsers have read without a fault.
 * `description` must outlive the patterns.
 */
void line_patterns_learn(struct line_patterns *patterns, struct line_matcher *matcher,
                         uint64_t offset, const struct description *description,
                         const struct sample *sample);

void line_patterns_free(struct line_patterns *patterns);
