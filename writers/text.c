/* An aligned table for a terminal. The first rows decide the columns and their widths. */
#include "core/text.h"
#include "core/display.h"
#include "writers/writer.h"

enum { ROWS_TO_MEASURE = 2000, GUTTER = 2, FEWEST_COLUMNS = 4, REMARK_INDENT = 4 };

struct text_table {
    struct table held;
    bool is_laid_out;
    size_t widths[MOST_COLUMNS]; /* by column of the table */
    struct selection remarks;    /* the columns that go on lines of their own */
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

static void put_toned(const struct writer *writer, size_t column, const char *text,
                      struct buffer *output)
{
    static const char *const colours[] = {
        [TONE_BAD] = "1;31", [TONE_DOUBTFUL] = "1;33", [TONE_GOOD] = "32"};
    const struct highlight *highlight =
        writer->has_colour ? table_highlight(writer->table, column, text) : NULL;
    if (highlight)
        buffer_format(output, "\033[%sm%s\033[0m", colours[highlight->tone], text);
    else
        buffer_append_text(output, text);
}

/* Long remarks are broken at blanks. */
static void put_remark(const struct writer *writer, const char *text, struct buffer *output)
{
    for (size_t used = 0; *text; text += strspn(text, " ")) {
        size_t length = strcspn(text, " ");
        if (used > 0 && used + 1 + length > writer->width) {
            buffer_append_byte(output, '\n');
            used = 0;
        }
        buffer_repeat(output, ' ', used > 0 ? 1 : REMARK_INDENT);
        buffer_append(output, text, length);
        used += (used > 0 ? 1 : REMARK_INDENT) + length;
        text += length;
    }
    buffer_append_byte(output, '\n');
}

/* A row may come after the widths were fixed. Its last cell may then need a line of its own. */
static bool overflows(const struct writer *writer, size_t column, const char *text, size_t used)
{
    return text_width(text) > writer->text->widths[column] && strchr(text, ' ') &&
           used + text_width(text) > writer->width && !writer->is_chosen_by_user;
}

static void put_line(const struct writer *writer, const struct value *values, struct buffer *output)
{
    size_t start = output->length;
    for (size_t i = 0; i < writer->selection.count; i++) {
        size_t column = writer->selection.columns[i];
        const char *text = cell_text(writer, values, column);
        if (i + 1 == writer->selection.count &&
            overflows(writer, column, text, output->length - start)) {
            buffer_append_byte(output, '\n');
            put_remark(writer, text, output);
            return;
        }
        size_t padding =
            writer->text->widths[column] - MINIMUM(text_width(text), writer->text->widths[column]);
        bool is_right_aligned = is_numeric(&writer->table->columns[column]);
        buffer_repeat(output, ' ', is_right_aligned ? padding : 0);
        put_toned(writer, column, text, output);
        if (i + 1 < writer->selection.count)
            buffer_repeat(output, ' ', GUTTER + (is_right_aligned ? 0 : padding));
    }
    buffer_append_byte(output, '\n');
    const struct selection *remarks = &writer->text->remarks;
    for (size_t i = 0; values && i < remarks->count; i++)
        if (values[remarks->columns[i]].type == TYPE_TEXT)
            put_remark(writer, values[remarks->columns[i]].text, output);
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

/* A column may change later, unless all rows have been seen. */
static bool varies(const struct writer *writer, size_t column)
{
    const struct table *held = &writer->text->held;
    struct buffer first = {0};
    bool differs = held->row_count == ROWS_TO_MEASURE;
    for (size_t row = 0; row < held->row_count && !differs; row++) {
        const char *text = cell_text(writer, table_row(held, row), column);
        if (row == 0)
            buffer_append_text(&first, text);
        differs = strcmp(text, buffer_text(&first)) != 0;
    }
    buffer_free(&first);
    return differs;
}

struct fitting {
    bool is_kept[MOST_COLUMNS];
    size_t kept, used;
};

/* A column is kept with the others of its pair. */
static void keep(struct fitting *fitting, const struct writer *writer, size_t column)
{
    const struct selection *selection = &writer->selection;
    for (size_t i = 0; i < selection->count; i++) {
        size_t other = selection->columns[i];
        if (selection->leaders[other] != selection->leaders[column])
            continue;
        fitting->is_kept[other] = true;
        fitting->kept++;
        fitting->used += writer->text->widths[other] + GUTTER;
    }
}

/*
 * Takes up to `most` more columns that fit, in order of worth. Those that say the same throughout
 * come last.
 */
static void keep_more(struct fitting *fitting, const struct writer *writer, size_t most,
                      bool takes_constant)
{
    const struct selection *selection = &writer->selection;
    for (size_t i = 0; i < selection->count && most > 0; i++) {
        size_t column = selection->columns[i];
        char mark = selection->marks[column];
        if (fitting->is_kept[column] || mark == '>' || (mark == '?' && !takes_constant))
            continue;
        struct fitting wider = *fitting;
        keep(&wider, writer, column);
        if (fitting->kept >= FEWEST_COLUMNS && wider.used - GUTTER > writer->width)
            continue;
        *fitting = wider;
        most--;
    }
}

static void fit_columns(struct writer *writer)
{
    enum { WORTH_MORE_THAN_ONE_LINE = 3 };
    struct selection *selection = &writer->selection;
    struct text_table *text = writer->text;
    struct selection *remarks = &text->remarks;
    struct fitting fitting = {0};
    for (size_t i = 0; i < selection->count; i++) {
        size_t column = selection->columns[i];
        if (selection->marks[column] == '!' ||
            (selection->marks[column] == '?' && varies(writer, column)))
            keep(&fitting, writer, column);
        if (selection->marks[column] == '>')
            remarks->columns[remarks->count++] = column;
    }
    keep_more(&fitting, writer, WORTH_MORE_THAN_ONE_LINE, false);
    if (remarks->count == 1 && fitting.used + text->widths[remarks->columns[0]] <= writer->width)
        keep(&fitting, writer, remarks->columns[--remarks->count]);
    keep_more(&fitting, writer, WORTH_MORE_THAN_ONE_LINE, true);
    keep_more(&fitting, writer, MOST_COLUMNS, true);
    size_t kept = 0;
    for (size_t i = 0; i < selection->count; i++) {
        size_t column = selection->columns[i];
        if (fitting.is_kept[column])
            selection->columns[kept++] = column;
        else if (selection->marks[column] != '>')
            buffer_join(&writer->left_out, ", ", writer->table->columns[column].name);
    }
    selection->count = kept;
    selection_put_in_order(selection, writer->table);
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
    if (!writer->text)
        return;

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

static void release_text(struct writer *writer)
{
    if (!writer->text)
        return;
    table_free(&writer->text->held);
    buffer_free(&writer->text->cell);
    free(writer->text);
    writer->text = NULL;
}

const struct format text_format = {.name = "table",
                                   .endings = "txt",
                                   .begin = begin_text,
                                   .row = write_text_row,
                                   .end = end_text,
                                   .release = release_text};
