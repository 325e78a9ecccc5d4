/* gzip and zstd, between a writer and its sink. */
#pragma once

#include "core/buffer.h"

enum compression { COMPRESSION_NONE, COMPRESSION_GZIP, COMPRESSION_ZSTD };

enum compression compression_for_path(const char *path);

/* NULL when memory runs out. */
struct compressor *compressor_create(enum compression compression, struct sink sink);
bool compressor_write(struct compressor *compressor, struct bytes bytes);
bool compressor_finish(struct compressor *compressor);
void compressor_free(struct compressor *compressor);
