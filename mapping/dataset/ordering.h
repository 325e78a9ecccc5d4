/*
 * Puts rows in the order of `convert`. A z/VM row is known only when its interval ends, so rows
 * wait here until no earlier one can still come. This is also where overlapping rows are dropped or
 * cut down, so that each moment of a function counts once.
 */
#pragma once

#include "core/clock.h"
#include "mapping/dataset/row_queue.h"
#include "mapping/model/grouping.h"
#include "mapping/model/parts.h"

struct ordering {
    struct row_queue queue;
    struct grouping functions; /* of function_rows */
    struct summing_sets sets;
    uint64_t duplicates;
    uint64_t overlaps; /* z/OS rows of a function that was measured twice, which were dropped */
    uint64_t repeats;  /* those that one record has for the same function, which were kept */
    uint64_t trimmed;  /* rests of rows that got a share of the counts by time */
    bool failed;
};

void ordering_init(struct ordering *ordering);

/* Adds a copy of `model`, as row_queue_add does. */
void ordering_add(struct ordering *ordering, const struct row *model, struct bytes packed);

/*
 * Returns the next row that is not dropped as an overlap, if it ends before `limit`; otherwise
 * NULL. All rows that start before `limit` must have been added.
 */
struct row *ordering_next(struct ordering *ordering, int64_t limit);

void ordering_free(struct ordering *ordering);
