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
static bool needs_quotes(const char *text, size_t length)
{
    bool has_special = text[0] == ' ' || text[length - 1] == ' ';
    for (size_t i = 0; i < length; i++)
        has_special |= text[i] == ',' || text[i] == '"' || text[i] == ';';
    return has_special;
}

/* Takes at most 2 * length + 3 bytes. An apostrophe keeps a spreadsheet from running the text. */
static char *put_text(char *at, const char *text, size_t length)
{
    bool is_formula = text_is_formula(text);
    if (!needs_quotes(text, length)) {
        *at = '\'';
        return mempcpy(at + is_formula, text, length);
    }
    size_t size = csv_write(at + is_formula, 2 * length + 2, text, length);
    if (is_formula)
        memcpy(at, (const char[]){'"', '\''}, 2);
    return at + is_formula + size;
}

static void write_csv_row(struct writer *writer, const struct value *values, struct buffer *output)
{
    const struct selection *selection = &writer->selection;
    size_t room = selection->count * (NUMBER_TEXT_SIZE + 1) + 2;
    char *at = buffer_room(output, room);
    for (size_t i = 0; at && i < selection->count; i++) {
        const struct value *value = &values[selection->columns[i]];
        if (value->type == TYPE_TEXT) {
            size_t length = strlen(value->text);
            output->length = (size_t)(at - output->data);
            if (!(at = buffer_room(output, 2 * length + room)))
                return;
            at = put_text(at, value->text, length);
        } else if (value->type != TYPE_MISSING) {
            at = value_format(at, value);
        } else if (selection->count == 1) {
            at = stpcpy(at, "\"\""); /* readers pass over empty lines */
        }
        *at++ = ',';
    }
    if (at) {
        at[-1] = '\n';
        output->length = (size_t)(at - output->data);
    }
}

const struct format csv_format = {.name = "csv",
                                  .endings = "csv",
                                  .rows_are_independent = true,
                                  .begin = begin_csv,
                                  .row = write_csv_row};
