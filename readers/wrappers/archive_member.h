/*
 * One member of a zip or tar archive, through libarchive. libarchive silently skips bad bytes
 * between members. So each member gets a reader of its own, and the caller checks the bytes in
 * between.
 */
#pragma once

#include "readers/layers.h"
#include "readers/refusals.h"

struct archive;

#define REFUSAL_EMPTY_ARCHIVE "this archive is empty; add the dumps to it and send it again"
#define REMEDY_VOLUME "if it is one of several volumes, " REMEDY_JOIN "; or else " REMEDY_TRANSFER

/*
 * Reads the member that starts here, and steps past it. `support` enables just one format, so that
 * libarchive never guesses. `known_name` may be NULL. After damage this reports it and returns
 * false, with the stream near the damaged place.
 */
bool read_archive_member(struct stream *stream, int (*support)(struct archive *),
                         const char *known_name);

/* `member` may be NULL. */
void report_archive_fault(struct stream *stream, const char *member, const char *cause);
