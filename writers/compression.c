#include "writers/compression.h"

#include <stdlib.h>
#define ZLIB_CONST
#include <zlib.h>
#include <zstd.h>

#include "core/text.h"

struct compressor {
    struct sink sink;
    ZSTD_CCtx *zstd; /* or else */
    z_stream gzip;
    uint8_t room[128 * KIBIBYTE];
};

enum compression compression_for_path(const char *path)
{
    const char *dot = strrchr(path, '.');
    if (dot && text_same(dot, ".gz"))
        return COMPRESSION_GZIP;
    return dot && text_same(dot, ".zst") ? COMPRESSION_ZSTD : COMPRESSION_NONE;
}

struct compressor *compressor_create(enum compression compression, struct sink sink)
{
    enum { WITH_GZIP_HEADER = 16, MEMORY_LEVEL = 8, UNKNOWN_SYSTEM = 255 };
    /* zlib would name the system, and the bytes would depend on it. */
    static const gz_header header = {.os = UNKNOWN_SYSTEM};
    struct compressor *compressor = calloc(1, sizeof *compressor);
    if (!compressor)
        return NULL;
    compressor->sink = sink;
    if (compression == COMPRESSION_ZSTD
            ? (compressor->zstd = ZSTD_createCCtx()) &&
                  !ZSTD_isError(ZSTD_CCtx_setParameter(compressor->zstd, ZSTD_c_checksumFlag, 1))
            : deflateInit2(&compressor->gzip, Z_DEFAULT_COMPRESSION, Z_DEFLATED,
                           MAX_WBITS + WITH_GZIP_HEADER, MEMORY_LEVEL,
                           Z_DEFAULT_STRATEGY) == Z_OK &&
                  deflateSetHeader(&compressor->gzip, (gz_header *)&header) == Z_OK)
        return compressor;
    compressor_free(compressor);
    return NULL;
}

static bool pass_on(struct compressor *compressor, size_t length)
{
    return length == 0 ||
           compressor->sink.write(compressor->sink.context, compressor->room, length);
}

static bool run_gzip(struct compressor *compressor, struct bytes bytes, bool is_end)
{
    z_stream *gzip = &compressor->gzip;
    gzip->next_in = bytes.data;
    gzip->avail_in = (uInt)bytes.length;
    do {
        gzip->next_out = compressor->room;
        gzip->avail_out = sizeof compressor->room;
        if (deflate(gzip, is_end ? Z_FINISH : Z_NO_FLUSH) == Z_STREAM_ERROR ||
            !pass_on(compressor, sizeof compressor->room - gzip->avail_out))
            return false;
    } while (gzip->avail_out == 0);
    return true;
}

static bool run_zstd(struct compressor *compressor, struct bytes bytes, bool is_end)
{
    ZSTD_inBuffer input = {bytes.data, bytes.length, 0};
    for (size_t pending = 1; is_end ? pending > 0 : input.pos < input.size;) {
        ZSTD_outBuffer output = {compressor->room, sizeof compressor->room, 0};
        pending = ZSTD_compressStream2(compressor->zstd, &output, &input,
                                       is_end ? ZSTD_e_end : ZSTD_e_continue);
        if (ZSTD_isError(pending) || !pass_on(compressor, output.pos))
            return false;
    }
    return true;
}

bool compressor_write(struct compressor *compressor, struct bytes bytes)
{
    for (; bytes.length > 0; bytes = bytes_after(bytes, MEBIBYTE))
        if (!(compressor->zstd ? run_zstd : run_gzip)(compressor, bytes_first(bytes, MEBIBYTE),
                                                      false))
            return false;
    return true;
}

bool compressor_finish(struct compressor *compressor)
{
    return (compressor->zstd ? run_zstd : run_gzip)(compressor, (struct bytes){0}, true);
}

void compressor_free(struct compressor *compressor)
{
    if (!compressor)
        return;
    ZSTD_freeCCtx(compressor->zstd);
    deflateEnd(&compressor->gzip);
    free(compressor);
}
