/* CMS COPYFILE PACK: literal fields and runs of one byte. */
#include "readers/wrappers/data_set.h"

enum {
    HEADER_SIZE = 8,
    FORMAT_FIXED = 0xC6,
    FORMAT_VARIABLE = 0xE5,
    END_OF_FILE = 0xFF,
    LITERAL = 0x80,
    /* With all these bits on, the low three are flags and the count follows. */
    LONG_FORM = 0x78,
    ENDS_RECORD = 0x04,
    OWN_FILL = 0x02,
    WIDE_COUNT = 0x01,
    LONGEST_FIELD = 4 + 0x10000,
};

struct pack {
    uint8_t fill;
    uint32_t record_length;
    uint64_t unpacked;
};

static enum unpacking step_pack(void *context, struct data_set *data_set)
{
    struct pack *pack = context;
    struct bytes field = stream_peek(data_set->packed, LONGEST_FIELD);
    if (field.length == 0)
        return UNPACKING_CUT_OFF;
    uint8_t control = field.data[0];
    if (control == END_OF_FILE)
        return data_set->is_variable || pack->unpacked % pack->record_length == 0
                   ? UNPACKING_ENDED
                   : UNPACKING_CORRUPT;

    bool is_long = (control & LONG_FORM) == LONG_FORM;
    uint8_t flags = is_long ? control : 0;
    size_t size = 1U + is_long + !!(flags & WIDE_COUNT) + !!(flags & OWN_FILL);
    if (flags & LITERAL && flags & OWN_FILL)
        return UNPACKING_CORRUPT;
    if (field.length < size)
        return UNPACKING_CUT_OFF;
    size_t count = 1U + (control & ~(unsigned)LITERAL);
    if (is_long)
        count = 1U + (flags & WIDE_COUNT ? load16(field.data + 1) : field.data[1]);

    struct bytes literal = bytes_first(bytes_after(field, size), control & LITERAL ? count : 0);
    if (control & LITERAL)
        buffer_append(data_set_output(data_set), literal.data, literal.length);
    else
        buffer_repeat(data_set_output(data_set),
                      (char)(flags & OWN_FILL ? field.data[size - 1] : pack->fill), count);
    stream_consume(data_set->packed, size + literal.length);
    if (control & LITERAL && literal.length < count)
        return UNPACKING_CUT_OFF;
    pack->unpacked += count;
    if (flags & ENDS_RECORD)
        data_set_end_record(data_set);
    return UNPACKING_GOES_ON;
}

static enum bid bid_pack(struct bytes head)
{
    if (head.length < HEADER_SIZE || load16(head.data) != 1 || load32(head.data + 4) == 0)
        return BID_NONE;
    bool is_fixed = head.data[3] == FORMAT_FIXED && load32(head.data + 4) <= LONGEST_RECORD;
    return is_fixed || head.data[3] == FORMAT_VARIABLE ? BID_SIGNATURE : BID_NONE;
}

static void read_pack(struct stream *stream)
{
    struct bytes header = stream_peek(stream, HEADER_SIZE);
    if (bid_pack(header) == BID_NONE)
        return;
    struct pack pack = {.fill = header.data[2], .record_length = load32(header.data + 4)};
    struct data_set data_set = {.packed = stream,
                                .wrapper = "COPYFILE PACK",
                                .is_variable = header.data[3] == FORMAT_VARIABLE,
                                .step = step_pack,
                                .context = &pack};
    stream_consume(stream, HEADER_SIZE);
    data_set_read(&data_set, NULL);
}

const struct layer pack_layer = {"copyfile-pack", "COPYFILE PACK", LAYER_MAINFRAME_WRAPPER,
                                 bid_pack,        read_pack,       NULL};
