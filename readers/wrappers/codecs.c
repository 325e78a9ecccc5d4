#include "readers/wrappers/codecs.h"
#include "core/member_mark.h"

#include <libdeflate.h>
#include <zstd_errors.h>

/* The most history that a compressed file may ask for: enough for `xz -9` and `zstd --long`. */
enum { WINDOW_LIMIT_LOG2 = 27 };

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
    if (status == Z_MEM_ERROR)
        return NO_MEMORY;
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
    return status == BZ_OK ? GOING : status == BZ_MEM_ERROR ? NO_MEMORY : CORRUPT;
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
    if (status == LZMA_MEMLIMIT_ERROR || status == LZMA_MEM_ERROR)
        return status == LZMA_MEM_ERROR ? NO_MEMORY : TOO_DEMANDING;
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
    if (ZSTD_getErrorCode(status) == ZSTD_error_dictionary_wrong)
        return NEEDS_DICTIONARY;
    if (ZSTD_isError(status))
        return ZSTD_getErrorCode(status) == ZSTD_error_memory_allocation ? NO_MEMORY : CORRUPT;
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

const struct codec gzip_codec = {"gzip",
                                 starts_gzip,
                                 open_gzip,
                                 step_gzip,
                                 close_gzip,
                                 take_whole_gzip,
                                 {(const uint8_t *)GZIP_MARK, sizeof GZIP_MARK - 1},
                                 false};
const struct codec bzip2_codec = {"bzip2", starts_bzip2, open_bzip2, step_bzip2,
                                  .close = close_bzip2};
const struct codec xz_codec = {"xz", starts_xz, open_xz, step_xz, .close = close_xz};
const struct codec zstd_codec = {"zstd",
                                 starts_zstd,
                                 open_zstd,
                                 step_zstd,
                                 close_zstd,
                                 take_whole_zstd,
                                 {(const uint8_t *)ZSTD_MARK, sizeof ZSTD_MARK - 1},
                                 true};
