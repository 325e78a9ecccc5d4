/*
 * gzip and zstd. The output is a series of small members that each stand alone, so threads can
 * compress side by side, and damage to one costs only its own rows.
 */
#pragma once

#include "core/array.h"
#include "core/buffer.h"

enum compression { COMPRESSION_NONE, COMPRESSION_GZIP, COMPRESSION_ZSTD };

enum compression compression_for_path(const char *path);

/* Each thread needs its own. To start one, set `compression` and zero the rest. */
struct compressor {
    enum compression compression;
    void *state;
    struct buffer members;
    ARRAY(size_t) marks; /* where each member's number belongs */
};

/*
 * Compresses `text`, and appends the result to `members`. If memory runs out, `members` is marked
 * as failed.
 */
void compressor_add(struct compressor *compressor, struct bytes text);
/* Appends what a file begins with, or the last mark, which it ends with. */
void compressor_begin_file(struct compressor *compressor);
void compressor_end_file(struct compressor *compressor);

/* Numbers the members from `*next` on, once it is known where in the file they go. */
void compressor_number(struct compressor *compressor, uint32_t *next);

void compressor_free(struct compressor *compressor);
