/* UTF-16, as Excel and PowerShell save text, turned into UTF-8. A static program has no iconv. */
#include "core/text.h"
#include "readers/layers.h"

enum byte_order { NOT_UTF16, LOW_FIRST, HIGH_FIRST };

/* Without a byte-order mark, it takes a start that is all ASCII. */
static enum byte_order order_of(struct bytes head)
{
    enum { TRIAL_SIZE = 12 };
    if (BYTES_HAVE(head, 0, "\xFF\xFE"))
        return LOW_FIRST;
    if (BYTES_HAVE(head, 0, "\xFE\xFF"))
        return HIGH_FIRST;
    if (head.length < TRIAL_SIZE)
        return NOT_UTF16;
    bool is_big_endian = head.data[0] == 0;
    for (size_t i = 0; i < TRIAL_SIZE; i += 2)
        if (head.data[i + !is_big_endian] != 0 || head.data[i + is_big_endian] < '\t' ||
            head.data[i + is_big_endian] > '~')
            return NOT_UTF16;
    return is_big_endian ? HIGH_FIRST : LOW_FIRST;
}

struct converter {
    struct stream *stream;
    enum byte_order order;
};

static uint32_t unit_at(const struct converter *converter, struct bytes at, size_t offset)
{
    if (at.length < offset + 2)
        return '?';
    return converter->order == HIGH_FIRST ? load16(at.data + offset)
                                          : (uint32_t)load_little_endian(at.data + offset, 2);
}

static bool refill_from_utf16(void *context, struct buffer *window)
{
    enum { HIGH_HALF = 0xD800, LOW_HALF = 0xDC00, HALF_SIZE = 0x400, PAST_ONE_UNIT = 0x10000 };
    const struct converter *converter = context;
    struct bytes at = stream_peek(converter->stream, 4);
    for (size_t goal = window->length + REFILL_SIZE;
         at.length > 0 && window->length < goal && !window->failed;
         at = stream_peek(converter->stream, 4)) {
        uint32_t first = unit_at(converter, at, 0), second = unit_at(converter, at, 2);
        bool is_pair = first - HIGH_HALF < HALF_SIZE && second - LOW_HALF < HALF_SIZE;
        if (is_pair)
            first = PAST_ONE_UNIT + (first - HIGH_HALF) * HALF_SIZE + second - LOW_HALF;
        text_append_character(window, first - HIGH_HALF < 2 * HALF_SIZE ? '?' : first);
        stream_consume(converter->stream, MINIMUM(at.length, is_pair ? 4 : 2));
    }
    return at.length > 0 && !window->failed;
}

/* No text has the lowest control characters. */
static bool is_binary(const struct converter *converter, struct bytes head)
{
    for (size_t at = 0; at < head.length; at += 2)
        if (unit_at(converter, head, at) < '\t')
            return true;
    return false;
}

/* Further on, such characters may be damage to a table, so its layers are asked first. */
static void read_utf16(struct stream *stream)
{
    enum { VERY_START = 64 };
    struct bytes head = bytes_first(stream_peek(stream, BID_SIZE), 4 * KIBIBYTE);
    struct converter converter = {stream, order_of(head)};
    bool may_be_binary = is_binary(&converter, head);
    if (!is_binary(&converter, bytes_first(head, VERY_START)))
        read_contents(stream,
                      (struct contents){.refill = refill_from_utf16, .context = &converter});
    if (may_be_binary && stream->input->state == INPUT_UNRECOGNISED)
        input_unreadable(
            stream->input,
            "this is binary data that was written as UTF-16 text, as PowerShell's > and | do, "
            "which cannot be undone; fetch it again, and let the program write the file itself");
}

static enum bid bid_utf16(struct bytes head)
{
    return order_of(head) != NOT_UTF16 ? BID_SIGNATURE : BID_NONE;
}

const struct layer utf16_layer = {"utf-16", "UTF-16", LAYER_WRAPPER, bid_utf16, read_utf16, NULL};
