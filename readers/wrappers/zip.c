/* zip, from front to back: members, a directory that must list just those, and an end record. */
#include <archive.h>

#include "core/map.h"
#include "core/text.h"
#include "readers/wrappers/archive_member.h"
#include "readers/wrappers/zip_streamed.h"

enum { SIGNATURE_SIZE = 4, MEMBER_SIZE = 30, ENTRY_SIZE = 46 };
enum { MEMBER_FLAGS = 6, MEMBER_METHOD = 8, MEMBER_PACKED_SIZE = 18 };
enum { IS_ENCRYPTED = 0x01, SIZES_FOLLOW = 0x08 };
enum {
    STORED = 0,
    DEFLATE = 8,
    DEFLATE64 = 9,
    BZIP2 = 12,
    LZMA = 14,
    ZSTD = 93,
    XZ = 95,
    PPMD = 98
};

enum part_role { PART_MEMBER, PART_ENTRY, PART_OTHER, PART_END };

/* A part has a fixed size, plus those that stand in a run of its fields. The first is a name's. */
static const struct part_kind {
    const char *signature;
    enum part_role role;
    size_t size, sizes_offset, size_count, size_width;
} part_kinds[] = {
    {"PK\x03\x04", PART_MEMBER, MEMBER_SIZE, 26, 2, 2},
    {"PK\x01\x02", PART_ENTRY, ENTRY_SIZE, 28, 3, 2},
    {"PK\x05\x05", PART_OTHER, 6, 4, 1, 2},  /* the directory's signature */
    {"PK\x06\x06", PART_OTHER, 12, 4, 1, 2}, /* the end record of Zip64 */
    {"PK\x06\x07", PART_OTHER, 20, 0, 0, 0}, /* where to find that */
    {"PK\x05\x06", PART_END, 22, 20, 1, 2},
};

struct part {
    const struct part_kind *kind; /* NULL if none is here, or it is cut off */
    struct bytes bytes, name;
};

/* How many more members of one name were met than listed. */
struct balance {
    uint64_t name_hash, unlisted;
};

struct zip {
    struct stream *stream;
    struct map balances;
    uint64_t unlisted;
    bool lacks_start, has_ended;
    struct buffer name;
};

static const struct part_kind *kind_at(struct bytes at)
{
    for (size_t i = 0; at.length > 0 && at.data[0] == 'P' && i < LENGTH_OF(part_kinds); i++)
        if (bytes_match(at, 0, part_kinds[i].signature, SIGNATURE_SIZE))
            return &part_kinds[i];
    return NULL;
}

static bool starts_part(struct bytes at)
{
    return kind_at(at) != NULL;
}

static struct part peek_part(struct stream *stream)
{
    struct bytes at = stream_peek(stream, ENTRY_SIZE);
    const struct part_kind *kind = kind_at(at);
    if (!kind || at.length < kind->size)
        return (struct part){0};
    size_t size = kind->size, name_length = load_little_endian(at.data + kind->sizes_offset, 2);
    for (size_t i = 0; i < kind->size_count; i++)
        size += load_little_endian(at.data + kind->sizes_offset + i * kind->size_width,
                                   kind->size_width);
    at = bytes_first(stream_peek(stream, size), size);
    return (struct part){at.length == size ? kind : NULL, at,
                         bytes_first(bytes_after(at, kind->size), name_length)};
}

/* Keeps the name too. Some writers turn the slashes in just one of its two places. */
static struct balance *balance_of(struct zip *zip, struct bytes name)
{
    zip->name.length = 0;
    for (size_t i = 0; i < name.length; i++)
        buffer_append_byte(&zip->name, (char)(name.data[i] == '\\' ? '/' : name.data[i]));
    uint64_t hash = hash_bytes(buffer_text(&zip->name), zip->name.length);
    struct balance *balance = zip->name.failed ? NULL : map_obtain(&zip->balances, &hash);
    input_stop_unless(balance != NULL, zip->stream->input);
    return balance;
}

static const char *obstacle_of(uint64_t flags, uint64_t method, uint64_t packed_size)
{
    static const uint8_t readable[] = {STORED, DEFLATE, BZIP2, LZMA, ZSTD, XZ, PPMD};
    if (flags & IS_ENCRYPTED)
        return "it is encrypted; unzip it first, with its password";
    if (method == DEFLATE64)
        return "it is packed with Deflate64, as Windows packs large files; unzip it first";
    if (method > UINT8_MAX || !memchr(readable, (int)method, sizeof readable))
        return "it is packed by a method that zpcie does not know; unzip it first";
    if (flags & SIZES_FOLLOW && packed_size % UINT32_MAX == 0 && method != STORED &&
        method != DEFLATE)
        return "it was zipped into a pipe with bzip2, LZMA or the like, which zpcie can unpack "
               "only when the zip was written to a file; unzip it first";
    return NULL;
}

/* False if its end is not known, so that the next part has to be searched for. */
static bool read_member(struct zip *zip, struct part header)
{
    struct stream *stream = zip->stream;
    uint64_t flags = load_little_endian(header.bytes.data + MEMBER_FLAGS, 2),
             method = load_little_endian(header.bytes.data + MEMBER_METHOD, 2),
             packed_size = load_little_endian(header.bytes.data + MEMBER_PACKED_SIZE, 4);
    struct balance *balance = balance_of(zip, header.name);
    if (!balance)
        return false;
    balance->unlisted++;
    zip->unlisted++;
    const char *name = zip->name.data, *obstacle = obstacle_of(flags, method, packed_size);
    bool is_folder = zip->name.length > 0 && name[zip->name.length - 1] == '/';
    if (!obstacle && (method != DEFLATE || !(flags & SIZES_FOLLOW)))
        return read_archive_member(stream, archive_read_support_format_zip_streamable, name);
    stream_consume(stream, header.bytes.length);
    if (!obstacle)
        return read_streamed_member(stream, name, is_folder);
    if (!is_folder)
        refuse_member(stream, name, obstacle);
    stream_skip(stream, packed_size < UINT32_MAX ? packed_size : 0);
    return false;
}

static void check_entry(struct zip *zip, struct part entry)
{
    struct balance *balance = balance_of(zip, entry.name);
    if (balance && balance->unlisted > 0) {
        balance->unlisted--;
        zip->unlisted--;
    } else if (balance) {
        input_damage(zip->stream, zip->stream->offset, 0,
                     "the zip directory lists %s, which was not found; %s", zip->name.data,
                     zip->lacks_start ? REMEDY_VOLUME : REMEDY_TRANSFER);
    }
}

/* What a writer puts first when it may have to split the archive. */
static size_t marker_size(struct bytes at)
{
    bool has_marker = BYTES_HAVE(at, 0, "PK\x07\x08") || BYTES_HAVE(at, 0, "PK00");
    return has_marker && BYTES_HAVE(at, SIGNATURE_SIZE, "PK\x03\x04") ? SIGNATURE_SIZE : 0;
}

static void skip_marker(struct stream *stream)
{
    stream_consume(stream, marker_size(stream_peek(stream, 2 * (size_t)SIGNATURE_SIZE)));
}

static void skip_stray_bytes(struct zip *zip)
{
    struct stream *stream = zip->stream;
    uint64_t offset = stream->offset;
    stream_consume(stream, 1);
    stream_seek_start(stream, starts_part, SIGNATURE_SIZE);
    zip->lacks_start |= offset == 0;
    if (zip->has_ended)
        input_damage(stream, offset, stream->offset - offset,
                     "other data follows the zip archive; keep it in a file of its own");
    else
        input_damage(stream, offset, stream->offset - offset,
                     "no zip header is here, or it is cut off; %s",
                     offset == 0 || stream_at_end(stream) ? REMEDY_VOLUME : REMEDY_TRANSFER);
}

static void read_part(struct zip *zip)
{
    struct stream *stream = zip->stream;
    struct part part = peek_part(stream);
    if (!part.kind) {
        skip_stray_bytes(zip);
        return;
    }
    zip->has_ended = part.kind->role == PART_END;
    if (part.kind->role == PART_MEMBER) {
        if (!read_member(zip, part))
            stream_seek_start(stream, starts_part, SIGNATURE_SIZE);
        return;
    }
    if (part.kind->role == PART_ENTRY)
        check_entry(zip, part);
    stream_consume(stream, part.bytes.length);
    /* Padding, or another archive, may follow. */
    if (zip->has_ended) {
        stream_skip_zeros(stream);
        skip_marker(stream);
    }
}

static bool is_office_document(struct stream *stream)
{
    static const char *const first_members[] = {"[Content_Types].xml", "_rels/", "docProps/", "xl/",
                                                "mimetype"};
    struct bytes name = peek_part(stream).name;
    for (size_t i = 0; i < LENGTH_OF(first_members); i++)
        if (bytes_match(name, 0, first_members[i], strlen(first_members[i])))
            return true;
    return false;
}

static void read_zip(struct stream *stream)
{
    struct input *input = stream->input;
    skip_marker(stream);
    if (!input->reading->forced_layer && is_office_document(stream)) {
        input->refusal = "this is a workbook or another office document; if it holds the rows of "
                         "`zpcie convert`, save them as CSV";
        return;
    }
    input->refusal = REFUSAL_EMPTY_ARCHIVE;
    struct zip zip = {.stream = stream, .balances = MAP_OF(uint64_t, struct balance)};
    while (!stream_at_end(stream) && !input_is_stopped(input))
        read_part(&zip);
    if (!zip.has_ended && !input->damaged)
        input_damage(stream, stream->offset, 0,
                     "the zip archive lacks its end, so members may be missing; " REMEDY_VOLUME);
    else if (zip.has_ended && zip.unlisted > 0)
        input_damage(
            stream, stream->offset, 0,
            "the zip directory does not list %llu member%s that it holds; " REMEDY_TRANSFER,
            (unsigned long long)zip.unlisted, plural(zip.unlisted));
    map_clear(&zip.balances, NULL);
    buffer_free(&zip.name);
}

static enum bid bid_zip(struct bytes head)
{
    const struct part_kind *kind = kind_at(bytes_after(head, marker_size(head)));
    return kind && (kind->role == PART_MEMBER || kind->role == PART_END) ? BID_SIGNATURE : BID_NONE;
}

/* Half of the first signature is left, or the end is in sight. */
static bool can_salvage(struct bytes head)
{
    enum { END_SIZE = 22 };
    size_t end = head.length - MINIMUM(head.length, END_SIZE);
    return BYTES_HAVE(head, 0, "PK") || BYTES_HAVE(head, 2, "\x03\x04\x14\0") ||
           BYTES_HAVE(head, end, "PK\x05\x06");
}

const struct layer zip_layer = {"zip", "zip", LAYER_WRAPPER, bid_zip, read_zip, can_salvage};
