/*
 * A file that is not SMF has no use for record lengths, but may gain them on its way: an RDW or
 * FTP's block header before each chunk, or the variable records of a wrapper. They are taken off.
 */
#include "readers/layers.h"

enum form { BEHIND_RDWS, IN_FTP_BLOCKS };

struct chunk {
    size_t prefix, size; /* the second includes the first, and is 0 if no chunk is here */
};

static struct chunk chunk_at(enum form form, struct bytes at)
{
    enum {
        FTP_PREFIX = 3,
        ENDS_RECORD = 0x80,
        ENDS_FILE = 0x40,
        RESTART_MARKER = 0x10,
        LAST_SEGMENT_CODE = 3
    };
    if (form == BEHIND_RDWS) {
        bool is_rdw = at.length >= RDW_SIZE && at.data[2] <= LAST_SEGMENT_CODE && at.data[3] == 0 &&
                      load16(at.data) >= RDW_SIZE;
        return (struct chunk){RDW_SIZE, is_rdw ? load16(at.data) : 0};
    }
    if (at.length < FTP_PREFIX || at.data[0] & ~(ENDS_RECORD | ENDS_FILE | RESTART_MARKER) ||
        BYTES_HAVE(at, 0, "\0\0\0"))
        return (struct chunk){FTP_PREFIX, 0};
    size_t size = FTP_PREFIX + (size_t)load16(at.data + 1);
    return (struct chunk){at.data[0] & RESTART_MARKER ? size : FTP_PREFIX, size};
}

struct chunks {
    struct stream *stream;
    enum form form;
    struct chunk usual; /* the last one that was sound */
};

static struct chunk chunk_ahead(const struct chunks *chunks, size_t distance)
{
    return chunk_at(chunks->form,
                    bytes_after(stream_peek(chunks->stream, distance + RDW_SIZE), distance));
}

static bool is_usual_at(const struct chunks *chunks, size_t distance)
{
    return chunk_ahead(chunks, distance).size == chunks->usual.size;
}

/* Inside other data, a length is believed only if it is the usual one twice over. */
static bool can_resume_at(const struct chunks *chunks, size_t distance)
{
    size_t next = distance + chunks->usual.size;
    return is_usual_at(chunks, distance) &&
           (is_usual_at(chunks, next) || stream_ends_at(chunks->stream, next) ||
            stream_ends_at(chunks->stream, next + chunk_ahead(chunks, next).size));
}

/* A chunk that nothing sound follows may have lost bytes, and taken in the next prefix. */
static bool is_whole(const struct chunks *chunks, struct chunk chunk)
{
    if (chunk.size == 0)
        return false;
    if (stream_peek(chunks->stream, chunk.size).length < chunk.size ||
        stream_ends_at(chunks->stream, chunk.size) || is_usual_at(chunks, chunk.size))
        return true;
    for (size_t at = 1; at < chunk.size; at++)
        if (can_resume_at(chunks, at))
            return false;
    return true;
}

/* Zeros stand for what is lost, so that whole blocks of the contents stay in their places. */
static void skip_damage(const struct chunks *chunks, struct buffer *window)
{
    struct stream *stream = chunks->stream;
    uint64_t offset = stream->offset;
    do
        stream_consume(stream, 1);
    while (!stream_at_end(stream) && !can_resume_at(chunks, 0));
    input_damage(stream, offset, stream->offset - offset,
                 "the chain of lengths breaks here; " REMEDY_TRANSFER);
    uint64_t lost = (stream->offset - offset + chunks->usual.size / 2) / chunks->usual.size;
    if (!stream_at_end(stream))
        buffer_repeat(
            window, 0,
            (size_t)MINIMUM(lost * (chunks->usual.size - chunks->usual.prefix), MEBIBYTE));
}

static bool refill_from_chunks(void *context, struct buffer *window)
{
    struct chunks *chunks = context;
    struct stream *stream = chunks->stream;
    if (stream_ends_at(stream, 0))
        return false;
    struct chunk chunk = chunk_ahead(chunks, 0);
    if (!stream->has_added_lengths && !is_whole(chunks, chunk)) {
        skip_damage(chunks, window);
        return true;
    }
    struct bytes bytes = bytes_first(stream_peek(stream, chunk.size), chunk.size),
                 data = bytes_after(bytes, chunk.prefix);
    buffer_append(window, data.data, data.length);
    stream_consume(stream, bytes.length);
    if (chunk.size > chunk.prefix && is_usual_at(&(struct chunks){stream, chunks->form, chunk}, 0))
        chunks->usual = chunk;
    return bytes.length > 0;
}

static void read_chunks(struct stream *stream, enum form form)
{
    struct chunks chunks = {stream, form, chunk_at(form, stream_peek(stream, RDW_SIZE))};
    chunks.usual.size = MAXIMUM(chunks.usual.size, chunks.usual.prefix + 1);
    read_contents(stream, (struct contents){.refill = refill_from_chunks, .context = &chunks});
}

/* The lengths must chain, and what they hold must begin as binary data that another layer reads. */
static enum bid bid_chunks(struct bytes head, enum form form)
{
    enum { ENOUGH_CHUNKS = 3, ENOUGH_DATA = 3 * 4096 };
    uint8_t start[ENOUGH_DATA];
    size_t length = 0, count = 0, at = 0;
    for (struct chunk chunk; (length < sizeof start || count < ENOUGH_CHUNKS) &&
                             (chunk = chunk_at(form, bytes_after(head, at))).size > 0;
         count++) {
        struct bytes data =
            bytes_first(bytes_after(bytes_first(head, at + chunk.size), at + chunk.prefix),
                        sizeof start - length);
        if (data.length > 0)
            memcpy(start + length, data.data, data.length);
        length += data.length;
        at += chunk.size;
    }
    struct bytes contents = {start, length};
    bool chains = count >= ENOUGH_CHUNKS || (count > 1 && at > head.length) ||
                  (at <= head.length && is_padding(bytes_after(head, at)));
    const struct layer *layer = length > 0 && chains ? layer_that_bids(contents, BID_WEAK) : NULL;
    return layer && layer->role != LAYER_ROWS ? BID_SIGNATURE : BID_NONE;
}

static enum bid bid_rdws(struct bytes head)
{
    return bid_chunks(head, BEHIND_RDWS);
}

static enum bid bid_ftp_blocks(struct bytes head)
{
    return bid_chunks(head, IN_FTP_BLOCKS);
}

/* Contents whose start is damaged get no bid. A few chunks of one size then show the lengths. */
static bool has_equal_chunks(struct bytes head, enum form form)
{
    struct chunk first = chunk_at(form, head);
    return first.size > first.prefix &&
           chunk_at(form, bytes_after(head, first.size)).size == first.size &&
           chunk_at(form, bytes_after(head, 2 * first.size)).size == first.size;
}

static bool can_salvage_rdws(struct bytes head)
{
    return has_equal_chunks(head, BEHIND_RDWS);
}

static bool can_salvage_ftp_blocks(struct bytes head)
{
    return has_equal_chunks(head, IN_FTP_BLOCKS);
}

static void read_rdws(struct stream *stream)
{
    read_chunks(stream, BEHIND_RDWS);
}

static void read_ftp_blocks(struct stream *stream)
{
    read_chunks(stream, IN_FTP_BLOCKS);
}

const struct layer chunks_layer = {.role = LAYER_WRAPPER, .read = read_rdws};
const struct layer rdw_chunks_layer = {"rdws",   "RDWs",    LAYER_WRAPPER,
                                       bid_rdws, read_rdws, can_salvage_rdws};
const struct layer ftp_chunks_layer = {"ftp-blocks",   "FTP block mode", LAYER_WRAPPER,
                                       bid_ftp_blocks, read_ftp_blocks,  can_salvage_ftp_blocks};
