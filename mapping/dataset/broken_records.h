/* Checking that every piece of each broken 74.9 record has come, in any input. */
#pragma once

#include "mapping/dataset/entries.h"

struct broken_records {
    struct map open; /* the broken records of the interval start being looked at */
    int64_t time;
    uint64_t incomplete;
};

void broken_records_init(struct broken_records *broken);

/* Takes ENTRY_PIECE entries in order of time. */
bool broken_records_take_piece(struct broken_records *broken, const struct entry *entry);

/* Reports the records that are still open and incomplete, and forgets all. */
void broken_records_report(struct broken_records *broken);
