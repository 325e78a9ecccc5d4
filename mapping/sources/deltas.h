/* Turning the running totals of z/VM and Linux, in order of time, into rows. Times here are in
 * microseconds. */
#pragma once

#include "mapping/model/grouping.h"
#include "mapping/model/sample.h"

/* A sample or event of one function. */
struct observation {
    const struct description *function; /* as recorded, with its system */
    uint64_t ipl_time;
    int64_t time;
};

struct deltas {
    struct grouping functions;
    struct function_state *oldest, *newest; /* of those with a baseline */
    uint64_t duplicates;
    uint64_t wrong_clocks;         /* rows whose block clock disagreed with the header times */
    uint64_t unexplained_restarts; /* new baselines that no event or IPL explains */
    bool failed;
};

void deltas_init(struct deltas *deltas);

/* True if the packed totals complete `row`, all but its description. */
bool deltas_take_totals(struct deltas *deltas, struct observation observation,
                        const uint8_t *packed, struct sample *row);
void deltas_take_reset(struct deltas *deltas, struct observation observation);
void deltas_take_enable(struct deltas *deltas, struct observation observation);

/* No row that is still to come will start before this, if nothing is observed before `now`. */
int64_t deltas_earliest_start(struct deltas *deltas, int64_t now);

void deltas_free(struct deltas *deltas);
