/*
 * A deflated zip member whose sizes follow its data. Past 4 GiB, writers make those sizes wider or
 * cut them short without notice, and libarchive calls both corrupt; so zlib is called directly.
 */
#pragma once

#include "readers/layers.h"

/* The stream is past the member's header. False after damage, which is reported. */
bool read_streamed_member(struct stream *stream, const char *name, bool is_folder);
