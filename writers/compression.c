#include "writers/compression.h"

#include <libdeflate.h>
#include <zstd.h>

#include "core/text.h"

/* Small enough for the reader to unpack a member in one step; larger ones would save under 1%. */
#define MEMBER_SIZE MEBIBYTE

/* On rows, zstd's lowest level gives smaller files than its usual one. gzip's is a tenth larger
 * than `gzip -6`, in under a third of the time. */
enum { ZSTD_LEVEL = 1, GZIP_LEVEL = 3 };

enum compression compression_for_path(const char *path)
{
    const char *dot = strrchr(path, '.');
    if (dot && text_same(dot, ".gz"))
        return COMPRESSION_GZIP;
    return dot && text_same(dot, ".zst") ? COMPRESSION_ZSTD : COMPRESSION_NONE;
}

/* Each of these returns the size of the member, or 0 if memory has run out. */
static size_t add_gzip(struct compressor *compressor, struct bytes text)
{
    if (!compressor->state && !(compressor->state = libdeflate_alloc_compressor(GZIP_LEVEL)))
        return 0;
    size_t most = libdeflate_gzip_compress_bound(compressor->state, text.length);
    char *room = buffer_room(&compressor->members, most);
    return room ? libdeflate_gzip_compress(compressor->state, text.data, text.length, room, most)
                : 0;
}

static size_t add_zstd(struct compressor *compressor, struct bytes text)
{
    if (!compressor->state && !(compressor->state = ZSTD_createCCtx()))
        return 0;
    ZSTD_CCtx_setParameter(compressor->state, ZSTD_c_compressionLevel, ZSTD_LEVEL);
    ZSTD_CCtx_setParameter(compressor->state, ZSTD_c_checksumFlag, 1);
    size_t most = ZSTD_compressBound(text.length);
    char *room = buffer_room(&compressor->members, most);
    size_t size = room ? ZSTD_compress2(compressor->state, room, most, text.data, text.length) : 0;
    return ZSTD_isError(size) ? 0 : size;
}

/* A member ends with a line, or the loss of the next could join two halves into a false row. */
static struct bytes first_member(struct bytes text)
{
    struct bytes most = bytes_first(text, MEMBER_SIZE), lines = bytes_whole_lines(most);
    return text.length > MEMBER_SIZE && lines.length > 0 ? lines : most;
}

void compressor_add(struct compressor *compressor, struct bytes text)
{
    do {
        struct bytes member = first_member(text);
        size_t size =
            (compressor->compression == COMPRESSION_GZIP ? add_gzip : add_zstd)(compressor, member);
        compressor->members.length += size;
        compressor->members.failed |= size == 0;
        text = bytes_after(text, member.length);
    } while (text.length > 0);
}

void compressor_free(struct compressor *compressor)
{
    if (compressor->compression == COMPRESSION_GZIP)
        libdeflate_free_compressor(compressor->state);
    else
        ZSTD_freeCCtx(compressor->state);
    buffer_free(&compressor->members);
}
