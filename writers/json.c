/* JSON and JSON Lines. Rows go straight into the buffer, and leave out what is missing. */
#include <stdio.h>

#include "core/number.h"
#include "writers/writer.h"

static void prepare_keys(struct writer *writer, struct buffer *output)
{
    for (size_t i = 0; i < writer->selection.count; i++) {
        struct json_key *key = &writer->keys[i];
        key->length =
            (size_t)snprintf(key->text, sizeof key->text,
                             ",\"%s\":", writer->table->columns[writer->selection.columns[i]].name);
        output->failed |= key->length >= sizeof key->text;
    }
}

/* Text has no control characters, so only these two need an escape. */
static char *put_text(char *at, const char *text)
{
    *at++ = '"';
    for (; *text; text++) {
        if (*text == '"' || *text == '\\')
            *at++ = '\\';
        *at++ = *text;
    }
    *at++ = '"';
    return at;
}

static char *put_scalar(char *at, const struct value *value)
{
    if (value->type == TYPE_COUNT || value->type == TYPE_REAL || value->type == TYPE_INTEGER)
        return value_format(at, value);
    *at = '"';
    at = value_format(at + 1, value);
    *at = '"';
    return at + 1;
}

static void put_object(const struct writer *writer, const struct value *values,
                       struct buffer *output)
{
    const struct selection *selection = &writer->selection;
    size_t start = output->length,
           room = selection->count * (sizeof(struct json_key) + NUMBER_TEXT_SIZE) + 2;
    char *at = buffer_room(output, room);
    if (!at)
        return;
    for (size_t i = 0, count = selection->count; i < count; i++) {
        const struct value *value = &values[selection->columns[i]];
        if (value->type == TYPE_MISSING)
            continue;
        memcpy(at, writer->keys[i].text, sizeof writer->keys[i].text);
        at += writer->keys[i].length;
        if (value->type != TYPE_TEXT) {
            at = put_scalar(at, value);
            continue;
        }
        output->length = (size_t)(at - output->data);
        if (!(at = buffer_room(output, 2 * strlen(value->text) + room)))
            return;
        at = put_text(at, value->text);
    }
    /* The brace takes the place of the first key's comma. */
    at += at == output->data + start;
    output->data[start] = '{';
    *at++ = '}';
    output->length = (size_t)(at - output->data);
}

static void put_nested(json_object *object, struct buffer *output)
{
    const char *text = json_text(object, false);
    output->failed |= !text;
    buffer_append_text(output, text ? text : "");
}

static void write_line(struct writer *writer, const struct value *values, struct buffer *output)
{
    put_object(writer, values, output);
    buffer_append_byte(output, '\n');
}

static void write_nested_line(json_object *object, struct buffer *output)
{
    put_nested(object, output);
    buffer_append_byte(output, '\n');
}

const struct format json_lines_format = {.name = "jsonl",
                                         .endings = "jsonl,ndjson",
                                         .rows_are_independent = true,
                                         .begin = prepare_keys,
                                         .row = write_line,
                                         .object = write_nested_line};

static void begin_document(struct writer *writer, struct buffer *output)
{
    prepare_keys(writer, output);
    buffer_format(output, "{\"schema_version\":%d,\"rows\":[", SCHEMA_VERSION);
}

static void write_element(struct writer *writer, const struct value *values, struct buffer *output)
{
    buffer_append_text(output, ",\n");
    put_object(writer, values, output);
}

static void write_nested_element(json_object *object, struct buffer *output)
{
    buffer_append_text(output, ",\n");
    put_nested(object, output);
}

static void end_document(struct writer *writer, const struct table *summary, struct buffer *output)
{
    (void)writer;
    buffer_append_text(output, "\n]");
    if (summary && summary->row_count == 1) {
        struct json_builder builder = {0};
        json_object *object = json_object_new_object();
        json_add_row(&builder, object, summary, 0);
        buffer_append_text(output, ",\"summary\":");
        put_nested(object, output);
        output->failed |= builder.failed;
        json_object_put(object);
    }
    buffer_append_text(output, "}\n");
}

const struct format json_format = {.name = "json",
                                   .endings = "json",
                                   .rows_are_independent = true,
                                   .separator_length = 1,
                                   .begin = begin_document,
                                   .row = write_element,
                                   .object = write_nested_element,
                                   .end = end_document};
