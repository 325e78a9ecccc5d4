/* Checking that every piece of each broken 74.9 record has come, in any input. */
#pragma once

#include "mapping/dataset/entries.h"

struct pieces {
    struct map open; /* the broken records of the interval start being looked at */
    int64_t time;
    uint64_t incomplete;
};

void pieces_init(struct pieces *pieces);

/* Takes ENTRY_PIECE entries in order of time. */
bool pieces_take(struct pieces *pieces, const struct entry *entry);

/* Reports the records that are still open and incomplete, and forgets all. */
void pieces_settle(struct pieces *pieces);
