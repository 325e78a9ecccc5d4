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

static void read_monitor_records(struct stream *stream)
{
    while (!stream_at_end(stream) && !input_is_stopped(stream->input)) {
        uint64_t offset = stream->offset;
        size_t length = measure_record(stream);
        if (length > 0) {
            monitor_deliver(stream, stream_peek(stream, length).data, offset);
            stream_consume(stream, length);
            continue;
        }
        stream_consume(stream, 1);
        stream_seek_start(stream, starts_record, REACH);
        input_damage(stream, offset, stream->offset - offset,
                     "no whole monitor record starts here; " REMEDY_TRANSFER);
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
