/*
 * Reading one large file with two threads. Skipping unwanted records costs less than the kernel's
 * copying of them, so a helper and the reader, whenever it would wait, both fetch chunks.
 */
#pragma once

#include <sys/types.h>

#include "readers/stream.h"

#define WORTH_READING_AHEAD (8 * MEBIBYTE)

/* For a regular file, from its start. NULL if that cannot be had, and it must be read plainly. */
struct read_ahead *read_ahead_start(int descriptor);

/* Adds the next chunk to the stream. Returns as read(2) does. */
ssize_t read_ahead_next(struct read_ahead *ahead, struct stream *stream);

void read_ahead_stop(struct read_ahead *ahead);
