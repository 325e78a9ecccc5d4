#include "writers/writer.h"

#include "core/text.h"
#include "writers/compression.h"

#define FLUSH_SIZE (64 * KIBIBYTE)

static const struct format *const formats[] = {&csv_format,  &json_format, &json_lines_format,
                                               &text_format, &xlsx_format, &html_format};

const struct format *format_at(size_t index)
{
    return index < LENGTH_OF(formats) ? formats[index] : NULL;
}

struct ending format_ending(const char *path)
{
    size_t end = compression_for_path(path) ? (size_t)(strrchr(path, '.') - path) : strlen(path),
           start = end;
    while (start > 0 && !strchr("./\\", path[start - 1]))
        start--;
    struct ending ending = {""};
    if (start > 0 && path[start - 1] == '.')
        text_copy(ending.text, MINIMUM(end - start + 1, sizeof ending.text), path + start);
    return ending;
}

const struct format *format_for_path(const char *path)
{
    for (size_t i = 0; i < LENGTH_OF(formats); i++)
        if (text_list_has(formats[i]->endings, format_ending(path).text))
            return formats[i];
    return NULL;
}

bool writer_begin(struct writer *writer)
{
    writer->is_chosen_by_user = writer->selection.count > 0;
    if (!writer->is_chosen_by_user)
        select_all(&writer->selection, writer->table);
    if (writer->format->begin)
        writer->format->begin(writer, &writer->rows);
    return buffer_flush(&writer->rows, &writer->sink);
}

bool writer_rows(struct writer *writer, struct buffer *rows)
{
    if (!writer->has_rows && rows->length > 0) {
        rows->length -= writer->format->separator_length;
        memmove(rows->data, rows->data + writer->format->separator_length, rows->length);
        writer->has_rows = true;
    }
    return buffer_flush(rows, &writer->sink);
}

static bool flush_if_full(struct writer *writer)
{
    return writer->rows.length < FLUSH_SIZE ? !writer->rows.failed
                                            : writer_rows(writer, &writer->rows);
}

static bool writer_row(struct writer *writer, const struct value *values)
{
    writer->format->row(writer, values, &writer->rows);
    return flush_if_full(writer);
}

bool writer_object(struct writer *writer, struct bytes json)
{
    writer->format->object(json, &writer->rows);
    return flush_if_full(writer);
}

bool writer_end(struct writer *writer, const struct table *summary)
{
    if (!writer_rows(writer, &writer->rows))
        return false;
    if (writer->format->end)
        writer->format->end(writer, summary, &writer->rows);
    return buffer_flush(&writer->rows, &writer->sink);
}

void writer_free(struct writer *writer)
{
    buffer_free(&writer->rows);
    buffer_free(&writer->left_out);
    if (writer->format && writer->format->release)
        writer->format->release(writer);
}

static bool write_row(void *context, const struct value *row)
{
    return writer_row(context, row);
}

struct row_sink writer_as_sink(struct writer *writer)
{
    return (struct row_sink){write_row, writer};
}

bool writer_whole_table(struct writer *writer)
{
    bool is_written = writer_begin(writer);
    for (size_t row = 0; is_written && row < writer->table->row_count; row++)
        is_written = writer_row(writer, table_row(writer->table, row));
    is_written = is_written && writer_end(writer, NULL);
    writer_free(writer);
    return is_written;
}
