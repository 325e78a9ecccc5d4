#include "writers/compression.h"

#include <libdeflate.h>
#include <zstd.h>

#include "core/member_mark.h"
#include "core/text.h"

/* Small enough for the reader to unpack a member in one step; larger ones would save under 1%. */
#define MEMBER_SIZE MEBIBYTE

/*
 * On rows, zstd's lowest level gives smaller files than its usual one. gzip's is a tenth larger
 * than `gzip -6`, in under a third of the time.
 */
enum { ZSTD_LEVEL = 1, GZIP_LEVEL = 3 };

enum compression compression_for_path(const char *path)
{
    const char *dot = strrchr(path, '.');
    if (dot && text_same(dot, ".gz"))
        return COMPRESSION_GZIP;
    return dot && text_same(dot, ".zst") ? COMPRESSION_ZSTD : COMPRESSION_NONE;
}

static void add_mark(struct compressor *compressor, bool is_last)
{
    struct buffer *members = &compressor->members;
    if (compressor->compression == COMPRESSION_GZIP)
        buffer_append(members, GZIP_MARK, sizeof GZIP_MARK - 1);
    else
        buffer_append(members, ZSTD_MARK, sizeof ZSTD_MARK - 1);
    members->failed |= !ARRAY_PUSH(compressor->marks, members->length);
    buffer_repeat(members, (char)is_last, MARK_VALUE_SIZE);
}

/*
 * Each of these returns the size of the member, or 0 if memory has run out. gzip's mark is its
 * header.
 */
static size_t add_gzip(struct compressor *compressor, struct bytes text)
{
    enum { PLAIN_HEADER_SIZE = 10 };
    if (!compressor->state && !(compressor->state = libdeflate_alloc_compressor(GZIP_LEVEL)))
        return 0;
    size_t most = libdeflate_gzip_compress_bound(compressor->state, text.length);
    char *room = buffer_room(&compressor->members, most);
    size_t size =
        room ? libdeflate_gzip_compress(compressor->state, text.data, text.length, room, most) : 0;
    if (size == 0)
        return 0;
    memmove(room, room + PLAIN_HEADER_SIZE, size - PLAIN_HEADER_SIZE);
    return size - PLAIN_HEADER_SIZE;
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

static void add_member(struct compressor *compressor, struct bytes text)
{
    size_t size =
        (compressor->compression == COMPRESSION_GZIP ? add_gzip : add_zstd)(compressor, text);
    compressor->members.length += size;
    compressor->members.failed |= size == 0;
}

void compressor_add(struct compressor *compressor, struct bytes text)
{
    while (text.length > 0) {
        struct bytes member = first_member(text);
        add_mark(compressor, false);
        add_member(compressor, member);
        text = bytes_after(text, member.length);
    }
}

/*
 * Programs tell a zstd file by the magic number of a frame, so an empty one precedes the first
 * mark.
 */
void compressor_begin_file(struct compressor *compressor)
{
    if (compressor->compression == COMPRESSION_ZSTD)
        add_member(compressor, text_bytes(""));
}

void compressor_end_file(struct compressor *compressor)
{
    add_mark(compressor, true);
    if (compressor->compression == COMPRESSION_GZIP)
        add_member(compressor, text_bytes(""));
}

void compressor_number(struct compressor *compressor, uint32_t *next)
{
    for (size_t i = 0; !compressor->members.failed && i < compressor->marks.count; i++) {
        uint8_t *value = (uint8_t *)compressor->members.data + compressor->marks.items[i];
        member_mark_store(value, (struct member_mark){(*next)++, member_mark_load(value).is_last});
    }
    compressor->marks.count = 0;
}

void compressor_free(struct compressor *compressor)
{
    if (compressor->compression == COMPRESSION_GZIP)
        libdeflate_free_compressor(compressor->state);
    else
        ZSTD_freeCCtx(compressor->state);
    buffer_free(&compressor->members);
    free(compressor->marks.items);
}
