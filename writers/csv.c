/* CSV. A missing value is an empty cell. */
#include <csv.h>

#include "core/number.h"
#include "core/text.h"
#include "writers/writer.h"

static void begin_csv(struct writer *writer, struct buffer *output)
{
    for (size_t i = 0; i < writer->selection.count; i++)
        buffer_join(output, ",", writer->table->columns[writer->selection.columns[i]].name);
    buffer_append_byte(output, '\n');
}

/* Readers trim blanks at the ends, and some take semicolons for separators. */
static size_t measure_text(const char *text, bool *needs_quotes)
{
    size_t plain = strcspn(text, ",\";");
    *needs_quotes = text[plain] || text[0] == ' ' || text[plain - 1] == ' ';
    return text[plain] ? strlen(text) : plain;
}

/* An apostrophe keeps a spreadsheet from running the text. Takes at most 2 * length + 3 bytes. */
static char *put_text(char *at, const char *text, size_t length, bool needs_quotes)
{
    bool is_formula = text_is_formula(text);
    char *start = at + is_formula;
    *at = '\'';
    if (!needs_quotes)
        return mempcpy(start, text, length);
    size_t size = csv_write(start, 2 * length + 2, text, length);
    if (is_formula)
        memcpy(at, (const char[]){'"', '\''}, 2);
    return start + size;
}

static void write_csv_row(struct writer *writer, const struct value *values, struct buffer *output)
{
    const size_t *column = writer->selection.columns, *end = column + writer->selection.count;
    size_t start = output->length, room = writer->selection.count * (NUMBER_TEXT_SIZE + 1) + 3;
    char *at = buffer_room(output, room);
    if (!at)
        return;
    for (; column < end; column++, *at++ = ',') {
        const struct value *value = &values[*column];
        if (value->type == TYPE_MISSING)
            continue;
        if (value->type != TYPE_TEXT) {
            at = value_format(at, value);
            continue;
        }
        bool needs_quotes;
        size_t length = measure_text(value->text, &needs_quotes);
        output->length = (size_t)(at - output->data);
        if (!(at = buffer_room(output, 2 * length + room)))
            return;
        at = put_text(at, value->text, length, needs_quotes);
    }
    /* Readers would pass over an empty line. */
    at = stpcpy(at - 1, at - 1 == output->data + start ? "\"\"\n" : "\n");
    output->length = (size_t)(at - output->data);
}

const struct format csv_format = {.name = "csv",
                                  .endings = "csv",
                                  .rows_are_independent = true,
                                  .begin = begin_csv,
                                  .row = write_csv_row};
