/*
 * gzip and zstd. The output is a series of small members that each stand alone, so threads can
 * compress side by side, and damage to one costs only its own rows.
 */
#pragma once

#include "core/buffer.h"

enum compression { COMPRESSION_NONE, COMPRESSION_GZIP, COMPRESSION_ZSTD };

enum compression compression_for_path(const char *path);

/* Each thread needs its own. To start one, set `compression` and zero the rest. */
struct compressor {
    enum compression compression;
    void *state;
    struct buffer members;
};

/*
 * Compresses `text`, and appends the result to `members`. If memory runs out, `members` is marked
 * as failed.
 */
void compressor_add(struct compressor *compressor, struct bytes text);
void compressor_free(struct compressor *compressor);
