/* `convert --every`: each function's short rows become one for each slot, with the same totals. */
#pragma once

#include "mapping/dataset/ordering.h"

struct joining {
    int64_t length; /* of a slot */
    const struct zone *zone;
    struct summing_sets sets;
    struct grouping functions; /* each with the row that is growing */
    struct row_queue finished;
    int64_t complete_until, slot_end; /* the slot in which the latest row starts */
    bool failed;
};

void joining_init(struct joining *joining, int64_t length, const struct zone *zone);

/*
 * Rows must come in order of their start. Joined rows collect in `finished`; those that start
 * before `complete_until` may be taken out.
 */
void joining_add(struct joining *joining, const struct row *row);

/* Call this after the last row. */
void joining_end(struct joining *joining);
void joining_free(struct joining *joining);
