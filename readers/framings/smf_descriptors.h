/* The forms of length that transfers put before SMF data: RDW and BDW, Zowe's, and FTP's. */
#pragma once

#include "readers/framings/smf_segments.h"
#include "readers/layers.h"

enum block_fit {
    BLOCK_ABSENT,
    BLOCK_BEGUN, /* its segments break off, or pass out of sight, before its end */
    BLOCK_FULL,  /* they fill it to the byte */
};

/* How well the start of `head` passes for a BDW and its segments. */
enum block_fit smf_first_block_fit(struct bytes head);

/*
 * The layer whose lengths lead from the start of `head` to so many more records, or to its end;
 * else NULL.
 */
const struct layer *smf_layer_of_lengths(struct bytes head, size_t records);
