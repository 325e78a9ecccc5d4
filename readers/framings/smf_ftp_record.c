/* SMF sent with FTP's record structure, where FF 01, 02 or 03 ends a record and FF FF is FF. */
#include "readers/framings/smf_header.h"

enum { ESCAPE = 0xFF, LONGEST_ESCAPED_HEADER = 2 * SMF_HEADER_SIZE };

enum ending { ENDING_NOT_YET, ENDING_MARK, ENDING_BAD_ESCAPE };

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

static enum ending take_record(struct stream *stream, struct buffer *record)
{
    smf_begin_record(record);
    for (;;) {
        struct bytes input = stream_peek(stream, 2), rest = input;
        enum ending ending = unescape(&rest, record);
        stream_consume(stream, input.length - rest.length);
        if (ending != ENDING_NOT_YET || input.length < 2)
            return ending;
    }
}

/* A record that lost its end, and its mark with it, runs on through the next. */
static void deliver_record(struct stream *stream, struct bytes record, uint64_t offset)
{
    size_t start = find_start(record, RDW_SIZE + 1, record.length, smf_header_stands_out);
    size_t lost = start < record.length ? start - RDW_SIZE : 0;
    if (lost > 0)
        input_damage(stream, offset, lost, "a record has no end; " REMEDY_TRANSFER);
    smf_deliver(stream, bytes_after(record, lost), offset + lost);
}

static void read_ftp_records(struct stream *stream)
{
    struct buffer record = {0};
    while (!stream_at_end(stream) && !input_is_stopped(stream->input)) {
        uint64_t offset = stream->offset;
        struct bytes ahead = stream_peek(stream, LONGEST_ESCAPED_HEADER);
        bool is_due =
            starts_record(ahead) || ahead.data[0] == ESCAPE || smf_header_is_tolerable(ahead);
        enum ending ending = is_due ? take_record(stream, &record) : ENDING_BAD_ESCAPE;
        if (record.failed) {
            input_stop(stream->input);
        } else if (ending == ENDING_NOT_YET) {
            input_cut_off(stream, offset, "a record");
        } else if (ending == ENDING_MARK && record.length >= RDW_SIZE + SMF_HEADER_SIZE &&
                   record.length <= LONGEST_RECORD) {
            deliver_record(stream, buffer_bytes(&record), offset);
        } else if (ending != ENDING_MARK || record.length > RDW_SIZE) {
            stream_seek_start(stream, starts_record, LONGEST_ESCAPED_HEADER);
            input_damage(
                stream, offset, stream->offset - offset,
                "no sound SMF record within the limit of 1 MiB starts here; " REMEDY_TRANSFER);
        }
    }
    buffer_free(&record);
}

/* Data without lengths can hold a mark by chance, but not one with only a header or the end after
 * it. */
static enum bid bid_ftp_records(struct bytes head)
{
    if (!starts_record(head))
        return BID_NONE;
    for (size_t at = 0; at + 1 < head.length; at++) {
        if (head.data[at] != ESCAPE || head.data[++at] == ESCAPE)
            continue;
        struct bytes rest = bytes_after(head, at + 1);
        bool is_mark = head.data[at] >= 1 && head.data[at] <= 3;
        return is_mark && (rest.length < SMF_HEADER_SIZE || starts_record(rest)) ? BID_RECORDS
                                                                                 : BID_NONE;
    }
    return BID_NONE;
}

const struct layer smf_ftp_record_layer = {"smf-ftp-record", "SMF in FTP record structure",
                                           LAYER_RECORDS,    bid_ftp_records,
                                           read_ftp_records, NULL};
