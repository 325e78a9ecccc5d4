/* The header that every SMF record has, as a sign that one starts here. */
#pragma once

#include "readers/layers.h"

/* Without the RDW: flags, type, time, date and system. */
#define SMF_HEADER_SIZE 14

/*
 * Whether time, date and system are all believable. That is enough to find a record among other
 * bytes.
 */
bool smf_header_is_sound(struct bytes at);

/*
 * Whether its flags are the usual ones too. That is enough even in a file without record lengths.
 */
bool smf_header_stands_out(struct bytes at);

/*
 * Whether the time and date, or else the system, are believable. That is enough where a record is
 * expected, since programs that write SMF can be careless.
 */
bool smf_header_is_tolerable(struct bytes at);

/* `record` has four bytes in front of a whole header. */
struct record_kind smf_record_kind(struct bytes record);

static inline void smf_deliver(struct stream *stream, struct bytes record, uint64_t offset)
{
    input_deliver(stream, smf_record_kind(record), record, offset);
}

/* Empties `record` but for the four bytes in front. */
static inline void smf_begin_record(struct buffer *record)
{
    record->length = 0;
    buffer_repeat(record, 0, RDW_SIZE);
}
