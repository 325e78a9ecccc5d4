/* JSON and JSON Lines. Rows go straight into the buffer, and usually leave out what is missing. */
#include <stdio.h>

#include "writers/lines.h"

static void prepare_keys(struct writer *writer, struct buffer *output)
{
    for (size_t i = 0; i < writer->selection.count; i++) {
        struct cell_key *key = &writer->keys[i];
        key->length =
            (size_t)snprintf(key->text, sizeof key->text,
                             ",\"%s\":", writer->table->columns[writer->selection.columns[i]].name);
        output->failed |= key->length >= sizeof key->text;
    }
}

/* The brace takes the place of the first key's comma. */
static char *close_object(char *first_cell, char *end)
{
    end += end == first_cell;
    *first_cell = '{';
    *end = '}';
    return end + 1;
}

static char *close_line(char *first_cell, char *end)
{
    end = close_object(first_cell, end);
    *end = '\n';
    return end + 1;
}

static const struct line_style line_style = {"", true, true, json_put_text, close_line},
                               element_style = {",\n", true, true, json_put_text, close_object};

static void write_nested_line(struct bytes json, struct buffer *output)
{
    buffer_append(output, json.data, json.length);
    buffer_append_byte(output, '\n');
}

const struct format json_lines_format = {.name = "jsonl",
                                         .endings = "jsonl,ndjson",
                                         .begin = prepare_keys,
                                         .row = write_line,
                                         .line = &line_style,
                                         .object = write_nested_line};

static void begin_document(struct writer *writer, struct buffer *output)
{
    prepare_keys(writer, output);
    buffer_format(output, "{\"schema_version\":%d,", SCHEMA_VERSION);
    if (writer->about)
        buffer_format(output, "\"about\":%s,", writer->about);
    buffer_append_text(output, "\"rows\":[");
}

static void write_nested_element(struct bytes json, struct buffer *output)
{
    buffer_append_text(output, element_style.opening);
    buffer_append(output, json.data, json.length);
}

static void end_document(struct writer *writer, const struct table *summary, struct buffer *output)
{
    (void)writer;
    buffer_append_text(output, "\n]");
    if (summary && summary->row_count == 1) {
        struct json_builder builder = {0};
        json_object *object = json_object_new_object();
        json_add_row(&builder, object, summary, 0);
        const char *text = json_text(object, false);
        buffer_format(output, ",\"summary\":%s", text ? text : "");
        output->failed |= builder.failed || !text;
        json_object_put(object);
    }
    buffer_append_text(output, "}\n");
}

const struct format json_format = {.name = "json",
                                   .endings = "json",
                                   .separator_length = 1,
                                   .begin = begin_document,
                                   .row = write_line,
                                   .line = &element_style,
                                   .object = write_nested_element,
                                   .end = end_document};
