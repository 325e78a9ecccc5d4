/* CSV. A missing value is an empty cell. */
#include <csv.h>

#include "core/text.h"
#include "writers/lines.h"

static void begin_csv(struct writer *writer, struct buffer *output)
{
    for (size_t i = 0; i < writer->selection.count; i++) {
        buffer_join(output, ",", writer->table->columns[writer->selection.columns[i]].name);
        writer->keys[i] = (struct cell_key){",", 1};
    }
    buffer_append_byte(output, '\n');
}

/*
 * An apostrophe keeps a spreadsheet from running the text. Readers trim blanks at the ends, and
 * some take semicolons for separators, so those need quotes too.
 */
static char *put_text(char *at, const char *text, size_t length)
{
    bool is_formula = text_is_formula(text);
    char *start = at + is_formula;
    *at = '\'';
    if (!strpbrk(text, ",\";") && text[0] != ' ' && text[length - 1] != ' ')
        return (char *)memcpy(start, text, length) + length;
    size_t size = csv_write(start, 2 * length + 2, text, length);
    if (is_formula)
        memcpy(at, (const char[]){'"', '\''}, 2);
    return start + size;
}

static char *close_line(char *first_cell, char *end)
{
    memmove(first_cell, first_cell + 1, (size_t)(--end - first_cell));
    /* Readers would pass over an empty line. */
    if (end == first_cell)
        end = (char *)memset(end, '"', 2) + 2;
    *end = '\n';
    return end + 1;
}

static const struct line_style style = {"", false, false, put_text, close_line};

const struct format csv_format = {
    .name = "csv", .endings = "csv", .begin = begin_csv, .row = write_line, .line = &style};
