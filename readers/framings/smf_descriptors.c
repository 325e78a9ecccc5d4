#include "readers/framings/smf_descriptors.h"

#define INVALID_SEGMENT ((struct segment){.kind = SEGMENT_INVALID})

static struct bytes data_of(struct segment segment, struct bytes at)
{
    return bytes_after(bytes_first(at, segment.size), segment.prefix);
}

static bool begins_record(struct segment segment)
{
    return segment.kind == SEGMENT_WHOLE || segment.kind == SEGMENT_FIRST;
}

/* A first segment can be too short for the header, which is then checked after joining. */
static bool is_stub(struct segment segment)
{
    return segment.kind == SEGMENT_FIRST && segment.size < segment.prefix + SMF_HEADER_SIZE;
}

static bool is_sound_start(struct segment segment, struct bytes at)
{
    return begins_record(segment) && smf_header_is_sound(data_of(segment, at));
}

/* `segment` if its contents suit its place. */
static struct segment checked(struct segment segment, struct bytes at, bool in_record)
{
    if ((segment.is_sure = is_sound_start(segment, at)))
        return segment;
    bool suits = begins_record(segment)
                     ? is_stub(segment) || smf_header_is_tolerable(data_of(segment, at))
                     : in_record;
    return suits ? segment : INVALID_SEGMENT;
}

static struct segment read_sdw(struct bytes at)
{
    if (at.length < RDW_SIZE || at.data[3] != 0 || at.data[2] > SEGMENT_MIDDLE ||
        load16(at.data) <= RDW_SIZE)
        return INVALID_SEGMENT;
    return (struct segment){.kind = at.data[2], .prefix = RDW_SIZE, .size = load16(at.data)};
}

static bool is_null_segment(struct bytes at)
{
    return BYTES_HAVE(at, 0, "\x80") && BYTES_HAVE(at, 2, "\0\0");
}

/* The size of the block, if a BDW is here. It looks like an RDW, but a segment follows at once. */
static uint32_t read_bdw(struct bytes at)
{
    if (at.length < 2 * (size_t)RDW_SIZE)
        return 0;
    bool is_extended = at.data[0] & 0x80;
    uint32_t size = is_extended ? load32(at.data) & 0x7FFFFFFF : load16(at.data);
    if ((!is_extended && load16(at.data + 2) != 0) || size < 2 * RDW_SIZE || size > 16 * MEBIBYTE)
        return 0;
    struct bytes inside = bytes_after(at, RDW_SIZE);
    struct segment first = checked(read_sdw(inside), inside, true);
    return is_null_segment(inside) ||
                   (first.kind != SEGMENT_INVALID && first.size <= size - RDW_SIZE)
               ? size
               : 0;
}

/* BDWs are known by their look and not by counting, so joined and damaged files need no care. */
static struct segment describe_rdw(struct bytes at, bool in_record)
{
    struct segment segment = read_sdw(at);
    if ((segment.is_sure = is_sound_start(segment, at)))
        return segment;
    uint32_t block = read_bdw(at);
    /* Blocks that were read as undefined records and then unpacked have an RDW as well. */
    bool wraps_block = segment.kind == SEGMENT_WHOLE &&
                       read_bdw(bytes_after(at, RDW_SIZE)) == segment.size - RDW_SIZE;
    if (block || wraps_block || BYTES_HAVE(at, 0, "\0\4\0\0"))
        return (struct segment){.kind = SEGMENT_FILLER, .size = RDW_SIZE, .block = block};
    segment = checked(segment, at, in_record);
    return segment.kind == SEGMENT_INVALID && is_null_segment(at)
               ? (struct segment){.kind = SEGMENT_NULL}
               : segment;
}

static bool starts_rdw_record(struct bytes at)
{
    struct segment segment = read_sdw(at);
    if (!is_stub(segment))
        return is_sound_start(segment, at);
    /* Put the header together from the stub and the start of the segment that continues it. */
    struct bytes stub = data_of(segment, at), rest = bytes_after(at, segment.size);
    rest = bytes_after(rest, read_bdw(rest) ? RDW_SIZE : 0);
    struct segment next = read_sdw(rest);
    struct bytes more = bytes_first(data_of(next, rest), SMF_HEADER_SIZE - stub.length);
    uint8_t header[SMF_HEADER_SIZE];
    memcpy(header, stub.data, stub.length);
    memcpy(header + stub.length, more.data, more.length);
    return !begins_record(next) &&
           smf_header_is_sound((struct bytes){header, stub.length + more.length});
}

#define SEGMENT_LAYER(form, name, title, describe, starts_record)                    \
    static const struct segment_framing form##_framing = {describe, starts_record};  \
    static enum bid bid_##form(struct bytes head)                                    \
    {                                                                                \
        return starts_record(head) ? BID_RECORDS : BID_NONE;                         \
    }                                                                                \
    static void read_##form(struct stream *stream)                                   \
    {                                                                                \
        read_segments(stream, &form##_framing);                                      \
    }                                                                                \
    static bool can_salvage_##form(struct bytes head)                                \
    {                                                                                \
        return has_segments(head, &form##_framing);                                  \
    }                                                                                \
    const struct layer smf_##form##_layer = {name,       title,       LAYER_RECORDS, \
                                             bid_##form, read_##form, can_salvage_##form}

SEGMENT_LAYER(rdw, "smf", "SMF", describe_rdw, starts_rdw_record);

/*
 * How segments fit the block or chunk at the start of `head`. Zeros may fill the rest of a block.
 */
static enum block_fit fit_of_segments(struct bytes head, size_t size)
{
    size_t at = RDW_SIZE;
    for (struct segment segment; at < size && (segment = read_sdw(bytes_after(head, at))).size;) {
        if (!is_null_segment(bytes_after(head, at))) {
            at += segment.size;
            continue;
        }
        for (at += RDW_SIZE; at < size && BYTES_HAVE(head, at, "\0");)
            at++;
        if (at < MINIMUM(size, head.length))
            return BLOCK_ABSENT;
    }
    if (at > size)
        return BLOCK_ABSENT;
    return at == size ? BLOCK_FULL : BLOCK_BEGUN;
}

/* The size that a BDW or a chunk's RDW states; 0 if none is here, or not all its data. */
static size_t stated_size(struct bytes at)
{
    size_t size = BYTES_HAVE(at, 2, "\0\0") ? load16(at.data) : 0;
    return size > RDW_SIZE && size <= at.length ? size : 0;
}

/*
 * A chunk may end with a segment, or among zeros, by chance. The chunks after it then do not. A
 * damaged block is not filled either, but it has seldom kept its length.
 */
static bool are_later_blocks_chunks(struct bytes head)
{
    enum { MOST_ASKED = 8 };
    size_t blocks = 0, chunks = 0;
    for (size_t size; blocks + chunks < MOST_ASKED && (size = stated_size(head)) > 0;
         head = bytes_after(head, size)) {
        if (fit_of_segments(head, size) == BLOCK_FULL)
            blocks++;
        else if (size == head.length || stated_size(bytes_after(head, size)) > 0)
            chunks++;
    }
    return chunks > 0 && chunks >= blocks;
}

/* Segments fill a block exactly; they do not fill a chunk that was cut from an RDW file. */
enum block_fit smf_first_block_fit(struct bytes head)
{
    uint32_t size = read_bdw(head);
    if (!size || !starts_rdw_record(bytes_after(head, RDW_SIZE)) || are_later_blocks_chunks(head))
        return BLOCK_ABSENT;
    return fit_of_segments(head, size);
}

static enum bid bid_blocks(struct bytes head)
{
    return smf_first_block_fit(head) == BLOCK_ABSENT ? BID_NONE : BID_RECORDS;
}

const struct layer smf_blocks_layer = {"smf-blocks", "SMF in blocks", LAYER_RECORDS,
                                       bid_blocks,   read_rdw,        NULL};

/* Zowe, z/OSMF and Co:Z give a four-byte length that does not count itself. */
static struct segment describe_length(struct bytes at, bool in_record)
{
    if (at.length < 4 || at.data[0] != 0)
        return INVALID_SEGMENT;
    return checked(
        (struct segment){.kind = SEGMENT_WHOLE, .prefix = 4, .size = 4 + load32(at.data)}, at,
        in_record);
}

static bool starts_length_record(struct bytes at)
{
    struct segment segment = describe_length(at, false);
    /* A short RDW, read as one number, is a multiple of 65,536. */
    return segment.is_sure && segment.size <= LONGEST_RECORD && load16(at.data + 2) != 0;
}

SEGMENT_LAYER(lengths, "smf-lengths", "SMF with 4-byte lengths", describe_length,
              starts_length_record);

/* FTP block mode gives a flag byte and a count. Data that it flags as suspect counts as damage. */
static struct segment describe_ftp_block(struct bytes at, bool in_record)
{
    enum { PREFIX = 3, ENDS_RECORD = 0x80, ENDS_FILE = 0x40, RESTART_MARKER = 0x10 };
    if (at.length < PREFIX || at.data[0] & ~(ENDS_RECORD | ENDS_FILE | RESTART_MARKER))
        return INVALID_SEGMENT;
    struct segment segment = {
        .kind = SEGMENT_FILLER, .prefix = PREFIX, .size = PREFIX + (uint32_t)load16(at.data + 1)};
    bool ends = at.data[0] & (ENDS_RECORD | ENDS_FILE);
    if (at.data[0] & RESTART_MARKER)
        return segment.size <= UINT8_MAX ? segment : INVALID_SEGMENT;
    if (segment.size == PREFIX && !(in_record && ends))
        return ends ? segment : INVALID_SEGMENT;
    if (in_record)
        segment.kind = ends ? SEGMENT_LAST : SEGMENT_MIDDLE;
    else
        segment.kind = ends ? SEGMENT_WHOLE : SEGMENT_FIRST;
    return checked(segment, at, in_record);
}

static bool starts_ftp_record(struct bytes at)
{
    return describe_ftp_block(at, false).is_sure;
}

SEGMENT_LAYER(ftp_block, "smf-ftp-block", "SMF in FTP block mode", describe_ftp_block,
              starts_ftp_record);

const struct layer *smf_layer_of_lengths(struct bytes head, size_t records)
{
    /* The end of an earlier record can pass for a BDW, but hardly for one that its records fill. */
    uint32_t block = starts_rdw_record(head) ? 0 : read_bdw(head);
    bool has_bdw = block > 0 && block <= head.length && fit_of_segments(head, block) == BLOCK_FULL;
    if (segments_hold(bytes_after(head, has_bdw ? RDW_SIZE : 0), &rdw_framing, records))
        return has_bdw ? &smf_blocks_layer : &smf_rdw_layer;
    if (segments_hold(head, &lengths_framing, records))
        return &smf_lengths_layer;
    return segments_hold(head, &ftp_block_framing, records) ? &smf_ftp_block_layer : NULL;
}
