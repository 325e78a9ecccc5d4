/*
 * Puts rows in the order of `convert`. A z/VM row is known only when its interval ends, so rows
 * wait here until no earlier one can still come. This is also where overlapping rows are dropped or
 * trimmed, so that each moment of a function counts once.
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

/*
 * The shortest overlap that counts. RMF rounds start times to seconds, so its consecutive rows can
 * seem to overlap by less than that.
 */
static inline int64_t least_overlap(const struct description *function)
{
    return function->platform == PLATFORM_ZOS ? SECOND : 1;
}

void ordering_init(struct ordering *ordering);

/*
 * Returns the next row that is not dropped as an overlap, if it starts before `limit`; otherwise
 * NULL.
 */
struct row *ordering_next(struct ordering *ordering, int64_t limit);

void ordering_free(struct ordering *ordering);
