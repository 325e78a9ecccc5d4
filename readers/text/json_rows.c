/*
 * Reading back the JSON and JSON Lines that `convert` wrote. json-c can only parse a document
 * whole, so each row is cut out first and parsed by itself, which keeps memory bounded.
 */
#include <errno.h>
#include <inttypes.h>
#include <json-c/json.h>

#include "core/text.h"
#include "readers/text/delimited.h"
#include "readers/text/known_lines.h"

enum { MOST_NESTING = 16, DIGITS_OF_64_BITS = 20 };

struct json_reader {
    struct stream *stream;
    json_tokener *tokener;
    uint64_t line;
    bool in_document;
    struct buffer text, cleaned;
    ARRAY(struct text_cell) cells;
};

enum cut { CUT_OBJECT, CUT_AT_ROWS, CUT_BROKEN };

static void consume(struct json_reader *reader, struct bytes bytes)
{
    for (const uint8_t *at = bytes.data;
         (at = memchr(at, '\n', bytes.length - (size_t)(at - bytes.data))); at++)
        reader->line++;
    stream_consume(reader->stream, bytes.length);
}

/* The length of the string, number or single character at the start of `at`. */
static size_t token_length(struct bytes at)
{
    size_t length = 1;
    if (at.data[0] == '"') {
        for (; length < at.length && at.data[length] != '"' && at.data[length] != '\n'; length++)
            length += at.data[length] == '\\';
        return MINIMUM(length + BYTES_HAVE(at, length, "\""), at.length);
    }
    while ((is_digit(at.data[0]) || at.data[0] == '-') && length < at.length && at.data[length] &&
           strchr("0123456789.eE+-", at.data[length]))
        length++;
    return length;
}

/*
 * Copies to `text` from inside an object to its end, or to the start of its `rows` array.
 * Long numbers are put in quotes, since json-c would silently clamp them to 64 bits.
 */
static enum cut cut_object(struct bytes ahead, struct buffer *text, size_t *length)
{
    bool after_rows_key = false;
    size_t depth = 1;
    for (struct bytes token; *length < ahead.length && depth <= MOST_NESTING;
         *length += token.length) {
        token = bytes_after(ahead, *length);
        if (BYTES_HAVE(token, 0, "\n{"))
            break;
        token.length = token_length(token);
        uint8_t first = token.data[0];
        bool ends = (first == '}' || first == ']') && --depth == 0;
        if (ends || (first == '[' && after_rows_key)) {
            buffer_append_text(text, ends ? "}" : "0}");
            ++*length;
            return ends ? CUT_OBJECT : CUT_AT_ROWS;
        }
        depth += first == '{' || first == '[';
        if (first > ' ' && first != ':')
            after_rows_key = depth == 1 && BYTES_HAVE(token, 0, "\"rows\"");
        size_t quotes = is_digit(first) && token.length >= DIGITS_OF_64_BITS;
        buffer_repeat(text, '"', quotes);
        buffer_append(text, token.data, token.length);
        buffer_repeat(text, '"', quotes);
    }
    return CUT_BROKEN;
}

/* Of the document around the rows only the version matters, and goes on as a row of its own. */
static void deliver_object(struct json_reader *reader, json_object *object, struct text_row row,
                           bool is_row)
{
    /* With ample room from the start, the texts of the cells cannot move. */
    reader->cleaned.length = 0;
    if (!buffer_room(&reader->cleaned, 8 * reader->text.length) ||
        !ARRAY_RESERVE(reader->cells, (size_t)json_object_object_length(object))) {
        input_stop(reader->stream->input);
        return;
    }
    struct json_object_iter member;
    json_object_object_foreachC(object, member)
    {
        bool is_nested = json_object_is_type(member.val, json_type_object) ||
                         json_object_is_type(member.val, json_type_array);
        if (!member.val || (!is_row && strcmp(member.key, "schema_version") != 0))
            continue;
        const char *text = reader->cleaned.data + reader->cleaned.length,
                   *value = is_nested ? "?" : json_object_get_string(member.val);
        /* A number is spelled only now, which takes memory. */
        if (!value || (!*value && !json_object_is_type(member.val, json_type_string))) {
            input_stop(reader->stream->input);
            return;
        }
        append_cell_text(&reader->cleaned, text_bytes(value), reader->stream->input);
        if (*text)
            reader->cells.items[row.count++] = (struct text_cell){member.key, text};
    }
    row.cells = reader->cells.items;
    row.is_envelope = !is_row;
    input_deliver_row(reader->stream, &row);
}

static bool starts_object(struct bytes at)
{
    return at.data[0] == '{';
}

/* Skips at least one byte, and then to the next object. */
static void report_damage(struct json_reader *reader, const char *fault)
{
    struct stream *stream = reader->stream;
    uint64_t offset = stream->offset, line = reader->line;
    for (size_t from = 1; !stream_at_end(stream); from = 0) {
        struct bytes ahead = stream_peek(stream, 1);
        size_t length = find_start(ahead, from, ahead.length, starts_object);
        consume(reader, bytes_first(ahead, length));
        if (length < ahead.length)
            break;
    }
    input_damage(stream, offset, stream->offset - offset,
                 "line %" PRIu64 " %s; restore the file or convert the raw data again", line,
                 fault);
    reader->in_document &= !stream_at_end(stream);
}

/* json-c takes NaN, which equals nothing, so objects that differ are also compared as text. */
static bool are_same(json_object *left, json_object *right)
{
    if (json_object_equal(left, right))
        return true;
    const char *one = json_object_to_json_string(left), *other = json_object_to_json_string(right);
    return one && other && strcmp(one, other) == 0;
}

static json_object *parse_once(json_tokener *tokener, int flags, const struct buffer *text)
{
    json_tokener_reset(tokener);
    json_tokener_set_flags(tokener, flags);
    return json_tokener_parse_ex(tokener, text->data, (int)text->length);
}

/*
 * When json-c gets no memory, it may leave out a member or cut a text short, and not say so. Two
 * parses would not fail alike, so a row is believed only if two agree.
 */
static json_object *parse_with(struct json_reader *reader, int flags, const struct buffer *text)
{
    errno = 0;
    json_object *object = text->failed ? NULL : parse_once(reader->tokener, flags, text),
                *again = text->failed ? NULL : parse_once(reader->tokener, flags, text);
    input_stop_unless(!text->failed && are_same(object, again) && (object || errno != ENOMEM),
                      reader->stream->input);
    json_object_put(again);
    return object;
}

/*
 * In strict mode, json-c 0.18 refuses every byte from 0x80 in a string. So the syntax is checked on
 * a copy in plain ASCII, and if that differs, the values come from a second, lenient parse.
 */
static json_object *parse_object(struct json_reader *reader)
{
    struct buffer *ascii = &reader->cleaned;
    bool differs = false;
    ascii->length = 0;
    buffer_append(ascii, reader->text.data, reader->text.length);
    for (size_t i = 0; i < ascii->length; i++) {
        if (ascii->data[i] & 0x80) {
            ascii->data[i] = '?';
            differs = true;
        }
    }
    json_object *object = parse_with(reader, JSON_TOKENER_STRICT, ascii);
    if (!object || !differs)
        return object;
    json_object_put(object);
    return parse_with(reader, 0, &reader->text);
}

/* The top of a document names every input, so its line can be far longer than any row. */
static size_t longest_object(struct stream *stream)
{
    struct bytes ahead = bytes_first(stream_peek(stream, LONGEST_LINE), LONGEST_LINE);
    bool is_long_top = BYTES_HAVE(ahead, 0, "{\"schema_version\":") &&
                       !memchr(ahead.data, '\n', ahead.length) &&
                       bytes_contain(bytes_first(ahead, KIBIBYTE), "\"about\":");
    return is_long_top ? 32 * LONGEST_LINE : LONGEST_LINE;
}

/* Reads an object, or the tail of the document after its rows. */
static void read_object(struct json_reader *reader, bool is_tail)
{
    size_t limit = longest_object(reader->stream);
    struct bytes ahead = bytes_first(stream_peek(reader->stream, limit), limit);
    size_t length = 1;
    reader->text.length = 0;
    buffer_append_text(&reader->text, is_tail ? "{\"rows\":0" : "{");
    enum cut cut = cut_object(ahead, &reader->text, &length);
    input_stop_unless(!reader->text.failed, reader->stream->input);
    json_object *object = cut == CUT_BROKEN || reader->text.failed ? NULL : parse_object(reader);
    if (!object) {
        report_damage(reader,
                      length == limit ? "passes the limit of 1 MiB" : "is cut off or is not JSON");
        return;
    }
    struct text_row row = {.offset = reader->stream->offset, .line = reader->line};
    consume(reader, bytes_first(ahead, length));
    reader->in_document |= cut == CUT_AT_ROWS;
    deliver_object(reader, object, row, cut == CUT_OBJECT && !is_tail);
    json_object_put(object);
}

static void read_next(struct json_reader *reader)
{
    struct bytes ahead = stream_peek(reader->stream, sizeof UTF8_BYTE_ORDER_MARK);
    uint8_t first = ahead.data[0];
    if (first == '{') {
        uint64_t known = offer_lines(reader->stream, (struct text_lines){0});
        reader->line += known;
        if (known == 0)
            read_object(reader, false);
    } else if (first == ']' && reader->in_document) {
        reader->in_document = false;
        read_object(reader, true);
    } else if (first && strchr(" \t\r\n,[]\x1A", first)) {
        consume(reader, bytes_first(ahead, 1));
    } else if (BYTES_HAVE(ahead, 0, UTF8_BYTE_ORDER_MARK)) {
        stream_consume(reader->stream, sizeof UTF8_BYTE_ORDER_MARK - 1);
    } else {
        report_damage(reader, "is not JSON");
    }
}

static struct bytes after_blanks(struct bytes at)
{
    while (at.length > 0 && at.data[0] && strchr(" \t\r\n", at.data[0]))
        at = bytes_after(at, 1);
    return at;
}

/* Whether the first value is a column, a list of columns, or a row under its number. */
static bool is_by_column(struct bytes head)
{
    head = after_blanks(head);
    struct bytes key = after_blanks(bytes_after(head, 1));
    if (!BYTES_HAVE(head, 0, "{") || !BYTES_HAVE(key, 0, "\""))
        return false;
    struct bytes colon = after_blanks(bytes_after(key, token_length(key)));
    struct bytes value = after_blanks(bytes_after(colon, 1));
    return (BYTES_HAVE(value, 0, "{") || BYTES_HAVE(value, 0, "[")) &&
           !bytes_contain(head, "\"rows\"");
}

static void read_json(struct stream *stream)
{
    if (is_by_column(bytes_first(stream_peek(stream, BID_SIZE), BID_SIZE))) {
        input_unreadable(stream->input, "this JSON is not laid out with an object for each row; in "
                                        "pandas, write it with orient='records'");
        return;
    }
    struct json_reader reader = {.stream = stream, .tokener = json_tokener_new(), .line = 1};
    if (!reader.tokener) {
        input_stop(stream->input);
        return;
    }
    stream->input->state = INPUT_USABLE;
    while (!stream_at_end(stream) && !input_is_stopped(stream->input) &&
           stream->input->state == INPUT_USABLE)
        read_next(&reader);
    if (reader.in_document && stream->input->state == INPUT_USABLE)
        input_cut_off(stream, stream->offset, "the JSON document");
    json_tokener_free(reader.tokener);
    buffer_free(&reader.text);
    buffer_free(&reader.cleaned);
    free(reader.cells.items);
}

static bool starts_line_with_row(struct bytes at)
{
    return BYTES_HAVE(at, 0, "\n{\"platform\":");
}

static enum bid bid_json(struct bytes head)
{
    if (BYTES_HAVE(head, 0, UTF8_BYTE_ORDER_MARK))
        head = bytes_after(head, sizeof UTF8_BYTE_ORDER_MARK - 1);
    while (head.length > 0 && head.data[0] && strchr(" \t\r\n[", head.data[0]))
        head = bytes_after(head, 1);
    /* A later part of a split file may begin inside a row. */
    size_t second_row = find_start(head, 0, 8 * KIBIBYTE, starts_line_with_row);
    if (!BYTES_HAVE(head, 0, "{") && second_row < MINIMUM(head.length, 8 * KIBIBYTE) &&
        !memchr(head.data, '\n', second_row) && !memchr(head.data, 0, second_row))
        head = bytes_after(head, second_row + 1);
    struct bytes top = bytes_first(head, KIBIBYTE);
    bool is_other_document = bytes_contain(top, "\"findings\":") ||
                             bytes_contain(top, "\"settings\":") ||
                             bytes_contain(top, "\"resources\":");
    if (!BYTES_HAVE(head, 0, "{") || is_other_document)
        return BID_NONE;
    /* By column, the first alone may be longer than all that is in sight. */
    bool has_rows = (bytes_contain(head, "\"pfid\"") && bytes_contain(head, "\"start\"")) ||
                    (bytes_contain(top, "\"platform\"") && is_by_column(head));
    return has_rows || bytes_contain(head, "\"schema_version\"") ? BID_WEAK : BID_NONE;
}

const struct layer json_layer = {"json", "JSON", LAYER_ROWS, bid_json, read_json, NULL};
