/* When each function had rows. A history keeps that, so that its status need not read them all. */
#pragma once

#include "history/history.h"
#include "mapping/dataset/dataset.h"
#include "mapping/model/grouping.h"

/* Writes it again for one span of time. */
struct presence {
    struct history *history;
    struct time_span span;
    struct grouping functions;
};

bool presence_begin(struct presence *presence, struct history *history, struct time_span span);
/* Takes rows in order of their start. */
bool presence_add(struct presence *presence, const struct sample *sample);
/* Always frees it. */
bool presence_end(struct presence *presence, bool is_complete);

/*
 * Gives a sample without counts for each stretch in which a function had rows, in order of start.
 * Their descriptions are kept in `functions`, a map of descriptions.
 */
bool presence_replay(struct history *history, struct map *functions, sample_take *take,
                     void *context);
