/* The header that every SMF record has, as a sign that one starts here. */
#pragma once

#include "readers/layers.h"

/* Without the RDW: flags, type, time, date and system. */
#define SMF_HEADER_SIZE 14

/* Time, date and system are all sound. Enough to find a record among other bytes. */
bool smf_header_is_sound(struct bytes at);

/* Its flags are the usual ones too. Enough even where no length stands in front. */
bool smf_header_stands_out(struct bytes at);

/* Either time and date or the system is. Enough where a record is due: writers can be careless. */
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
