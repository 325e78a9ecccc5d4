/*
 * gzip, bzip2, xz and zstd. Each codec's own library is called, since libarchive's filters drop
 * what they have decoded when a file is cut off, set no memory limit and skip gzip's checksum.
 */
#include "readers/layers.h"

/* On Windows this brings macros that would spoil the headers above. */
#include <bzlib.h>
#include <libdeflate.h>
#include <lzma.h>
#include <zlib.h>
#include <zstd.h>
#include <zstd_errors.h>

/* The most history that a compressed file may ask for: enough for `xz -9` and `zstd --long`. */
enum { WINDOW_LIMIT_LOG2 = 27, SIGNATURE_REACH = 10 };

/* zpcie writes members of up to this size. */
#define SMALL_MEMBER_SIZE MEBIBYTE

enum outcome { GOING, MEMBER_ENDED, CORRUPT, TOO_DEMANDING };

/* A step moves `input` and `output` past what it used. */
struct decoder {
    const struct codec *codec;
    struct stream *stream;
    bool in_member;
    struct bytes input;
    uint8_t *output;
    size_t room;
    union {
        z_stream gzip;
        bz_stream bzip2;
        lzma_stream xz;
        ZSTD_DStream *zstd;
    };
};

struct codec {
    const char *name;
    start_test *starts_member;
    bool (*open)(struct decoder *decoder);
    enum outcome (*step)(struct decoder *decoder);
    void (*close)(struct decoder *decoder);
    /* A quicker way for a sound member that fits in `room`. False for any other. May be NULL. */
    bool (*take_whole)(struct decoder *decoder);
};

static void advance(struct decoder *decoder, size_t input_left, size_t room_left)
{
    decoder->input = bytes_after(decoder->input, decoder->input.length - input_left);
    decoder->output += decoder->room - room_left;
    decoder->room = room_left;
}

static bool starts_gzip(struct bytes at)
{
    return BYTES_HAVE(at, 0, "\x1F\x8B\x08") && at.length > 3 && at.data[3] < 0x20;
}

static bool open_gzip(struct decoder *decoder)
{
    enum { EXPECT_GZIP_HEADER = 16 };
    decoder->gzip = (z_stream){0};
    return inflateInit2(&decoder->gzip, MAX_WBITS + EXPECT_GZIP_HEADER) == Z_OK;
}

static enum outcome step_gzip(struct decoder *decoder)
{
    z_stream *state = &decoder->gzip;
    state->next_in = (Bytef *)decoder->input.data;
    state->avail_in = (uInt)decoder->input.length;
    state->next_out = decoder->output;
    state->avail_out = (uInt)decoder->room;
    int status = inflate(state, Z_NO_FLUSH);
    advance(decoder, state->avail_in, state->avail_out);
    if (status == Z_STREAM_END)
        return MEMBER_ENDED;
    return status == Z_OK || status == Z_BUF_ERROR ? GOING : CORRUPT;
}

static void close_gzip(struct decoder *decoder)
{
    inflateEnd(&decoder->gzip);
}

/* libdeflate is twice as fast as zlib, but gives nothing of a member that is long or damaged. */
static bool take_whole_gzip(struct decoder *decoder)
{
    struct libdeflate_decompressor *state = libdeflate_alloc_decompressor();
    size_t used = 0, produced = 0;
    bool is_whole = state && libdeflate_gzip_decompress_ex(
                                 state, decoder->input.data, decoder->input.length, decoder->output,
                                 decoder->room, &used, &produced) == LIBDEFLATE_SUCCESS;
    libdeflate_free_decompressor(state);
    if (is_whole)
        advance(decoder, decoder->input.length - used, decoder->room - produced);
    return is_whole;
}

static bool starts_bzip2(struct bytes at)
{
    return BYTES_HAVE(at, 0, "BZh") &&
           (BYTES_HAVE(at, 4, "1AY&SY") || BYTES_HAVE(at, 4, "\x17\x72\x45\x38\x50\x90"));
}

static bool open_bzip2(struct decoder *decoder)
{
    decoder->bzip2 = (bz_stream){0};
    return BZ2_bzDecompressInit(&decoder->bzip2, 0, 0) == BZ_OK;
}

static enum outcome step_bzip2(struct decoder *decoder)
{
    bz_stream *state = &decoder->bzip2;
    state->next_in = (char *)decoder->input.data;
    state->avail_in = (unsigned)decoder->input.length;
    state->next_out = (char *)decoder->output;
    state->avail_out = (unsigned)decoder->room;
    int status = BZ2_bzDecompress(state);
    advance(decoder, state->avail_in, state->avail_out);
    if (status == BZ_STREAM_END)
        return MEMBER_ENDED;
    return status == BZ_OK ? GOING : CORRUPT;
}

static void close_bzip2(struct decoder *decoder)
{
    BZ2_bzDecompressEnd(&decoder->bzip2);
}

static bool starts_xz(struct bytes at)
{
    return BYTES_HAVE(at, 0, "\xFD\x37\x7A\x58\x5A\x00");
}

static bool open_xz(struct decoder *decoder)
{
    decoder->xz = (lzma_stream)LZMA_STREAM_INIT;
    return lzma_stream_decoder(&decoder->xz, (UINT64_C(1) << WINDOW_LIMIT_LOG2) + MEBIBYTE, 0) ==
           LZMA_OK;
}

static enum outcome step_xz(struct decoder *decoder)
{
    lzma_stream *state = &decoder->xz;
    state->next_in = decoder->input.data;
    state->avail_in = decoder->input.length;
    state->next_out = decoder->output;
    state->avail_out = decoder->room;
    lzma_ret status = lzma_code(state, LZMA_RUN);
    advance(decoder, state->avail_in, state->avail_out);
    if (status == LZMA_STREAM_END)
        return MEMBER_ENDED;
    if (status == LZMA_MEMLIMIT_ERROR)
        return TOO_DEMANDING;
    return status == LZMA_OK || status == LZMA_BUF_ERROR ? GOING : CORRUPT;
}

static void close_xz(struct decoder *decoder)
{
    lzma_end(&decoder->xz);
}

static bool starts_zstd(struct bytes at)
{
    bool is_skippable_frame = BYTES_HAVE(at, 1, "\x2A\x4D\x18") && at.data[0] >> 4 == 5;
    return is_skippable_frame || BYTES_HAVE(at, 0, "\x28\xB5\x2F\xFD");
}

static bool open_zstd(struct decoder *decoder)
{
    decoder->zstd = ZSTD_createDStream();
    if (decoder->zstd)
        ZSTD_DCtx_setParameter(decoder->zstd, ZSTD_d_windowLogMax, WINDOW_LIMIT_LOG2);
    return decoder->zstd != NULL;
}

static enum outcome step_zstd(struct decoder *decoder)
{
    ZSTD_inBuffer input = {decoder->input.data, decoder->input.length, 0};
    ZSTD_outBuffer output = {decoder->output, decoder->room, 0};
    size_t status = ZSTD_decompressStream(decoder->zstd, &output, &input);
    advance(decoder, input.size - input.pos, output.size - output.pos);
    if (ZSTD_getErrorCode(status) == ZSTD_error_frameParameter_windowTooLarge)
        return TOO_DEMANDING;
    if (ZSTD_isError(status))
        return CORRUPT;
    return status == 0 ? MEMBER_ENDED : GOING;
}

static void close_zstd(struct decoder *decoder)
{
    ZSTD_freeDStream(decoder->zstd);
}

static bool take_whole_zstd(struct decoder *decoder)
{
    size_t used = ZSTD_findFrameCompressedSize(decoder->input.data, decoder->input.length);
    if (ZSTD_isError(used) || ZSTD_getFrameContentSize(decoder->input.data, used) > decoder->room)
        return false;
    size_t produced = ZSTD_decompress(decoder->output, decoder->room, decoder->input.data, used);
    if (!ZSTD_isError(produced))
        advance(decoder, decoder->input.length - used, decoder->room - produced);
    return !ZSTD_isError(produced);
}

/* Zeros may follow a member: fixed-length data sets and tapes are padded with them. */
static bool find_member(struct decoder *decoder)
{
    struct stream *stream = decoder->stream;
    stream_skip_zeros(stream);
    uint64_t offset = stream->offset;
    stream_seek_start(stream, decoder->codec->starts_member, SIGNATURE_REACH);
    if (stream->offset > offset)
        input_damage(stream, offset, stream->offset - offset,
                     "this is not %s data; " REMEDY_TRANSFER, decoder->codec->name);
    return !stream_at_end(stream);
}

static bool take_small_member(struct decoder *decoder, struct buffer *window)
{
    if (!decoder->codec->take_whole)
        return false;
    struct bytes input =
        bytes_first(stream_peek(decoder->stream, SMALL_MEMBER_SIZE), SMALL_MEMBER_SIZE);
    decoder->input = input;
    decoder->room = SMALL_MEMBER_SIZE;
    decoder->output = (uint8_t *)buffer_room(window, decoder->room);
    if (!decoder->output || !decoder->codec->take_whole(decoder))
        return false;
    window->length += SMALL_MEMBER_SIZE - decoder->room;
    stream_consume(decoder->stream, input.length - decoder->input.length);
    return true;
}

static void report_fault(struct decoder *decoder, enum outcome outcome)
{
    struct stream *stream = decoder->stream;
    uint64_t offset = stream->offset;
    stream_skip(stream, 1);
    stream_seek_start(stream, decoder->codec->starts_member, SIGNATURE_REACH);
    if (outcome == TOO_DEMANDING)
        input_damage(stream, offset, stream->offset - offset,
                     "the %s data needs a window above the limit of 128 MiB; unpack it first",
                     decoder->codec->name);
    else
        input_damage(stream, offset, stream->offset - offset,
                     "the %s data is corrupt or fails its checksum, so figures from it may be "
                     "wrong; " REMEDY_TRANSFER,
                     decoder->codec->name);
}

static bool take_step(struct decoder *decoder, struct buffer *window)
{
    struct bytes input = bytes_first(stream_peek(decoder->stream, 1), REFILL_SIZE);
    decoder->input = input;
    decoder->room = 2 * REFILL_SIZE;
    decoder->output = (uint8_t *)buffer_room(window, decoder->room);
    if (!decoder->output)
        return false;
    enum outcome outcome = decoder->codec->step(decoder);
    size_t produced = 2 * REFILL_SIZE - decoder->room;
    window->length += produced;
    stream_consume(decoder->stream, input.length - decoder->input.length);
    if (outcome == GOING && (input.length > 0 || produced > 0))
        return true;
    decoder->codec->close(decoder);
    decoder->in_member = false;
    if (outcome == GOING)
        input_cut_off(decoder->stream, decoder->stream->offset, "its compression");
    else if (outcome != MEMBER_ENDED)
        report_fault(decoder, outcome);
    return true;
}

static bool refill_from_decoder(void *context, struct buffer *window)
{
    struct decoder *decoder = context;
    if (decoder->in_member)
        return take_step(decoder, window);
    if (!find_member(decoder))
        return false;
    if (take_small_member(decoder, window))
        return true;
    decoder->in_member = decoder->codec->open(decoder);
    input_stop_unless(decoder->in_member, decoder->stream->input);
    return decoder->in_member;
}

static void read_compressed(struct stream *stream, const struct codec *codec)
{
    struct decoder decoder = {.codec = codec, .stream = stream};
    read_contents(stream, (struct contents){.refill = refill_from_decoder, .context = &decoder});
    if (decoder.in_member)
        codec->close(&decoder);
}

#define COMPRESSION_LAYER(format, take_whole)                                             \
    static enum bid bid_##format(struct bytes head)                                       \
    {                                                                                     \
        return starts_##format(head) ? BID_SIGNATURE : BID_NONE;                          \
    }                                                                                     \
    static void read_##format(struct stream *stream)                                      \
    {                                                                                     \
        static const struct codec codec = {#format,       starts_##format, open_##format, \
                                           step_##format, close_##format,  take_whole};   \
        read_compressed(stream, &codec);                                                  \
    }                                                                                     \
    const struct layer format##_layer = {#format,      #format,       LAYER_WRAPPER,      \
                                         bid_##format, read_##format, NULL}

COMPRESSION_LAYER(gzip, take_whole_gzip);
COMPRESSION_LAYER(bzip2, NULL);
COMPRESSION_LAYER(xz, NULL);
COMPRESSION_LAYER(zstd, take_whole_zstd);
