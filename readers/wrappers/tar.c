/* tar: members, and then blocks of zeros. */
#include <archive.h>

#include "readers/wrappers/archive_member.h"

enum { MAGIC_OFFSET = 257, BLOCK_SIZE = 512, END_SIZE = 2 * BLOCK_SIZE, USUAL_RECORD = 10240 };

static bool starts_member(struct bytes at)
{
    return BYTES_HAVE(at, MAGIC_OFFSET, "ustar");
}

static bool is_at_zeros(struct stream *stream)
{
    return BYTES_HAVE(stream_peek(stream, 1), 0, "\0");
}

/*
 * Zeros end an archive. A header that was wiped looks the same, so another archive may follow only
 * if there are as many as writers put.
 */
static void read_end(struct stream *stream, uint64_t archive_start)
{
    uint64_t offset = stream->offset;
    stream_skip_zeros(stream);
    uint64_t zeros = stream->offset - offset;
    if (stream_at_end(stream)) {
        if (zeros < BLOCK_SIZE)
            input_damage(stream, offset, 0,
                         "the tar archive lacks its end, so members may be missing; check its size "
                         "and " REMEDY_TRANSFER);
        return;
    }
    bool is_padding = zeros == END_SIZE ||
                      (zeros > END_SIZE && (stream->offset - archive_start) % USUAL_RECORD == 0);
    if (is_padding && starts_member(stream_peek(stream, BLOCK_SIZE)))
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
