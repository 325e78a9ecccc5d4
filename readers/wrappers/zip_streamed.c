#include "readers/wrappers/zip_streamed.h"

#include <zlib.h>

#include "readers/wrappers/archive_member.h"

struct inflater {
    struct stream *stream;
    z_stream state;
    int status;
    uint64_t checksum, size;
};

static bool refill_by_inflating(void *context, struct buffer *window)
{
    struct inflater *inflater = context;
    z_stream *state = &inflater->state;
    struct bytes input = bytes_first(stream_peek(inflater->stream, 1), REFILL_SIZE);
    uint8_t *room = (uint8_t *)buffer_room(window, REFILL_SIZE);
    if (!room)
        return false;
    state->next_in = (Bytef *)input.data;
    state->avail_in = (uInt)input.length;
    state->next_out = room;
    state->avail_out = REFILL_SIZE;
    inflater->status = inflate(state, Z_NO_FLUSH);
    size_t count = REFILL_SIZE - state->avail_out;
    stream_consume(inflater->stream, input.length - state->avail_in);
    inflater->checksum = crc32((uLong)inflater->checksum, room, (uInt)count);
    inflater->size += count;
    window->length += count;
    return inflater->status == Z_OK;
}

/* The checksum, then both sizes in eight bytes or in four; a signature may come first. */
static bool take_descriptor(const struct inflater *inflater, uint64_t packed_size)
{
    enum { LONGEST = 24 };
    struct bytes at = stream_peek(inflater->stream, LONGEST);
    size_t sizes = BYTES_HAVE(at, 0, "PK\x07\x08") ? 8 : 4;
    for (size_t width = 8; width >= 4; width /= 2) {
        uint64_t mask = UINT64_MAX >> (64 - 8 * width);
        if (at.length >= sizes + 2 * width &&
            load_little_endian(at.data + sizes - 4, 4) == inflater->checksum &&
            load_little_endian(at.data + sizes, width) == (packed_size & mask) &&
            load_little_endian(at.data + sizes + width, width) == (inflater->size & mask)) {
            stream_consume(inflater->stream, sizes + 2 * width);
            return true;
        }
    }
    return false;
}

bool read_streamed_member(struct stream *stream, const char *name, bool is_folder)
{
    uint64_t start = stream->offset;
    struct inflater inflater = {.stream = stream};
    if (inflateInit2(&inflater.state, -MAX_WBITS) != Z_OK) {
        input_stop(stream->input);
        return false;
    }
    if (!is_folder)
        read_contents(
            stream,
            (struct contents){.refill = refill_by_inflating, .context = &inflater, .member = name});
    struct buffer rest = {0};
    while (inflater.status == Z_OK && !input_is_stopped(stream->input)) {
        rest.length = 0;
        refill_by_inflating(&inflater, &rest);
        input_stop_unless(!rest.failed, stream->input);
    }
    buffer_free(&rest);
    inflateEnd(&inflater.state);
    input_stop_unless(inflater.status != Z_MEM_ERROR, stream->input);
    bool has_ended = inflater.status == Z_STREAM_END;
    if (has_ended && take_descriptor(&inflater, stream->offset - start))
        return true;
    report_archive_fault(stream, name, has_ended ? "a wrong checksum or size" : "bad deflate data");
    return false;
}
