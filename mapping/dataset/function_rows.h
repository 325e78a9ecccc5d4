/* The rows of one function that wait in the ordering, and how far its rows have come. */
#pragma once

#include "core/clock.h"
#include "mapping/dataset/row_queue.h"

struct function_rows {
    struct description key;
    struct row *first, *last; /* linked in the order of the queue */
    bool has_rows;            /* that stood; the rest is of those */
    int64_t covered_until;
    int64_t start, end; /* of the latest */
    struct provenance provenance;
    struct sample *overlapping; /* the latest that reached into a waiting row, or NULL */
};

/*
 * Rows come nearly in order, so the search for the place goes back from `before`, or from the end.
 */
static inline void function_rows_link(struct function_rows *rows, struct row *row,
                                      struct row *before)
{
    row->function = rows;
    row->later = before;
    for (row->earlier = before ? before->earlier : rows->last;
         row->earlier && row->start <= row->earlier->start && row_comes_before(row, row->earlier);
         row->earlier = row->earlier->earlier)
        row->later = row->earlier;
    *(row->earlier ? &row->earlier->later : &rows->first) = row;
    *(row->later ? &row->later->earlier : &rows->last) = row;
}

static inline void function_rows_unlink(struct row *row)
{
    *(row->earlier ? &row->earlier->later : &row->function->first) = row->later;
    *(row->later ? &row->later->earlier : &row->function->last) = row->earlier;
}

/*
 * The shortest overlap that counts. RMF rounds start times to seconds, so its consecutive rows can
 * seem to overlap by less than that.
 */
static inline int64_t least_overlap(const struct description *function)
{
    return function->platform == PLATFORM_ZOS ? SECOND : 1;
}

/* Whether `other`, which does not start before `row`, starts inside it. */
static inline bool starts_inside(const struct row *other, const struct row *row)
{
    return other && row->end - other->start >= least_overlap(row->description);
}
