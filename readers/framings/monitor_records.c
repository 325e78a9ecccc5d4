/* Monitor records back to back, as `extract` and other tools write them. There are no frames. */
#include "readers/framings/monitor_sets.h"

enum { REACH = FRAME_SIZE + MONITOR_HEADER_SIZE };

/* One header proves too little among other bytes, so another or the end must follow. */
static bool starts_record(struct bytes at)
{
    if (!monitor_header_is_sound(at) || load16(at.data) > at.length)
        return false;
    struct bytes rest = bytes_after(at, load16(at.data));
    return rest.length < MONITOR_HEADER_SIZE || monitor_header_is_sound(rest);
}

/* The length of the record here, or 0. One that another starts inside has lost bytes. */
static size_t measure_record(struct stream *stream)
{
    struct bytes ahead = stream_peek(stream, MONITOR_HEADER_SIZE);
    if (!monitor_header_is_tolerable(ahead))
        return 0;
    size_t length = load16(ahead.data);
    ahead = stream_peek(stream, length + REACH);
    if (ahead.length < length)
        return 0;
    if (ahead.length == length || monitor_header_is_sound(bytes_after(ahead, length)))
        return length;
    return monitor_header_is_sound(ahead) && find_start(ahead, 1, length, starts_record) == length
               ? length
               : 0;
}

/* The bytes that records fill from the start of `at` without a break, up to `limit`. */
static size_t measure_run(struct bytes at, size_t limit, bool ends_with_frame)
{
    size_t length = 0;
    for (bool has_ended = false;
         !has_ended && length < limit && monitor_header_is_sound(bytes_after(at, length));
         length += load16(at.data + length))
        has_ended = ends_with_frame && monitor_ends_frame(at.data + length);
    return length;
}

/*
 * After an end-of-frame record, records that were taken out of their frames go on without a break.
 * If they do not, this is part of a MONWRITE file, and old records may follow. The next frame is
 * then taken to be the longest run of records that starts within a frame's length.
 */
static void skip_leftovers(struct stream *stream)
{
    size_t best = 0, longest = 0,
           unbroken = measure_run(stream_peek(stream, FRAME_SIZE + REACH), FRAME_SIZE, false);
    if (unbroken >= FRAME_SIZE || stream_ends_at(stream, unbroken))
        return;
    struct bytes ahead = bytes_first(stream_peek(stream, FRAME_SIZE + REACH), FRAME_SIZE + REACH);
    for (size_t at = 0; at < MINIMUM(FRAME_SIZE, ahead.length); at++) {
        size_t length = measure_run(bytes_after(ahead, at), FRAME_SIZE, true);
        best = length > longest ? at : best;
        longest = MAXIMUM(longest, length);
    }
    if (best > 0)
        input_damage(stream, stream->offset, best,
                     "this is the end of a frame, whose MONWRITE control block is "
                     "missing; " REMEDY_TRANSFER);
    stream_consume(stream, best);
}

static bool starts_record_or_block(struct bytes at)
{
    return starts_record(at) || starts_control_block(at);
}

static void read_monitor_records(struct stream *stream)
{
    while (stream->layer == &monitor_records_layer && !stream_ends_at(stream, 0) &&
           !input_is_stopped(stream->input)) {
        uint64_t offset = stream->offset;
        size_t length = measure_record(stream);
        if (length > 0) {
            const uint8_t *record = stream_peek(stream, length).data;
            bool ends_frame = monitor_ends_frame(record);
            monitor_deliver(stream, record, offset);
            stream_consume(stream, length);
            if (ends_frame)
                skip_leftovers(stream);
            continue;
        }
        if (!starts_control_block(stream_peek(stream, MONWRITE_REACH)) ||
            !stream_may_pass_to(stream, &monwrite_layer)) {
            stream_consume(stream, 1);
            stream_seek_start(stream, starts_record_or_block, MONWRITE_REACH);
            input_damage(stream, offset, stream->offset - offset,
                         "no whole monitor record starts here; " REMEDY_TRANSFER);
        } else {
            stream->layer = &monwrite_layer;
        }
    }
}

static enum bid bid_monitor_records(struct bytes head)
{
    return starts_record(head) ? BID_RECORDS : BID_NONE;
}

static bool can_salvage(struct bytes head)
{
    return find_start(head, 1, head.length, starts_record) < head.length;
}

const struct layer monitor_records_layer = {"monitor-records",    "monitor records",
                                            LAYER_RECORDS,        bid_monitor_records,
                                            read_monitor_records, can_salvage};
