/* TSO TRANSMIT and CMS SENDFILE, whose format is called NETDATA. */
#include <stdio.h>

#include "core/ebcdic.h"
#include "readers/refusals.h"
#include "readers/wrappers/data_set.h"

enum {
    SEGMENT_PREFIX = 2,
    STARTS_RECORD = 0x80,
    ENDS_RECORD = 0x40,
    CONTROL = 0x20,
    RECORD_NUMBER = 0x10,
    NAME_WIDTH = 6,
    INMTERM = 0x0028,
    INMRECFM = 0x0049,
    INMUTILN = 0x1028,
    RECFM_VARIABLE = 0x4000,
    MOST_FILES = 256,
    /* So many segments in good order do not occur by chance. */
    CONVINCING_SEGMENTS = 8,
};

/* What the INMR02 records say of one file. */
struct description {
    bool is_message, is_variable, is_library;
};

struct xmit {
    struct stream *stream;
    struct description files[MOST_FILES];
    size_t files_begun, data_sets_read;
    bool in_record;
};

static bool starts_xmit(struct bytes at)
{
    return BYTES_HAVE(at, SEGMENT_PREFIX, "\xC9\xD5\xD4\xD9\xF0\xF1");
}

static bool is_segment(struct bytes at, bool in_record)
{
    return at.length >= SEGMENT_PREFIX && at.data[0] >= SEGMENT_PREFIX &&
           (at.data[1] & 0x0F) == 0 && !(at.data[1] & STARTS_RECORD) == in_record;
}

static bool starts_sound_record(struct bytes at)
{
    bool in_record = false;
    for (int count = 0; count < CONVINCING_SEGMENTS; count++) {
        if (!is_segment(at, in_record))
            return false;
        if (at.data[1] & CONTROL)
            return BYTES_HAVE(at, SEGMENT_PREFIX, "\xC9\xD5\xD4\xD9\xF0");
        in_record = !(at.data[1] & ENDS_RECORD);
        at = bytes_after(at, at.data[0]);
    }
    return true;
}

static void resynchronise(struct xmit *xmit)
{
    struct stream *stream = xmit->stream;
    uint64_t offset = stream->offset;
    stream_seek_start(stream, starts_sound_record, (size_t)CONVINCING_SEGMENTS * UINT8_MAX);
    input_damage(stream, offset, stream->offset - offset,
                 "no XMIT segment starts here; " REMEDY_TRANSFER);
    xmit->in_record = false;
}

/* Appends the next segment's data to `record`, unless that is NULL. False if it is cut off. */
static bool take_segment(struct xmit *xmit, struct bytes ahead, struct buffer *record)
{
    struct bytes segment = bytes_first(ahead, ahead.data[0]);
    if (record)
        buffer_append(record, segment.data + SEGMENT_PREFIX, segment.length - SEGMENT_PREFIX);
    stream_consume(xmit->stream, segment.length);
    xmit->in_record = !(ahead.data[1] & ENDS_RECORD);
    return segment.length == ahead.data[0];
}

static enum unpacking step_data(void *context, struct data_set *data_set)
{
    struct xmit *xmit = context;
    struct bytes ahead = stream_peek(xmit->stream, UINT8_MAX);
    if (ahead.length < SEGMENT_PREFIX)
        return UNPACKING_CUT_OFF;
    if (!is_segment(ahead, xmit->in_record)) {
        data_set->record.length = 0;
        resynchronise(xmit);
        return UNPACKING_GOES_ON;
    }
    uint8_t flags = ahead.data[1];
    if (flags & CONTROL && !xmit->in_record)
        return UNPACKING_ENDED;
    if (!take_segment(xmit, ahead, flags & RECORD_NUMBER ? NULL : data_set_output(data_set)))
        return UNPACKING_CUT_OFF;
    if (flags & ENDS_RECORD && !(flags & RECORD_NUMBER))
        data_set_end_record(data_set);
    return UNPACKING_GOES_ON;
}

/* False if the stream ended inside the file. */
static bool read_file(struct xmit *xmit)
{
    struct description file = xmit->files[++xmit->files_begun % MOST_FILES];
    struct data_set data_set = {.packed = xmit->stream,
                                .wrapper = "XMIT",
                                .is_variable = file.is_variable,
                                .step = step_data,
                                .context = xmit};
    if (file.is_library) {
        xmit->stream->input->refusal = REFUSAL_PARTITIONED;
    } else if (!file.is_message) {
        /* The usual single file goes by the name of the transmission, and any other by number. */
        char name[32];
        snprintf(name, sizeof name, "FILE%zu", ++xmit->data_sets_read);
        struct input *input = xmit->stream->input;
        enum input_state state = input->state;
        data_set_read(&data_set, xmit->data_sets_read > 1 ? name : NULL);
        if (xmit->data_sets_read > 1)
            input->state = state;
    }
    return data_set_skip_rest(&data_set);
}

static void take_text_unit(struct description *file, uint16_t key, struct bytes value)
{
    if (key == INMTERM)
        file->is_message = true;
    else if (key == INMRECFM && value.length >= 2)
        file->is_variable = load16(value.data) & RECFM_VARIABLE;
    else if (key == INMUTILN)
        file->is_library |= BYTES_HAVE(value, 0, "\xC9\xC5\xC2\xC3\xD6\xD7\xE8"); /* IEBCOPY */
}

/* An INMR02 holds a file number, then units of a key, a count, and that many sized values. */
static void describe_file(struct xmit *xmit, struct bytes body)
{
    if (body.length < 4)
        return;
    struct description *file = &xmit->files[load32(body.data) % MOST_FILES];
    for (body = bytes_after(body, 4); body.length >= 4;) {
        uint16_t key = load16(body.data), count = load16(body.data + 2);
        struct bytes value = {0};
        for (body = bytes_after(body, 4); count > 0 && body.length >= 2; count--) {
            value = bytes_first(bytes_after(body, 2), load16(body.data));
            body = bytes_after(body, 2 + value.length);
        }
        take_text_unit(file, key, value);
    }
}

static bool take_record(struct xmit *xmit, struct buffer *record)
{
    record->length = 0;
    do {
        struct bytes ahead = stream_peek(xmit->stream, UINT8_MAX);
        if (ahead.length < SEGMENT_PREFIX)
            return false;
        if (!is_segment(ahead, xmit->in_record))
            resynchronise(xmit);
        else if (!take_segment(xmit, ahead, record->length < LONGEST_RECORD ? record : NULL))
            return false;
    } while (xmit->in_record);
    return true;
}

/* Reads one transmission, through its INMR06. */
static void read_transmission(struct xmit *xmit, struct buffer *record)
{
    for (;;) {
        uint64_t offset = xmit->stream->offset;
        if (!take_record(xmit, record)) {
            input_cut_off(xmit->stream, offset, "the XMIT control records");
            return;
        }
        char name[EBCDIC_TEXT_SIZE(NAME_WIDTH)];
        ebcdic_decode(bytes_first(buffer_bytes(record), NAME_WIDTH), name, sizeof name);
        if (strcmp(name, "INMR02") == 0)
            describe_file(xmit, bytes_after(buffer_bytes(record), NAME_WIDTH));
        else if (strcmp(name, "INMR06") == 0 || (strcmp(name, "INMR03") == 0 && !read_file(xmit)))
            return;
        else if (strncmp(name, "INMR0", 5) != 0)
            input_damage(xmit->stream, offset, xmit->stream->offset - offset,
                         "an XMIT record belongs to no file; " REMEDY_TRANSFER);
    }
}

static void read_xmit(struct stream *stream)
{
    struct buffer record = {0};
    struct xmit xmit = {0};
    do {
        xmit = (struct xmit){.stream = stream, .data_sets_read = xmit.data_sets_read};
        read_transmission(&xmit, &record);
        stream_seek_start(stream, starts_xmit, SEGMENT_PREFIX + NAME_WIDTH);
    } while (!stream_at_end(stream) && !input_is_stopped(stream->input));
    buffer_free(&record);
}

static enum bid bid_xmit(struct bytes head)
{
    return starts_xmit(head) ? BID_SIGNATURE : BID_NONE;
}

const struct layer xmit_layer = {"xmit",   "XMIT",    LAYER_MAINFRAME_WRAPPER,
                                 bid_xmit, read_xmit, NULL};
