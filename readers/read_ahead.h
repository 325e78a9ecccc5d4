/*
 * Reads one large file with two threads. Most of the time goes on the kernel's copying, and little
 * on skipping unwanted records. So a helper thread fetches chunks, and the reader fetches one too
 * whenever it would otherwise wait.
 */
#pragma once

#include <sys/types.h>

#include "readers/stream.h"

#define WORTH_READING_AHEAD (8 * MEBIBYTE)

/*
 * Starts reading a regular file from its beginning. Returns NULL if that is not possible; the
 * caller then reads the file plainly.
 */
struct read_ahead *read_ahead_start(int descriptor);

/* Adds the next chunk to the stream. Returns as read(2) does. */
ssize_t read_ahead_next(struct read_ahead *ahead, struct stream *stream);

void read_ahead_stop(struct read_ahead *ahead);
