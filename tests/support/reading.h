/* Reading bytes through the layers, and keeping what comes out. */
#pragma once

#include "readers/layers.h"

struct outcome {
    struct buffer records; /* joined; without end-of-frame records, and SMF without its RDW */
    struct buffer messages;
    uint64_t damaged;
    bool is_usable;
    char format[CHAIN_SIZE];
};

/*
 * The bytes arrive `step` at a time. With `unpacks`, `records` gets a mainframe wrapper's contents.
 */
struct outcome read_bytes(struct bytes bytes, size_t step, bool unpacks);
void outcome_free(struct outcome *outcome);
