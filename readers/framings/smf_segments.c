#include "readers/framings/smf_segments.h"
#include "readers/framings/smf_joins.h"

struct joiner {
    struct stream *stream;
    const struct segment_framing *framing;
    struct buffer record;
    bool in_record, has_passed_on;
    uint64_t record_offset, block_end;
};

static struct segment describe_ahead(const struct joiner *joiner, size_t distance, bool in_record)
{
    struct bytes ahead = stream_peek(joiner->stream, distance + SEGMENT_REACH);
    return joiner->framing->describe(bytes_after(ahead, distance), in_record);
}

static struct segment describe_next(const struct joiner *joiner)
{
    return describe_ahead(joiner, 0, joiner->in_record);
}

static void lose_open_record(struct joiner *joiner)
{
    if (joiner->in_record)
        input_damage(joiner->stream, joiner->record_offset,
                     joiner->stream->offset - joiner->record_offset,
                     "a spanned record lacks its last segment; dump the data again, or join the "
                     "parts of the file in order");
    joiner->in_record = false;
}

/* Gives up everything to the next sound record, with any record that is open. */
static void resynchronise(struct joiner *joiner, const char *cause)
{
    struct stream *stream = joiner->stream;
    uint64_t offset = joiner->in_record ? joiner->record_offset : stream->offset;
    bool is_between_records = !joiner->in_record && stream->offset >= joiner->block_end;
    if (is_between_records && stream_ends_at(stream, 0)) {
        stream_skip(stream, MOST_PADDING);
        return;
    }
    joiner->has_passed_on = smf_pass_on(stream);
    if (!joiner->has_passed_on) {
        /*
         * Without its prefix, a broken record would pass for the start of a dump without lengths.
         */
        struct segment broken = describe_ahead(joiner, 0, joiner->in_record);
        stream_skip(stream, broken.is_sure ? broken.prefix + 1 : 1);
        joiner->has_passed_on = !smf_seek_record(stream, joiner->framing->starts_record);
    }
    if (stream->offset > offset || !is_between_records)
        input_damage(stream, offset, stream->offset - offset, "%s; " REMEDY_TRANSFER, cause);
    joiner->in_record = false;
    joiner->block_end = 0;
}

static void finish_record(struct joiner *joiner)
{
    struct stream *stream = joiner->stream;
    struct bytes record = buffer_bytes(&joiner->record);
    uint64_t extent = stream->offset - joiner->record_offset;
    joiner->in_record = false;
    if (joiner->record.failed)
        input_stop(stream->input);
    else if (record.length > LONGEST_RECORD)
        input_damage(stream, joiner->record_offset, extent,
                     "a record passes the limit of 1 MiB and is skipped; " REMEDY_TRANSFER);
    else if (!smf_header_is_tolerable(bytes_after(record, RDW_SIZE)))
        input_damage(stream, joiner->record_offset, extent,
                     "a spanned record has no SMF header; " REMEDY_TRANSFER);
    else
        smf_deliver(stream, record, joiner->record_offset);
}

static void take_data(struct joiner *joiner, struct segment segment, struct bytes bytes)
{
    struct stream *stream = joiner->stream;
    if (segment.kind == SEGMENT_WHOLE || segment.kind == SEGMENT_FIRST) {
        lose_open_record(joiner);
        /* The usual record is used where it lies. */
        if (segment.kind == SEGMENT_WHOLE && segment.prefix == RDW_SIZE) {
            smf_deliver(stream, bytes, stream->offset);
            stream_consume(stream, bytes.length);
            return;
        }
        smf_begin_record(&joiner->record);
        joiner->in_record = true;
        joiner->record_offset = stream->offset;
    }
    if (joiner->record.length <= LONGEST_RECORD)
        buffer_append(&joiner->record, bytes.data + segment.prefix, bytes.length - segment.prefix);
    stream_consume(stream, bytes.length);
    if (segment.kind == SEGMENT_WHOLE || segment.kind == SEGMENT_LAST)
        finish_record(joiner);
}

static bool leaves_open(struct segment segment, bool was_open)
{
    return segment.kind == SEGMENT_FIRST || segment.kind == SEGMENT_MIDDLE ||
           (segment.kind >= SEGMENT_FILLER && was_open);
}

/* The size of the null segment that lies `distance` ahead, with its zeros. */
static size_t null_segment_size(const struct joiner *joiner, size_t distance, bool in_record)
{
    size_t end = distance + RDW_SIZE;
    while (end - distance < LONGEST_RECORD &&
           BYTES_HAVE(stream_peek(joiner->stream, end + 1), end, "\0"))
        end++;
    /* The descriptor after the zeros may itself begin with one. */
    struct segment earlier = describe_ahead(joiner, end - 1, in_record),
                   later = describe_ahead(joiner, end, in_record);
    bool takes_a_zero = end > distance + RDW_SIZE && earlier.kind != SEGMENT_INVALID &&
                        (earlier.is_sure || !(later.is_sure || later.block));
    return end - takes_a_zero - distance;
}

/* Whether the chain from `next`, which lies `distance` ahead, meets a sure record or the end. */
static bool leads_on(const struct joiner *joiner, struct segment next, size_t distance,
                     bool in_record)
{
    enum { MOST_STEPS = 256 };
    for (int step = 0; !next.is_sure; step++) {
        if (stream_peek(joiner->stream, distance + 1).length == distance)
            return true;
        if (step == MOST_STEPS || next.kind == SEGMENT_INVALID || next.size > LONGEST_RECORD ||
            distance > 2 * LONGEST_RECORD)
            return false;
        distance +=
            next.kind == SEGMENT_NULL ? null_segment_size(joiner, distance, in_record) : next.size;
        in_record = leaves_open(next, in_record);
        next = describe_ahead(joiner, distance, in_record);
    }
    return true;
}

/* A record that starts just beyond the segment counts too, if its BDW starts inside. */
static bool holds_a_start(const struct joiner *joiner, struct segment segment)
{
    start_test *starts_record = joiner->framing->starts_record;
    struct bytes ahead = stream_peek(joiner->stream, segment.size + RDW_SIZE + SEGMENT_REACH);
    size_t at = find_start(ahead, 1, segment.size + RDW_SIZE, starts_record);
    bool is_just_beyond = at > MAXIMUM(segment.size, RDW_SIZE) && at < segment.size + RDW_SIZE;
    return at < segment.size ||
           (is_just_beyond && describe_ahead(joiner, at - RDW_SIZE, false).block);
}

/*
 * If a dump starts right after the segment, the segment's last bytes may only look like its first
 * length. Of all lengths, only a BDW that its records fill is more than that.
 */
static bool has_swallowed_a_start(const struct joiner *joiner, struct segment segment)
{
    if (smf_other_dump(joiner->stream, segment.size))
        return segment.size > RDW_SIZE &&
               smf_other_dump(joiner->stream, segment.size - RDW_SIZE) == &smf_blocks_layer;
    for (size_t at = segment.prefix + 1; at < segment.size; at++)
        if (smf_other_dump(joiner->stream, at))
            return true;
    return holds_a_start(joiner, segment);
}

/*
 * Takes a segment and describes the next. If that leads nowhere, this one may have lost bytes and
 * run on into later records; a record that starts inside it proves so.
 */
static struct segment take_segment(struct joiner *joiner, struct segment segment)
{
    stream_prefetch(joiner->stream, 8 * KIBIBYTE, segment.size);
    bool stays_open = leaves_open(segment, joiner->in_record);
    struct segment next = describe_ahead(joiner, segment.size, stays_open);
    bool has_run_on =
        !leads_on(joiner, next, segment.size, stays_open) && has_swallowed_a_start(joiner, segment);
    struct bytes ahead = stream_peek(joiner->stream, segment.size);
    if (ahead.length < segment.size) {
        resynchronise(joiner, "the data is cut off inside a record");
    } else if (has_run_on) {
        resynchronise(joiner, "a record is shorter than its length says");
    } else {
        if (segment.block)
            joiner->block_end = joiner->stream->offset + segment.block;
        if (segment.kind == SEGMENT_FILLER)
            stream_consume(joiner->stream, segment.size);
        else
            take_data(joiner, segment, bytes_first(ahead, segment.size));
        return next;
    }
    return describe_next(joiner);
}

void read_segments(struct stream *stream, const struct segment_framing *framing)
{
    struct joiner joiner = {.stream = stream, .framing = framing};
    struct segment segment = describe_next(&joiner);
    while (!joiner.has_passed_on && !stream_at_end(stream) && !input_is_stopped(stream->input)) {
        if (segment.kind <= SEGMENT_FILLER && segment.size <= LONGEST_RECORD) {
            segment = take_segment(&joiner, segment);
            continue;
        }
        if (segment.kind == SEGMENT_NULL)
            stream_skip(stream, null_segment_size(&joiner, 0, joiner.in_record));
        else if (segment.kind == SEGMENT_INVALID)
            resynchronise(&joiner, "no SMF record starts here");
        else
            resynchronise(&joiner, "a record passes the limit of 1 MiB and is skipped");
        segment = describe_next(&joiner);
    }
    if (!joiner.in_record && stream->offset < joiner.block_end)
        input_cut_off(stream, stream->offset, "a block");
    lose_open_record(&joiner);
    buffer_free(&joiner.record);
}

bool has_segments(struct bytes head, const struct segment_framing *framing)
{
    for (size_t at = 0;
         (at = find_start(head, at, head.length, framing->starts_record)) < head.length; at++) {
        struct segment segment = framing->describe(bytes_after(head, at), false);
        struct bytes rest = bytes_after(head, at + segment.size);
        if (at + segment.size == head.length ||
            framing->describe(rest, segment.kind == SEGMENT_FIRST).kind != SEGMENT_INVALID)
            return true;
    }
    return false;
}

bool segments_hold(struct bytes head, const struct segment_framing *framing, size_t records)
{
    bool is_open = false;
    size_t at = 0, found = 0;
    if (!framing->starts_record(head))
        return false;
    while (at < head.length && found <= records) {
        struct segment segment = framing->describe(bytes_after(head, at), is_open);
        if (segment.kind > SEGMENT_FILLER)
            return false;
        found += segment.is_sure;
        is_open = leaves_open(segment, is_open);
        at += segment.size;
    }
    return found > records || at == head.length;
}
