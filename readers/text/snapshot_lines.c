/* Finding the lines that zpcie-collect wrote. */
#include "core/text.h"
#include "readers/layouts/snapshot.h"
#include "readers/text/delimited.h"

#define MARK_SIZE (sizeof SNAPSHOT_MARK - 1)

static bool starts_line(struct bytes at)
{
    return at.data[0] == SNAPSHOT_MARK[0] && BYTES_HAVE(at, 0, SNAPSHOT_MARK);
}

/*
 * A crash may leave zeros. A line that was cut may have the next file's first line right behind it.
 */
static bool ends_line(struct bytes at)
{
    return at.data[0] == '\n' || at.data[0] == '\0' || at.data[0] == '\r' || starts_line(at);
}

static void read_line(struct stream *stream)
{
    uint64_t offset = stream->offset;
    struct bytes ahead = stream_peek(stream, LONGEST_SNAPSHOT + MARK_SIZE);
    struct bytes line = bytes_first(ahead, find_start(ahead, 1, LONGEST_SNAPSHOT, ends_line));
    while (line.length > 0 &&
           (line.data[line.length - 1] == ' ' || line.data[line.length - 1] == '\t'))
        line.length--;
    bool is_whole = snapshot_is_whole(line);
    if (is_whole && BYTES_HAVE(line, MARK_SIZE, "1 ")) {
        input_deliver(stream, SNAPSHOT_KIND, line, offset);
        stream_consume(stream, line.length);
        return;
    }
    stream_consume(stream, 1);
    stream_seek_start(stream, starts_line, MARK_SIZE);
    input_damage(stream, offset, stream->offset - offset, "%s",
                 is_whole ? "this line is of a later version of zpcie-collect; use a newer zpcie"
                          : "this is no whole line of zpcie-collect, as when a disk fills or a "
                            "file is cut; the lines around it are used");
}

static void read_snapshots(struct stream *stream)
{
    while (!stream_at_end(stream) && !input_is_stopped(stream->input)) {
        struct bytes ahead = stream_peek(stream, sizeof UTF8_BYTE_ORDER_MARK);
        if (BYTES_HAVE(ahead, 0, UTF8_BYTE_ORDER_MARK))
            stream_consume(stream, sizeof UTF8_BYTE_ORDER_MARK - 1);
        else if (ahead.data[0] && strchr(" \t\r\n\x1A", ahead.data[0]))
            stream_consume(stream, 1);
        else
            read_line(stream);
    }
}

/* The first line may be cut. Prose that mentions the mark has no version and time behind it. */
static enum bid bid_snapshots(struct bytes head)
{
    size_t at = find_start(head, 0, 2 * KIBIBYTE, starts_line);
    struct bytes rest = bytes_after(head, at + MARK_SIZE);
    bool is_line = rest.length > 0 && at < 2 * KIBIBYTE && is_digit(rest.data[0]) &&
                   bytes_contain(bytes_first(rest, 16), " time=");
    return is_line && !memchr(head.data, 0, at) ? BID_WEAK : BID_NONE;
}

const struct layer snapshot_layer = {"linux",       "Linux snapshots", LAYER_RECORDS,
                                     bid_snapshots, read_snapshots,    NULL};
