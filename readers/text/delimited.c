#include "readers/text/delimited.h"

#include "core/text.h"

void append_cell_text(struct buffer *text, struct bytes cell, struct input *input)
{
    if (text_is_utf8(cell)) {
        text_append_clean(text, cell);
    } else {
        input_note(input, NOTE_NOT_UTF8,
                   "some text is not UTF-8 and was read as Windows-1252; if names look wrong, save "
                   "the file as UTF-8");
        text_append_windows_1252(text, cell);
    }
    buffer_append_byte(text, '\0');
}

const char *cell_at(const struct cell_list *list, size_t index)
{
    return index < list->starts.count && !list->text.failed
               ? list->text.data + list->starts.items[index]
               : "";
}

static void begin_cell(struct cell_list *list)
{
    list->text.failed |= !ARRAY_PUSH(list->starts, list->text.length);
}

static void empty_list(struct cell_list *list)
{
    list->text.length = list->starts.count = 0;
}

/* Blanks are text inside quotes. Spreadsheets add no-break spaces, which libcsv does not know. */
static void take_cell(void *text, size_t length, void *context)
{
    struct delimited *table = context;
    struct cell_list *cells = &table->cells;
    struct bytes cell = {text, length};
    while (BYTES_HAVE(cell, 0, "\xC2\xA0"))
        cell = bytes_after(cell, 2);
    while (cell.length > 0 && (cell.data[cell.length - 1] == ' ' ||
                               (cell.length > 1 && BYTES_HAVE(cell, cell.length - 2, "\xC2\xA0"))))
        cell.length -= cell.data[cell.length - 1] == ' ' ? 1 : 2;
    size_t start = cells->text.length;
    begin_cell(cells);
    append_cell_text(&cells->text, cell, table->stream->input);
    /* zpcie's own CSV has an apostrophe before text that a spreadsheet would run. */
    char *own = cells->text.failed ? NULL : cells->text.data + start;
    if (own && *own == '\'' && text_is_formula(own))
        memmove(own, own + 1, --cells->text.length - start);
}

static void end_row(int terminator, void *context)
{
    (void)terminator;
    ((struct delimited *)context)->row_ended = true;
}

static int is_blank(unsigned char character)
{
    return character == ' ' || character == '\t';
}

void delimited_open(struct delimited *table, struct stream *stream, const char *key)
{
    *table = (struct delimited){.stream = stream, .key = key};
    csv_init(&table->parser, CSV_STRICT);
    csv_set_blk_size(&table->parser, 16 * KIBIBYTE);
    csv_set_space_func(&table->parser, is_blank);
}

static bool starts_line_end(struct bytes at)
{
    return at.data[0] == '\n' || at.data[0] == '\r';
}

/* The next line without its end, valid until the stream is peeked. False if it is too long. */
static bool take_line(struct delimited *table, struct bytes *line)
{
    struct stream *stream = table->stream;
    struct bytes ahead = stream_peek(stream, LONGEST_LINE + 2);
    size_t length = 0, limit = MINIMUM(ahead.length, LONGEST_LINE + 1);
    while (length < limit && !starts_line_end(bytes_after(ahead, length)))
        length++;
    *line = bytes_first(ahead, length);
    if (length > LONGEST_LINE) {
        stream_seek_start(stream, starts_line_end, 1);
        return false;
    }
    table->lines_read++;
    bool has_line_end = length < ahead.length;
    stream_consume(stream, length + has_line_end + BYTES_HAVE(ahead, length, "\r\n"));
    if (BYTES_HAVE(*line, 0, UTF8_BYTE_ORDER_MARK))
        *line = bytes_after(*line, sizeof UTF8_BYTE_ORDER_MARK - 1);
    return true;
}

static bool feed(struct delimited *table, struct bytes line)
{
    return (line.length == 0 || csv_parse(&table->parser, line.data, line.length, take_cell,
                                          end_row, table) == line.length) &&
           csv_parse(&table->parser, "\n", 1, take_cell, end_row, table) == 1;
}

static bool begin_row(struct delimited *table, struct bytes line)
{
    csv_fini(&table->parser, NULL, NULL, NULL);
    empty_list(&table->cells);
    table->row_ended = false;
    return feed(table, line);
}

static void append_name(struct buffer *name, const char *cell)
{
    size_t start = name->length;
    for (bool apart = false; *cell; cell++) {
        char letter = to_lower(*cell);
        bool is_part = is_digit(letter) || (letter >= 'a' && letter <= 'z');
        if (is_part && apart && name->length > start)
            buffer_append_byte(name, '_');
        if (is_part)
            buffer_append_byte(name, letter);
        apart = !is_part;
    }
    buffer_append_byte(name, '\0');
}

static void take_names(struct delimited *table)
{
    empty_list(&table->names);
    for (size_t i = 0; i < table->cells.starts.count; i++) {
        begin_cell(&table->names);
        append_name(&table->names.text, cell_at(&table->cells, i));
    }
}

size_t delimited_find(const struct delimited *table, const char *name)
{
    size_t index = 0;
    while (index < table->names.starts.count && strcmp(cell_at(&table->names, index), name) != 0)
        index++;
    return index;
}

static bool parse_header(struct delimited *table, struct bytes line, char separator)
{
    csv_set_delim(&table->parser, (unsigned char)separator);
    bool parsed = begin_row(table, line) && table->row_ended;
    take_names(table);
    input_stop_unless(csv_error(&table->parser) != CSV_ENOMEM && !table->cells.text.failed,
                      table->stream->input);
    return parsed && delimited_find(table, table->key) < table->names.starts.count;
}

/* The separator is the one that gives the key column and the most others. */
static bool try_as_header(struct delimited *table, struct bytes line)
{
    char best = '\0';
    size_t most = 0;
    for (const char *separator = ",;\t|"; *separator; separator++) {
        if (parse_header(table, line, *separator) && table->names.starts.count > most) {
            best = *separator;
            most = table->names.starts.count;
        }
    }
    empty_list(&table->names);
    return best && parse_header(table, line, best);
}

/*
 * Files get joined, each with its header. A row may hold the key's name by chance, but not together
 * with the names of other columns.
 */
static bool is_header(const struct delimited *table)
{
    size_t known = 0, count = table->cells.starts.count;
    bool has_key = false;
    for (size_t i = 0; i < count; i++)
        has_key |= text_same(cell_at(&table->cells, i), table->key);
    for (size_t i = 0; has_key && i < count; i++)
        for (size_t name = 0; *cell_at(&table->cells, i) && name < table->names.starts.count;
             name++)
            known += text_same(cell_at(&table->cells, i), cell_at(&table->names, name));
    return has_key && (known > 2 || known == count ||
                       text_same(cell_at(&table->cells, 0), cell_at(&table->names, 0)));
}

static enum delimited_result parse_row(struct delimited *table, struct bytes line)
{
    bool parsed = begin_row(table, line);
    while (parsed && !table->row_ended && table->cells_span_lines && !stream_at_end(table->stream))
        parsed = take_line(table, &line) && feed(table, line);
    if (table->cells.text.failed || csv_error(&table->parser) == CSV_ENOMEM) {
        input_stop(table->stream->input);
        return DELIMITED_END;
    }
    if (!parsed || !table->row_ended)
        return DELIMITED_BAD_QUOTE;
    if (!is_header(table))
        return DELIMITED_ROW;
    take_names(table);
    return DELIMITED_HEADER;
}

static bool is_clutter(struct bytes line)
{
    for (size_t i = 0; i < line.length; i++)
        if (!line.data[i] || !strchr(" \t,;|\"\x1A", line.data[i]))
            return BYTES_HAVE(line, 0, "# ");
    return true;
}

enum delimited_result delimited_next(struct delimited *table)
{
    while (!stream_at_end(table->stream)) {
        if (table->cells.text.failed || table->names.text.failed)
            input_stop(table->stream->input);
        if (input_is_stopped(table->stream->input))
            break;
        table->offset = table->stream->offset;
        table->line = table->lines_read + 1;
        struct bytes line;
        if (!take_line(table, &line))
            return DELIMITED_TOO_LONG;
        if (is_clutter(line))
            continue;
        /* The key's name alone may be a title, with the true header still to come. */
        size_t column_count = table->names.starts.count;
        if (column_count <= 1 && try_as_header(table, line))
            return DELIMITED_HEADER;
        if (column_count == 1)
            parse_header(table, text_bytes(table->key), ',');
        if (column_count > 0)
            return parse_row(table, line);
    }
    return DELIMITED_END;
}

void delimited_close(struct delimited *table)
{
    csv_free(&table->parser);
    buffer_free(&table->names.text);
    buffer_free(&table->cells.text);
    free(table->names.starts.items);
    free(table->cells.starts.items);
}
