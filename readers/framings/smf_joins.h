/* SMF dumps that were framed in different ways, and then joined into one file. */
#pragma once

#include "readers/layers.h"

/* The layer of the dump that begins `distance` ahead, if that has another framing; else NULL. */
const struct layer *smf_other_dump(struct stream *stream, size_t distance);

/* True if such a dump begins here. Its layer then has the stream, and the caller must return. */
bool smf_pass_on(struct stream *stream);

/*
 * The same for a framing without lengths, to which every one of its own records looks like a start.
 */
bool smf_pass_on_at_join(struct stream *stream);

/* Steps to the next record's start, or to the end. False if another layer now has the stream. */
bool smf_seek_record(struct stream *stream, start_test *starts_record);

/* The most bytes that any framing puts before a record's header: a BDW and an RDW. */
enum { LONGEST_SMF_PREFIX = 8 };
