/* SMF whose lengths were lost in transfer: a record runs to the next header. */
#include "readers/framings/smf_header.h"
#include "readers/framings/smf_joins.h"
#include "readers/layouts/record_types.h"
#include "readers/layouts/rmf_record.h"

/* The distance to the next header or the end; above LONGEST_RECORD if neither is near. */
static size_t measure_record(struct stream *stream)
{
    size_t length = SMF_HEADER_SIZE;
    for (size_t limit = 4 * KIBIBYTE; length <= LONGEST_RECORD; limit *= 2) {
        struct bytes ahead = stream_peek(stream, limit + SMF_HEADER_SIZE);
        length = find_start(ahead, length, limit, smf_header_stands_out);
        if (length < limit || ahead.length <= limit)
            return MINIMUM(length, ahead.length);
    }
    return length;
}

/* If the next header has a length before it, that is no part of this record. */
static size_t without_next_prefix(struct stream *stream, size_t length)
{
    for (size_t end = length - LONGEST_SMF_PREFIX; end < length; end++)
        if (end >= SMF_HEADER_SIZE && smf_other_dump(stream, end))
            return end;
    return length;
}

/* The triplets of an RMF record tell where it ends, so what lies beyond them is damage. */
static void deliver_record(struct stream *stream, struct bytes record)
{
    enum { MOST_ALIGNMENT = 7 };
    const struct record_type *type = record_type_find(smf_record_kind(record));
    size_t extent = type && type->role == ROLE_RMF_PCIE ? rmf_extent(record) : record.length;
    if (extent + MOST_ALIGNMENT >= record.length)
        extent = record.length;
    smf_deliver(stream, bytes_first(record, extent), stream->offset);
    if (extent < record.length && !stream_ends_at(stream, extent - RDW_SIZE))
        input_damage(stream, stream->offset + extent - RDW_SIZE, record.length - extent,
                     "no SMF record starts here; " REMEDY_TRANSFER " with `quote site rdw`");
}

static void read_no_lengths(struct stream *stream)
{
    input_note(stream->input, NOTE_NO_LENGTHS,
               "the record lengths were lost in transfer, so records were found by their headers; "
               "use `quote site rdw` in FTP to keep them");
    struct buffer record = {0};
    while (!stream_at_end(stream) && !input_is_stopped(stream->input) &&
           !smf_pass_on_at_join(stream)) {
        uint64_t offset = stream->offset;
        size_t length = smf_header_stands_out(stream_peek(stream, SMF_HEADER_SIZE))
                            ? measure_record(stream)
                            : SIZE_MAX;
        if (length > LONGEST_RECORD) {
            stream_consume(stream, 1);
            bool goes_on = smf_seek_record(stream, smf_header_stands_out);
            input_damage(stream, offset, stream->offset - offset,
                         "no SMF record within the limit of 1 MiB starts here; " REMEDY_TRANSFER);
            if (goes_on)
                continue;
            break;
        }
        length = without_next_prefix(stream, length);
        smf_begin_record(&record);
        buffer_append(&record, stream_peek(stream, length).data, length);
        if (record.failed)
            input_stop(stream->input);
        else
            deliver_record(stream, buffer_bytes(&record));
        stream_consume(stream, length);
    }
    buffer_free(&record);
}

static enum bid bid_no_lengths(struct bytes head)
{
    return smf_header_stands_out(head) ? BID_RECORDS : BID_NONE;
}

const struct layer smf_no_lengths_layer = {"smf-no-lengths", "SMF without lengths", LAYER_RECORDS,
                                           bid_no_lengths,   read_no_lengths,       NULL};
