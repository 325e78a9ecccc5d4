/* tar: members, and then blocks of zeros. */
#include <archive.h>
#include <stdlib.h>

#include "readers/wrappers/archive_member.h"

enum { MAGIC_OFFSET = 257, BLOCK_SIZE = 512, END_SIZE = 2 * BLOCK_SIZE, USUAL_RECORD = 10240 };

/*
 * The sum of a header's bytes, with blanks in place of the sum. Some writers take them as signed.
 */
static bool has_right_checksum(struct bytes at)
{
    enum { OFFSET = 148, SIZE = 8 };
    if (at.length < BLOCK_SIZE || (at.data[OFFSET] != ' ' && at.data[OFFSET] != '0'))
        return false;
    char field[SIZE + 1] = "", *end;
    memcpy(field, at.data + OFFSET, SIZE);
    long stated = strtol(field, &end, 8), sum = 0, high_bytes = 0;
    if (stated < SIZE * (long)' ' || (*end && *end != ' '))
        return false;
    for (size_t i = 0; i < BLOCK_SIZE; i++) {
        uint8_t byte = i >= OFFSET && i < OFFSET + SIZE ? ' ' : at.data[i];
        sum += byte;
        high_bytes += byte >> 7;
    }
    return stated == sum || stated == sum - 256 * high_bytes;
}

/* Old headers and volume labels have no magic word. A damaged header may have nothing else. */
static bool starts_member(struct bytes at)
{
    return BYTES_HAVE(at, MAGIC_OFFSET, "ustar") || has_right_checksum(at);
}

static bool is_at_zeros(struct stream *stream)
{
    return BYTES_HAVE(stream_peek(stream, 1), 0, "\0");
}

/*
 * Whether the record has members and then an archive's end. The zeros before it were then damage.
 */
static bool holds_rest_of_archive(struct bytes record)
{
    size_t zeros = 0;
    while (zeros < record.length && record.data[record.length - 1 - zeros] == 0)
        zeros++;
    return zeros >= END_SIZE && find_start(record, 0, record.length, starts_member) < record.length;
}

/* Writers fill up their last record, and some do so with whatever their buffer held. */
static void skip_padding(struct stream *stream, uint64_t archive_start)
{
    size_t length = (USUAL_RECORD - (stream->offset - archive_start) % USUAL_RECORD) % USUAL_RECORD;
    struct bytes rest = bytes_first(stream_peek(stream, length), length);
    if (!holds_rest_of_archive(rest))
        stream_consume(stream, rest.length);
}

/*
 * Zeros end an archive, and fill its last record, which may have any size. Members that were wiped
 * up to a header look the same, so unless the size is the usual one, that gets a note.
 */
static void read_end(struct stream *stream, uint64_t archive_start)
{
    uint64_t offset = stream->offset;
    stream_skip_zeros(stream);
    uint64_t zeros = stream->offset - offset;
    if (zeros >= END_SIZE && zeros % BLOCK_SIZE == 0 &&
        has_right_checksum(stream_peek(stream, BLOCK_SIZE))) {
        if (zeros > END_SIZE && (stream->offset - archive_start) % USUAL_RECORD != 0)
            input_note(stream->input, NOTE_JOINED_ARCHIVES,
                       "zeros between two members were taken for the end of one tar archive before "
                       "another; if none were joined, members were wiped there");
        return;
    }
    if (zeros >= END_SIZE)
        skip_padding(stream, archive_start);
    if (stream_ends_at(stream, 0)) {
        stream_skip(stream, MOST_PADDING);
        if (zeros < BLOCK_SIZE)
            input_damage(stream, offset, 0,
                         "the tar archive lacks its end, so members may be missing; check its size "
                         "and " REMEDY_TRANSFER);
        return;
    }
    bool ends_record = zeros >= END_SIZE && (stream->offset - archive_start) % USUAL_RECORD == 0;
    if (ends_record && starts_member(stream_peek(stream, BLOCK_SIZE)))
        return;
    stream_seek_start(stream, starts_member, BLOCK_SIZE);
    input_damage(stream, offset, stream->offset - offset,
                 "a tar header is wiped, or other data follows the archive; " REMEDY_TRANSFER
                 ", or keep such data in a file of its own");
}

static void read_tar(struct stream *stream)
{
    stream->input->refusal = REFUSAL_EMPTY_ARCHIVE;
    uint64_t archive_start = stream->offset;
    while (!stream_at_end(stream) && !input_is_stopped(stream->input)) {
        if (!read_archive_member(stream, archive_read_support_format_tar, NULL)) {
            stream_seek_start(stream, starts_member, BLOCK_SIZE);
        } else if (stream_at_end(stream) || is_at_zeros(stream)) {
            read_end(stream, archive_start);
            archive_start = stream->offset;
        }
    }
}

static enum bid bid_tar(struct bytes head)
{
    return starts_member(head) ? BID_SIGNATURE : BID_NONE;
}

const struct layer tar_layer = {"tar", "tar", LAYER_WRAPPER, bid_tar, read_tar, NULL};
