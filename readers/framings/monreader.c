/* What Linux reads from /dev/monreader: a control element, its set, and so on. */
#include "readers/framings/monitor_sets.h"

enum { REACH = ELEMENT_SIZE + MONITOR_HEADER_SIZE };

static bool starts_set(struct bytes at)
{
    struct record_set set;
    return record_set_from_element(at, &set) &&
           monitor_header_is_sound(bytes_after(at, ELEMENT_SIZE));
}

static void read_monreader(struct stream *stream)
{
    while (!stream_ends_at(stream, 0) && !input_is_stopped(stream->input)) {
        struct record_set set;
        uint64_t offset = stream->offset;
        if (record_set_from_element(stream_peek(stream, ELEMENT_SIZE), &set)) {
            stream_consume(stream, ELEMENT_SIZE);
            read_record_set(stream, set, (struct new_file){starts_set, REACH}, true);
        } else {
            stream_seek_start(stream, starts_set, REACH);
            input_damage(stream, offset, stream->offset - offset,
                         "no monitor control element is here; " REMEDY_TRANSFER);
        }
    }
}

static enum bid bid_monreader(struct bytes head)
{
    return starts_set(head) ? BID_RECORDS : BID_NONE;
}

static bool can_salvage(struct bytes head)
{
    return find_start(head, 1, head.length, starts_set) < head.length;
}

const struct layer monreader_layer = {"monreader",   "monreader",    LAYER_RECORDS,
                                      bid_monreader, read_monreader, can_salvage};
