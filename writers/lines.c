#include "writers/lines.h"

#include "core/number.h"
#include "core/text.h"

enum { CELL_ROOM = sizeof(struct cell_key) + NUMBER_TEXT_SIZE, COPY_STEP = 32 };

static inline char *put_key(char *at, const struct cell_key *key)
{
    memcpy(at, key->text, sizeof key->text);
    return at + key->length;
}

/* Makes sure that `room` more bytes fit after the text. Returns NULL when memory runs out. */
static char *put_text(char *at, const struct line_style *style, const char *text, size_t room,
                      struct buffer *output)
{
    size_t length = strlen(text);
    output->length = (size_t)(at - output->data);
    at = buffer_room(output, 2 * length + room);
    return at ? style->put_text(at, text, length) : NULL;
}

static inline bool is_real_column(const struct writer *writer, size_t position)
{
    return writer->table->columns[writer->selection.columns[position]].type == TYPE_REAL;
}

/* A reader that guesses types would take a column that starts with `0` for whole numbers. */
static inline char *put_with_point(char *at, const struct value *value)
{
    char *end = value_format(at, value);
    return memchr(at, '.', (size_t)(end - at)) ? end : text_put(end, ".0");
}

static inline char *put_cell(char *at, const struct writer *writer, size_t position,
                             const struct value *value, size_t room, struct buffer *output)
{
    const struct line_style *style = writer->format->line;
    if (value->type == TYPE_MISSING && style->is_keyed && !writer->writes_nulls)
        return at;
    at = put_key(at, &writer->keys[position]);
    if (writer->writes_nulls && value->type != TYPE_MISSING && is_real_column(writer, position))
        return put_with_point(at, value);
    if (value->type == TYPE_COUNT)
        return format_count(at, count_of(value));
    if (value->type == TYPE_REAL)
        return format_real(at, value->real, MOST_DECIMALS);
    if (value->type == TYPE_TEXT)
        return put_text(at, style, value->text, room, output);
    if (value->type == TYPE_MISSING)
        return style->is_keyed ? (char *)memcpy(at, "null", sizeof "null") + strlen("null") : at;
    bool has_quotes = style->quotes_codes && value->type != TYPE_INTEGER;
    *at = '"';
    at = value_format(at + has_quotes, value);
    *at = '"';
    return at + has_quotes;
}

void write_line(struct writer *writer, const struct value *values, struct buffer *output)
{
    const struct selection *selection = &writer->selection;
    buffer_append_text(output, writer->format->line->opening);
    size_t start = output->length, room = (selection->count + 1) * CELL_ROOM;
    char *at = buffer_room(output, room);
    for (size_t i = 0; at && i < selection->count; i++)
        at = put_cell(at, writer, i, &values[selection->columns[i]], room, output);
    if (at)
        output->length =
            (size_t)(writer->format->line->close(output->data + start, at) - output->data);
}

bool line_template_make(struct line_template *template, const struct writer *writer,
                        const struct value *values, const bool *varies)
{
    const struct selection *selection = &writer->selection;
    struct buffer *text = &template->text;
    for (size_t i = 0; i <= selection->count; i++) {
        if (i == selection->count || varies[selection->columns[i]]) {
            if (!ARRAY_PUSH(template->steps,
                            ((struct line_step){(uint32_t)text->length, (uint32_t)i})))
                return false;
            continue;
        }
        char *at = buffer_room(text, CELL_ROOM);
        if (!at || !(at = put_cell(at, writer, i, &values[selection->columns[i]], CELL_ROOM, text)))
            return false;
        text->length = (size_t)(at - text->data);
    }
    template->room = text->length + (template->steps.count + 1) * CELL_ROOM;
    buffer_repeat(text, 0, COPY_STEP);
    return !text->failed;
}

/* Writes past the end, which is quicker than copying exactly. */
static inline char *put_fixed(char *at, const char *text, size_t length)
{
    for (size_t done = 0; done < length; done += COPY_STEP)
        memcpy(at + done, text + done, COPY_STEP);
    return at + length;
}

static inline char *put_instant(char *at, const struct writer *writer, size_t position,
                                const struct value *value, struct spelled_instants *instants)
{
    bool has_quotes = writer->format->line->quotes_codes;
    char *text = instants->positions[position].text;
    if (instants->positions[position].instant != value->integer || !*text)
        value_format(text, value);
    instants->positions[position].instant = value->integer;
    at = put_key(at, &writer->keys[position]);
    *at = '"';
    at += has_quotes;
    memcpy(at, text, sizeof instants->positions[position].text);
    at += sizeof instants->positions[position].text;
    *at = '"';
    return at + has_quotes;
}

void line_template_write(const struct line_template *template, const struct writer *writer,
                         const struct value *values, struct spelled_instants *instants,
                         struct buffer *output)
{
    buffer_append_text(output, writer->format->line->opening);
    size_t start = output->length, done = 0;
    char *at = buffer_room(output, template->room);
    for (size_t i = 0; at && i < template->steps.count; i++) {
        struct line_step step = template->steps.items[i];
        at = put_fixed(at, template->text.data + done, step.text_end - done);
        done = step.text_end;
        if (i + 1 == template->steps.count)
            output->length =
                (size_t)(writer->format->line->close(output->data + start, at) - output->data);
        else if (values[i].type == TYPE_INSTANT)
            at = put_instant(at, writer, step.position, &values[i], instants);
        else
            at = put_cell(at, writer, step.position, &values[i], template->room, output);
    }
}

void line_template_free(struct line_template *template)
{
    buffer_free(&template->text);
    free(template->steps.items);
}
