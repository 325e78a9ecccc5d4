/*
 * The last step to the order of `convert`. A z/VM row is complete only at its end, so rows wait
 * here until none can come before them. Rows that overlap meet here too, and each moment of a
 * function is given out once.
 */
#pragma once

#include "core/clock.h"
#include "mapping/dataset/row_queue.h"
#include "mapping/model/grouping.h"
#include "mapping/model/parts.h"

struct ordering {
    struct row_queue queue;
    struct grouping functions; /* how far the rows of each function have come */
    struct summing_sets sets;
    uint64_t duplicates;
    uint64_t overlaps; /* z/OS rows of a function that was measured twice, which were dropped */
    uint64_t repeats;  /* those that one record has for the same function, which were kept */
    uint64_t trimmed;  /* rows of which only the end was kept */
    bool failed;
};

/* Rows overlap only from this much on. RMF's start times are whole seconds, and its lengths not. */
static inline int64_t least_overlap(const struct description *function)
{
    return function->platform == PLATFORM_ZOS ? SECOND : 1;
}

void ordering_init(struct ordering *ordering);

/* The next row of the queue that stands, if it starts before `limit`, or else NULL. */
struct row *ordering_next(struct ordering *ordering, int64_t limit);

void ordering_free(struct ordering *ordering);
