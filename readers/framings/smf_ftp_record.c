/* SMF sent with FTP's record structure, where FF 01, 02 or 03 ends a record and FF FF is FF. */
#include "readers/framings/smf_header.h"
#include "readers/framings/smf_joins.h"

enum { ESCAPE = 0xFF, LONGEST_ESCAPED_HEADER = 2 * SMF_HEADER_SIZE };

#define NO_RECORD "no sound SMF record within the limit of 1 MiB starts here"

enum ending { ENDING_NOT_YET, ENDING_MARK, ENDING_BAD_ESCAPE, ENDING_TOO_LONG };

/* Moves data from `input` to `record`, up to a mark or to an escape that has no second byte. */
static enum ending unescape(struct bytes *input, struct buffer *record)
{
    while (input->length > 0) {
        const uint8_t *escape = memchr(input->data, ESCAPE, input->length);
        size_t plain = escape ? (size_t)(escape - input->data) : input->length;
        if (record->length <= LONGEST_RECORD)
            buffer_append(record, input->data, plain);
        *input = bytes_after(*input, plain);
        if (input->length < 2)
            break;
        uint8_t code = input->data[1];
        bool is_mark = code >= 1 && code <= 3;
        *input = bytes_after(*input, is_mark || code == ESCAPE ? 2 : 1);
        if (code != ESCAPE)
            return is_mark ? ENDING_MARK : ENDING_BAD_ESCAPE;
        if (record->length <= LONGEST_RECORD)
            buffer_append_byte(record, (char)code);
    }
    return ENDING_NOT_YET;
}

static bool starts_record(struct bytes at)
{
    uint8_t header[SMF_HEADER_SIZE];
    size_t length = 0;
    for (size_t i = 0; i < at.length && length < sizeof header; i += 1U + (at.data[i] == ESCAPE))
        header[length++] = at.data[i];
    return smf_header_is_sound((struct bytes){header, length});
}

/* Copies the record that starts here, and tells its `size` in the stream. */
static enum ending copy_record(struct stream *stream, struct buffer *record, size_t *size)
{
    smf_begin_record(record);
    for (*size = 0; record->length <= LONGEST_RECORD && !record->failed;) {
        struct bytes input = bytes_after(stream_peek(stream, *size + 2), *size), rest = input;
        enum ending ending = unescape(&rest, record);
        *size += input.length - rest.length;
        if (ending != ENDING_NOT_YET || input.length < 2)
            return ending;
    }
    return ENDING_TOO_LONG;
}

/* A record that lost its end, and its mark with it, runs on through the next. */
static bool has_run_on(struct bytes record)
{
    return find_start(record, RDW_SIZE + 1, record.length, smf_header_stands_out) < record.length;
}

static void skip_damage(struct stream *stream, const char *cause)
{
    uint64_t offset = stream->offset;
    stream_skip(stream, 1);
    smf_seek_record(stream, starts_record);
    input_damage(stream, offset, stream->offset - offset, "%s; " REMEDY_TRANSFER, cause);
}

static void read_record(struct stream *stream, struct buffer *record)
{
    size_t size;
    enum ending ending = copy_record(stream, record, &size);
    bool is_empty = record->length == RDW_SIZE;
    if (record->failed) {
        input_stop(stream->input);
    } else if (has_run_on(buffer_bytes(record))) {
        skip_damage(stream, "a record has no end");
    } else if (ending == ENDING_NOT_YET) {
        input_cut_off(stream, stream->offset, "a record");
    } else if (ending != ENDING_MARK || record->length > LONGEST_RECORD ||
               (!is_empty && record->length < RDW_SIZE + SMF_HEADER_SIZE)) {
        skip_damage(stream, NO_RECORD);
    } else {
        if (!is_empty)
            smf_deliver(stream, buffer_bytes(record), stream->offset);
        stream_consume(stream, size);
    }
}

static void read_ftp_records(struct stream *stream)
{
    struct buffer record = {0};
    const struct layer *own = stream->layer;
    while (stream->layer == own && !stream_ends_at(stream, 0) && !input_is_stopped(stream->input) &&
           !smf_pass_on_at_join(stream)) {
        struct bytes ahead = stream_peek(stream, LONGEST_ESCAPED_HEADER);
        if (starts_record(ahead) || ahead.data[0] == ESCAPE || smf_header_is_tolerable(ahead))
            read_record(stream, &record);
        else
            skip_damage(stream, NO_RECORD);
    }
    buffer_free(&record);
}

/* Data without lengths can hold a mark by chance, but not right before a header or the end. */
static enum bid bid_ftp_records(struct bytes head)
{
    if (!starts_record(head))
        return BID_NONE;
    for (size_t at = 0; at + 1 < head.length; at++) {
        if (head.data[at] != ESCAPE || head.data[++at] == ESCAPE)
            continue;
        struct bytes rest = bytes_after(head, at + 1);
        bool is_mark = head.data[at] >= 1 && head.data[at] <= 3;
        bool is_first = find_start(head, 1, at, smf_header_stands_out) == at;
        return is_mark && is_first && (rest.length < SMF_HEADER_SIZE || starts_record(rest))
                   ? BID_RECORDS
                   : BID_NONE;
    }
    return BID_NONE;
}

const struct layer smf_ftp_record_layer = {"smf-ftp-record", "SMF in FTP record structure",
                                           LAYER_RECORDS,    bid_ftp_records,
                                           read_ftp_records, NULL};
