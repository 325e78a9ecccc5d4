/*
 * The time in which a function is reported, but nothing of it is counted: its measurement block
 * stands still, or it is in error. Such time gives rows without counts. Times are in microseconds.
 */
#pragma once

#include "core/array.h"
#include "core/clock.h"
#include "mapping/model/sample.h"

/* A block is updated every few seconds, so one that is late by more than this has stopped. */
#define LONGEST_STANDSTILL (10 * MINUTE)

/* What a row says of its function, beyond or in place of its description. */
struct row_state {
    int64_t status;
    bool error_seen;
};

struct row_receiver {
    void (*receive)(void *context, const struct sample *row, struct row_state state);
    void *context;
};

/* A part of a standstill in which nothing changed. It starts where the one before it ends. */
struct stretch {
    const struct description *function; /* NULL if no rows are wanted */
    struct row_state state;
    int64_t end;
    bool has_row; /* for some of its time */
};

struct standstill {
    int64_t start; /* of the next row */
    int64_t last_movement, last_heard;
    bool has_error;
    ARRAY(struct stretch) stretches; /* from `start` on */
};

/* Forgets the stretches. The next row will start at `time`. */
void standstill_restart(struct standstill *standstill, int64_t time);

/* Returns false when memory runs out. */
bool standstill_extend(struct standstill *standstill, struct stretch stretch);

static inline bool standstill_is_long(const struct standstill *standstill)
{
    return standstill->last_heard - standstill->last_movement > LONGEST_STANDSTILL * 1000;
}

/*
 * Both give rows only if the standstill is long or has an error. The first gives those that cannot
 * grow any more, and the second all that are left.
 */
void standstill_give_finished(struct standstill *standstill, struct row_receiver receiver);
void standstill_give_all(struct standstill *standstill, struct row_receiver receiver);
