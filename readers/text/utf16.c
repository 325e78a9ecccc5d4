/* UTF-16, as Excel and PowerShell save text, turned into UTF-8. */
#include <errno.h>
#include <iconv.h>

#include "readers/layers.h"

/* NULL for other data. Without a byte-order mark, it takes a start that is all ASCII. */
static const char *encoding_of(struct bytes head)
{
    enum { TRIAL_SIZE = 12 };
    if (BYTES_HAVE(head, 0, "\xFF\xFE"))
        return "UTF-16LE";
    if (BYTES_HAVE(head, 0, "\xFE\xFF"))
        return "UTF-16BE";
    if (head.length < TRIAL_SIZE)
        return NULL;
    bool is_big_endian = head.data[0] == 0;
    for (size_t i = 0; i < TRIAL_SIZE; i += 2)
        if (head.data[i + !is_big_endian] != 0 || head.data[i + is_big_endian] < '\t' ||
            head.data[i + is_big_endian] > '~')
            return NULL;
    return is_big_endian ? "UTF-16BE" : "UTF-16LE";
}

struct converter {
    struct stream *stream;
    iconv_t state;
};

static bool refill_from_utf16(void *context, struct buffer *window)
{
    struct converter *converter = context;
    struct bytes input = bytes_first(stream_peek(converter->stream, 4), REFILL_SIZE);
    size_t input_left = input.length, room_left = 2 * input.length;
    char *from = (char *)input.data, *to = buffer_room(window, room_left);
    if (!to || input.length == 0)
        return false;
    iconv(converter->state, &from, &input_left, &to, &room_left);
    window->length = (size_t)(to - window->data);
    if (input_left == input.length) {
        buffer_append_byte(window, '?');
        input_left -= MINIMUM(input_left, 2);
    }
    stream_consume(converter->stream, input.length - input_left);
    return true;
}

static void read_utf16(struct stream *stream)
{
    const char *encoding = encoding_of(stream_peek(stream, BID_SIZE));
    struct converter converter = {stream, iconv_open("UTF-8", encoding ? encoding : "UTF-16LE")};
    if ((intptr_t)converter.state == -1) {
        input_unreadable(stream->input,
                         "this system cannot convert UTF-16 (%s); save the file as UTF-8",
                         system_error(errno).text);
        return;
    }
    read_contents(stream, (struct contents){.refill = refill_from_utf16, .context = &converter});
    iconv_close(converter.state);
}

static enum bid bid_utf16(struct bytes head)
{
    return encoding_of(head) ? BID_SIGNATURE : BID_NONE;
}

const struct layer utf16_layer = {"utf-16", "UTF-16", LAYER_WRAPPER, bid_utf16, read_utf16, NULL};
