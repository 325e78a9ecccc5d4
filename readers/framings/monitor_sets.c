#include "readers/framings/monitor_sets.h"

#include "core/clock.h"

bool monitor_header_is_sound(struct bytes at)
{
    enum { HIGHEST_DOMAIN = 15, HIGHEST_RECORD = 255 };
    return monitor_header_is_tolerable(at) && load16(at.data) <= FRAME_SIZE &&
           at.data[4] <= HIGHEST_DOMAIN && load16(at.data + 6) - 1U < HIGHEST_RECORD &&
           load64(at.data + 8) > TOD_AT_1970;
}

/* Far above any real set. Most other bytes, if read as a set's addresses, give more. */
#define LONGEST_SET (512 * MEBIBYTE)

bool record_set_from_element(struct bytes at, struct record_set *set)
{
    enum { SAMPLE_DATA = 0xE2, EVENT_DATA = 0xC5 };
    if (at.length < ELEMENT_SIZE || (at.data[0] != SAMPLE_DATA && at.data[0] != EVENT_DATA) ||
        load16(at.data + 1) == 0)
        return false;
    uint64_t start = load32(at.data + 4), end = load32(at.data + 8);
    *set = (struct record_set){start, end - start + 1};
    return end >= start + MONITOR_HEADER_SIZE - 1 && set->length <= LONGEST_SET;
}

/* Takes the part of `set` that lies in its first frame off it, and returns that part's length. */
static size_t take_frame(struct record_set *set)
{
    size_t length = MINIMUM(FRAME_SIZE - set->start % FRAME_SIZE, set->length);
    set->start += length;
    set->length -= length;
    return length;
}

/* Finds where the records of a frame end. False if the chain breaks at `*end`. */
static bool walk_frame(struct bytes data, size_t length, bool is_last, size_t *end)
{
    data = bytes_first(data, length);
    for (*end = 0; length - *end >= MONITOR_HEADER_SIZE;) {
        struct bytes record = bytes_after(data, *end);
        if (!monitor_header_is_tolerable(record) || load16(record.data) > record.length)
            return false;
        *end += load16(record.data);
        if (monitor_ends_frame(record.data))
            return true;
    }
    return *end == length || !is_last;
}

bool record_set_is_sound(struct record_set set, struct bytes data)
{
    do {
        size_t length = take_frame(&set), end;
        if (!walk_frame(data, length, set.length == 0, &end))
            return false;
        data = bytes_after(data, length);
    } while (set.length > 0 && data.length >= MINIMUM(set.length, FRAME_SIZE));
    return true;
}

/* Delivers the records that end within `limit`, and returns where the last ends. */
static size_t deliver_records(struct stream *stream, const uint8_t *frame, size_t limit)
{
    size_t at = 0;
    for (; at + MONITOR_HEADER_SIZE <= limit && at + load16(frame + at) <= limit;
         at += load16(frame + at))
        monitor_deliver(stream, frame + at, stream->offset + at);
    return at;
}

bool skip_unused(struct stream *stream, size_t count, start_test *is_due, struct new_file new_file)
{
    size_t length = count;
    if (!is_due(bytes_after(stream_peek(stream, count + new_file.reach), count)))
        length = find_start(stream_peek(stream, count + new_file.reach), 0, count, new_file.starts);
    if (stream_skip(stream, length) && length == count)
        return true;
    input_damage(stream, stream->offset, 0,
                 "the monitor data is cut off; check its size and " REMEDY_TRANSFER);
    return false;
}

/* Sample data ends with a D1R11, which is a header alone. */
static bool ends_sample(struct bytes frame, size_t length)
{
    return length >= MONITOR_HEADER_SIZE &&
           BYTES_HAVE(frame, length - MONITOR_HEADER_SIZE, "\0\x14\0\0\1\0\0\x0B");
}

/* A frame whose records chain well can still have been cut in the last of them, or after it. */
static bool ends_well(struct stream *stream, size_t length, bool set_goes_on,
                      struct new_file new_file)
{
    struct bytes ahead = stream_peek(stream, length + new_file.reach);
    if (ahead.length < length)
        return false;
    struct bytes next = bytes_after(ahead, length);
    if (set_goes_on ? monitor_header_is_sound(next)
                    : ends_sample(ahead, length) || next.length == 0 || new_file.starts(next))
        return true;
    return find_start(ahead, 0, length, new_file.starts) == length;
}

bool read_record_set(struct stream *stream, struct record_set set, struct new_file new_file,
                     bool is_in_place)
{
    while (set.length > 0 && !input_is_stopped(stream->input)) {
        size_t length = take_frame(&set), end;
        struct bytes ahead = stream_peek(stream, length);
        stream_prefetch(stream, length, FRAME_SIZE);
        bool is_sound = walk_frame(ahead, length, set.length == 0, &end);
        if (is_sound && ends_well(stream, length, set.length > 0, new_file)) {
            deliver_records(stream, stream_peek(stream, length).data, end);
            stream_consume(stream, length);
            is_in_place = true;
            continue;
        }
        ahead = stream_peek(stream, length + new_file.reach);
        size_t resume = find_start(ahead, 0, length, new_file.starts);
        /* After a loss of bytes, this may be no frame, but the old records at the end of one. */
        bool next_is_in_place = monitor_header_is_sound(bytes_after(ahead, length));
        end = is_in_place || next_is_in_place
                  ? deliver_records(stream, ahead.data, MINIMUM(end, resume))
                  : 0;
        is_in_place = next_is_in_place;
        stream_consume(stream, end);
        if (ahead.length < resume) {
            input_cut_off(stream, stream->offset, "a set of monitor records");
            return false;
        }
        input_damage(stream, stream->offset, resume - end,
                     "no monitor record starts here, so the rest of the 4K frame is "
                     "skipped; " REMEDY_TRANSFER);
        stream_consume(stream, resume - end);
        if (resume < length)
            return false;
    }
    return true;
}
