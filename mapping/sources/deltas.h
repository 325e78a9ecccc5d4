/*
 * Turning the running totals of z/VM and Linux, in order of time, into rows. Times here are in
 * microseconds.
 */
#pragma once

#include "mapping/model/grouping.h"
#include "mapping/model/sample.h"
#include "mapping/sources/standstill.h"

/* A sample or event of one function. */
struct observation {
    const struct description *function;  /* as recorded, with its system */
    const struct description *completed; /* from other records; NULL if no rows are wanted */
    uint64_t ipl_time;
    int64_t time;
};

struct deltas {
    struct row_receiver receiver;
    struct grouping functions;
    struct function_state *oldest, *newest; /* of those that may still give a row */
    uint64_t duplicates;
    uint64_t wrong_clocks;         /* rows that took their length from the headers, not the block */
    uint64_t unexplained_restarts; /* new baselines that no event or IPL explains */
    struct observation first_clock_change; /* on Linux; `function` is NULL if there was none */
    bool failed;
};

void deltas_init(struct deltas *deltas, struct row_receiver receiver);

void deltas_take_totals(struct deltas *deltas, struct observation observation,
                        const uint8_t *packed);
void deltas_take_reset(struct deltas *deltas, struct observation observation);
void deltas_take_enable(struct deltas *deltas, struct observation observation);
void deltas_take_error(struct deltas *deltas, struct observation observation);

/*
 * Tells the deltas that all observations before `now` have been made. Returns the earliest time at
 * which a row that is still to come can start.
 */
int64_t deltas_advance(struct deltas *deltas, int64_t now);

/* Gives the rows that were waiting to see whether a block would move again. */
void deltas_end(struct deltas *deltas);

void deltas_free(struct deltas *deltas);
