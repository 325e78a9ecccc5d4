/* An aligned table for a terminal. The first rows decide the columns and their widths. */
#include "core/text.h"
#include "writers/display.h"
#include "writers/writer.h"

enum { ROWS_TO_MEASURE = 2000, GUTTER = 2, FEWEST_COLUMNS = 4 };

struct text_table {
    struct table held;
    bool is_laid_out;
    size_t widths[MOST_COLUMNS]; /* by column of the table */
    struct buffer cell;
};

/* With NULL `values`, the heading. */
static const char *cell_text(const struct writer *writer, const struct value *values, size_t column)
{
    struct buffer *cell = &writer->text->cell;
    const struct column *declared = &writer->table->columns[column];
    cell->length = 0;
    if (values)
        display_value(cell, &values[column], declared, writer->zone);
    else if (writer->is_chosen_by_user)
        buffer_append_text(cell, declared->name);
    else
        display_heading(cell, declared);
    if (!values && declared->type == TYPE_INSTANT)
        buffer_format(cell, " (%s)", zone_name(writer->zone));
    return buffer_text(cell);
}

static void put_line(const struct writer *writer, const struct value *values, struct buffer *output)
{
    for (size_t i = 0; i < writer->selection.count; i++) {
        size_t column = writer->selection.columns[i];
        const char *text = cell_text(writer, values, column);
        size_t padding =
            writer->text->widths[column] - MINIMUM(text_width(text), writer->text->widths[column]);
        bool is_right_aligned = is_numeric(&writer->table->columns[column]);
        buffer_repeat(output, ' ', is_right_aligned ? padding : 0);
        buffer_append_text(output, text);
        if (i + 1 < writer->selection.count)
            buffer_repeat(output, ' ', GUTTER + (is_right_aligned ? 0 : padding));
    }
    buffer_append_byte(output, '\n');
    output->failed |= writer->text->cell.failed;
}

static void measure_columns(struct writer *writer)
{
    struct text_table *text = writer->text;
    for (size_t i = 0; i < writer->selection.count; i++) {
        size_t column = writer->selection.columns[i];
        text->widths[column] = text_width(cell_text(writer, NULL, column));
        for (size_t row = 0; row < text->held.row_count; row++) {
            size_t width = text_width(cell_text(writer, table_row(&text->held, row), column));
            text->widths[column] = MAXIMUM(text->widths[column], width);
        }
    }
}

/* Keeps the most telling columns that fit. */
static void fit_columns(struct writer *writer)
{
    struct selection *selection = &writer->selection;
    size_t kept = 0, used = 0;
    for (size_t i = 0; i < selection->count; i++) {
        size_t width = writer->text->widths[selection->columns[i]];
        if (kept >= FEWEST_COLUMNS && used + width > writer->width)
            continue;
        used += width + GUTTER;
        selection->columns[kept++] = selection->columns[i];
    }
    selection->count = kept;
    selection_restore_order(selection);
}

static void lay_out(struct writer *writer, struct buffer *output)
{
    struct text_table *text = writer->text;
    if (!writer->is_chosen_by_user) {
        select_brief(&writer->selection, writer->table);
        /* A column may fill later, so none is judged empty unless all rows have been seen. */
        if (text->held.row_count < ROWS_TO_MEASURE)
            selection_drop_empty(&writer->selection, &text->held);
    }
    measure_columns(writer);
    if (!writer->is_chosen_by_user)
        fit_columns(writer);
    put_line(writer, NULL, output);
    for (size_t row = 0; row < text->held.row_count; row++)
        put_line(writer, table_row(&text->held, row), output);
    text->is_laid_out = true;
}

static void begin_text(struct writer *writer, struct buffer *output)
{
    writer->text = calloc(1, sizeof *writer->text);
    output->failed |= !writer->text;
    if (writer->text)
        table_add_columns(&writer->text->held, writer->table->columns, writer->table->column_count);
}

static void write_text_row(struct writer *writer, const struct value *values, struct buffer *output)
{
    struct text_table *text = writer->text;
    if (text->is_laid_out) {
        put_line(writer, values, output);
        return;
    }
    for (size_t i = 0; i < writer->table->column_count; i++)
        table_set_at(&text->held, i, values[i]);
    output->failed |= !table_end_row(&text->held);
    if (text->held.row_count == ROWS_TO_MEASURE)
        lay_out(writer, output);
}

static void end_text(struct writer *writer, const struct table *summary, struct buffer *output)
{
    (void)summary;
    if (!writer->text->is_laid_out)
        lay_out(writer, output);
}

void text_table_free(struct text_table *text)
{
    if (!text)
        return;
    table_free(&text->held);
    buffer_free(&text->cell);
    free(text);
}

const struct format text_format = {
    .name = "table", .endings = "txt", .begin = begin_text, .row = write_text_row, .end = end_text};
