/* Reading back the CSV that `convert` wrote. */
#include <inttypes.h>

#include "core/text.h"
#include "readers/text/delimited.h"
#include "readers/text/known_lines.h"

#define KEY_COLUMN "pfid"

struct csv_reader {
    struct delimited table;
    ARRAY(struct text_cell) cells;
    uint64_t header_offset;
};

static void report_line(const struct delimited *table, const char *fault)
{
    input_damage(table->stream, table->offset, table->stream->offset - table->offset,
                 "line %" PRIu64 " %s; restore the file or convert the raw data again", table->line,
                 fault);
}

static void deliver_row(struct csv_reader *reader)
{
    const struct delimited *table = &reader->table;
    size_t count = table->names.starts.count;
    while (count > 0 && !*cell_at(&table->names, count - 1))
        count--;
    if (table->cells.starts.count < count || *cell_at(&table->cells, count)) {
        report_line(table, "has more or fewer cells than the header");
        return;
    }
    if (!ARRAY_RESERVE(reader->cells, count)) {
        input_stop(table->stream->input);
        return;
    }
    struct text_row row = {.cells = reader->cells.items,
                           .column_count = count,
                           .offset = table->offset,
                           .line = table->line};
    for (size_t i = 0; i < count; i++) {
        const char *text = cell_at(&table->cells, i);
        if (*text)
            reader->cells.items[row.count++] = (struct text_cell){cell_at(&table->names, i), text};
    }
    input_deliver_row(table->stream, &row);
}

static void pass_known_lines(struct csv_reader *reader)
{
    struct delimited *table = &reader->table;
    if (csv_get_delim(&table->parser) == ',' && !table->names.text.failed)
        table->lines_read += offer_lines(
            table->stream, (struct text_lines){.header = table->names.text.data,
                                               .column_count = table->names.starts.count,
                                               .header_offset = reader->header_offset});
}

static enum delimited_result next_result(struct csv_reader *reader)
{
    pass_known_lines(reader);
    enum delimited_result result = delimited_next(&reader->table);
    if (result == DELIMITED_HEADER)
        reader->header_offset = reader->table.offset;
    return result;
}

static void read_csv(struct stream *stream)
{
    struct csv_reader reader = {0};
    delimited_open(&reader.table, stream, KEY_COLUMN);
    enum delimited_result result = delimited_next(&reader.table);
    if (result == DELIMITED_HEADER)
        stream->input->state = INPUT_USABLE;
    while (stream->input->state == INPUT_USABLE &&
           (result = next_result(&reader)) != DELIMITED_END) {
        if (result == DELIMITED_ROW)
            deliver_row(&reader);
        else if (result == DELIMITED_BAD_QUOTE)
            report_line(&reader.table, "has a stray or missing quote");
        else if (result == DELIMITED_TOO_LONG)
            report_line(&reader.table, "passes the limit of 1 MiB");
    }
    delimited_close(&reader.table);
    free(reader.cells.items);
}

static bool has_word(struct bytes line, const char *word)
{
    for (size_t length = strlen(word); line.length >= length; line = bytes_after(line, 1))
        if (text_starts_with((const char *)line.data, word))
            return true;
    return false;
}

/* A line near the top names the columns that every converted file has. */
static enum bid bid_csv(struct bytes head)
{
    head = bytes_first(head, 8 * KIBIBYTE);
    for (size_t start = 0, end = 0; end < head.length && head.data[end] != 0; end++) {
        if (head.data[end] != '\n' && head.data[end] != '\r' && end + 1 < head.length)
            continue;
        struct bytes line = {head.data + start, end + 1 - start};
        if (has_word(line, KEY_COLUMN) && has_word(line, "platform") && has_word(line, "start") &&
            !has_word(line, "{"))
            return BID_WEAK;
        start = end;
    }
    return BID_NONE;
}

const struct layer csv_layer = {"csv", "CSV", LAYER_ROWS, bid_csv, read_csv, NULL};
