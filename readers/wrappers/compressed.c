/* Reads a compressed file member by member, and finds the next sound member after damage. */
#include "core/member_mark.h"
#include "readers/wrappers/codecs.h"

/* zpcie writes members of up to this size. */
#define SMALL_MEMBER_SIZE MEBIBYTE

/* Damage can make such a member unpack to much more before the codec notices. */
#define FIRST_OUTPUT_SIZE (8 * SMALL_MEMBER_SIZE)

struct unpacking {
    const struct codec *codec;
    struct stream *stream;
    struct decoder decoder;
    bool in_member, follows_damage;
    enum { OUTPUT_UNSEEN, OUTPUT_TEXT, OUTPUT_BINARY } output_kind;

    /* In a file that zpcie wrote */
    uint32_t next_number; /* 0 outside such a file */
    bool awaits_data;     /* of the last mark, where marks stand apart */
};

/* Zeros may follow a member: fixed-length data sets and tapes are padded with them. */
static bool find_member(struct unpacking *file)
{
    struct stream *stream = file->stream;
    stream_skip_zeros(stream);
    if (stream_ends_at(stream, 0))
        stream_skip(stream, MOST_PADDING);
    uint64_t offset = stream->offset;
    stream_seek_start(stream, file->codec->starts_member, SIGNATURE_REACH);
    if (stream->offset > offset)
        input_damage(stream, offset, stream->offset - offset,
                     "this is not %s data; " REMEDY_TRANSFER, file->codec->name);
    file->follows_damage |= stream->offset > offset;
    return !stream_at_end(stream);
}

/* Damage that has been reported explains any members that are missing after it. */
static void report_missing(struct unpacking *file, const char *what)
{
    if (!file->follows_damage)
        input_damage(file->stream, file->stream->offset, 0,
                     "this %s file that zpcie wrote %s, so rows are missing; restore the file, or "
                     "convert the raw data again",
                     file->codec->name, what);
    file->follows_damage = true;
}

/* Holds the member that starts here, or the end of the stream, against the marks before it. */
static void check_mark(struct unpacking *file)
{
    struct bytes prefix = file->codec->mark,
                 at = stream_peek(file->stream, prefix.length + MARK_VALUE_SIZE);
    bool is_marked = prefix.length > 0 && at.length >= prefix.length + MARK_VALUE_SIZE &&
                     bytes_match(at, 0, prefix.data, prefix.length);
    bool was_awaited = file->awaits_data;
    file->awaits_data = false;
    if (!is_marked && was_awaited && at.length > 0)
        return;

    struct member_mark mark =
        is_marked ? member_mark_load(at.data + prefix.length) : (struct member_mark){0, true};
    if (mark.number != file->next_number || was_awaited)
        report_missing(file, mark.number == 0 ? "is cut off here" : "lacks a part here");
    file->next_number = mark.is_last ? 0 : mark.number + 1;
    file->awaits_data = !mark.is_last && file->codec->has_marks_apart;
}

static bool take_small_member(struct unpacking *file, struct buffer *window)
{
    if (!file->codec->take_whole)
        return false;
    struct bytes input =
        bytes_first(stream_peek(file->stream, SMALL_MEMBER_SIZE), SMALL_MEMBER_SIZE);
    file->decoder.input = input;
    file->decoder.room = SMALL_MEMBER_SIZE;
    file->decoder.output = (uint8_t *)buffer_room(window, file->decoder.room);
    if (!file->decoder.output || !file->codec->take_whole(&file->decoder))
        return false;
    window->length += SMALL_MEMBER_SIZE - file->decoder.room;
    stream_consume(file->stream, input.length - file->decoder.input.length);
    return true;
}

static void report_fault(struct unpacking *file, enum outcome outcome, uint64_t offset)
{
    struct stream *stream = file->stream;
    uint64_t lost = stream->offset - offset;
    if (outcome == NO_MEMORY)
        input_stop(stream->input);
    else if (outcome == NEEDS_DICTIONARY && file->next_number == 0)
        input_damage(stream, offset, lost,
                     "the %s data needs the dictionary that it was compressed with; unpack it "
                     "first with `zstd -d -D DICTIONARY`",
                     file->codec->name);
    else if (outcome == CUT_OFF && stream_at_end(stream))
        input_cut_off(stream, stream->offset, "its compression");
    else if (outcome == TOO_DEMANDING)
        input_damage(stream, offset, lost,
                     "the %s data needs a window above the limit of 128 MiB; unpack it first",
                     file->codec->name);
    else
        input_damage(stream, offset, lost,
                     "the %s data is corrupt or fails its checksum, so figures from it may be "
                     "wrong; " REMEDY_TRANSFER,
                     file->codec->name);
}

/*
 * Steps to the next member, and reports the fault that the codec noticed after `used` bytes. By
 * then it may have run on into sound members. So the search can start earlier, after `from` bytes.
 */
static void skip_member(struct unpacking *file, enum outcome outcome, size_t from, size_t used)
{
    struct stream *stream = file->stream;
    uint64_t start = stream->offset, fault = start + used;
    stream_skip(stream, from);
    stream_seek_start(stream, file->codec->starts_member, SIGNATURE_REACH);
    report_fault(file, outcome, stream->offset < fault ? start : fault);
    file->follows_damage = true;
}

/*
 * Unpacks from the decoder's input until the window has `enough` bytes. CUT_OFF means that the
 * input ran out first.
 */
static enum outcome take_steps(struct unpacking *file, struct buffer *window, size_t enough)
{
    const size_t room = 2 * REFILL_SIZE;
    enum outcome outcome = GOING;
    while (outcome == GOING && window->length < enough &&
           (file->decoder.output = (uint8_t *)buffer_room(window, room))) {
        size_t input_before = file->decoder.input.length;
        file->decoder.room = room;
        outcome = file->codec->step(&file->decoder);
        window->length += room - file->decoder.room;
        if (outcome == GOING && file->decoder.room == room &&
            file->decoder.input.length == input_before)
            outcome = CUT_OFF;
    }
    return outcome;
}

/*
 * Unpacks the next part of a member. The first part is large enough for all of a small member, so
 * that after a fault in it, the search for the next member can start from its beginning.
 */
static void take_part(struct unpacking *file, struct buffer *window, bool is_first)
{
    struct stream *stream = file->stream;
    size_t wanted = is_first ? SMALL_MEMBER_SIZE : REFILL_SIZE,
           enough = window->length + (is_first ? FIRST_OUTPUT_SIZE : REFILL_SIZE);
    struct bytes input = bytes_first(stream_peek(stream, wanted), wanted);
    file->decoder.input = input;
    enum outcome outcome = take_steps(file, window, enough);
    size_t used = input.length - file->decoder.input.length;
    if (outcome == CUT_OFF && input.length == wanted)
        outcome = GOING;
    file->in_member = outcome == GOING;
    if (!file->in_member)
        file->codec->close(&file->decoder);
    if (outcome == GOING || outcome == MEMBER_ENDED)
        stream_consume(stream, used);
    else
        skip_member(file, outcome, is_first ? 1 : used, used);
}

static bool begin_member(struct unpacking *file, struct buffer *window)
{
    bool has_member = find_member(file);
    check_mark(file);
    if (!has_member)
        return false;
    /* The damage may have cut a line. End it, so that it is not joined to this member's first. */
    if (file->follows_damage && file->output_kind == OUTPUT_TEXT)
        buffer_append_byte(window, '\n');
    file->follows_damage = false;
    if (take_small_member(file, window))
        return true;
    bool is_open = file->codec->open(&file->decoder);
    input_stop_unless(is_open, file->stream->input);
    if (is_open)
        take_part(file, window, true);
    return is_open;
}

static bool refill_from_decoder(void *context, struct buffer *window)
{
    struct unpacking *file = context;
    size_t start = window->length;
    if (file->in_member)
        take_part(file, window, false);
    else if (!begin_member(file, window))
        return false;
    /* Records have zeros in their headers, and text has none. */
    struct bytes head = bytes_first(bytes_after(buffer_bytes(window), start), KIBIBYTE);
    if (file->output_kind == OUTPUT_UNSEEN && head.length > 0)
        file->output_kind = memchr(head.data, 0, head.length) ? OUTPUT_BINARY : OUTPUT_TEXT;
    return true;
}

static void read_compressed(struct stream *stream, const struct codec *codec)
{
    struct unpacking file = {.codec = codec, .stream = stream};
    read_contents(stream, (struct contents){.refill = refill_from_decoder, .context = &file});
    if (file.in_member)
        codec->close(&file.decoder);
}

#define COMPRESSION_LAYER(format)                                                    \
    static enum bid bid_##format(struct bytes head)                                  \
    {                                                                                \
        return format##_codec.starts_member(head) ? BID_SIGNATURE : BID_NONE;        \
    }                                                                                \
    static void read_##format(struct stream *stream)                                 \
    {                                                                                \
        read_compressed(stream, &format##_codec);                                    \
    }                                                                                \
    const struct layer format##_layer = {#format,      #format,       LAYER_WRAPPER, \
                                         bid_##format, read_##format, NULL}

COMPRESSION_LAYER(gzip);
COMPRESSION_LAYER(bzip2);
COMPRESSION_LAYER(xz);
COMPRESSION_LAYER(zstd);
