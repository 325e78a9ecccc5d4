#include "core/json.h"

#include "core/number.h"

static json_object *attach(struct json_builder *builder, json_object *parent, const char *key,
                           json_object *child)
{
    if (parent && (key ? json_object_object_add(parent, key, child)
                       : json_object_array_add(parent, child)) == 0)
        return child;
    json_object_put(child);
    builder->failed = true;
    return NULL;
}

static json_object *attach_new(struct json_builder *builder, json_object *parent, const char *key,
                               json_object *child)
{
    builder->failed |= !child;
    return attach(builder, parent, key, child);
}

json_object *json_add_object(struct json_builder *builder, json_object *parent, const char *key)
{
    return attach_new(builder, parent, key, json_object_new_object());
}

json_object *json_add_array(struct json_builder *builder, json_object *parent, const char *key)
{
    return attach_new(builder, parent, key, json_object_new_array());
}

static json_object *new_scalar(const struct value *value)
{
    if (value->type == TYPE_TEXT)
        return json_object_new_string(value->text);
    if (value->type == TYPE_INTEGER)
        return json_object_new_int64(value->integer);
    if (value->type == TYPE_COUNT && value->high == 0)
        return json_object_new_uint64(value->low);
    char text[NUMBER_TEXT_SIZE];
    *value_format(text, value) = '\0';
    if (value->type == TYPE_COUNT || value->type == TYPE_REAL)
        return json_object_new_double_s(value_as_real(value), text);
    return json_object_new_string(text);
}

void json_add(struct json_builder *builder, json_object *parent, const char *key,
              struct value value)
{
    if (value.type == TYPE_MISSING)
        attach(builder, parent, key, NULL);
    else
        attach_new(builder, parent, key, new_scalar(&value));
}

void json_add_row(struct json_builder *builder, json_object *object, const struct table *table,
                  size_t row)
{
    const struct value *values = table_row(table, row);
    for (size_t column = 0; column < table->column_count; column++)
        if (values[column].type != TYPE_MISSING)
            json_add(builder, object, table->columns[column].name, values[column]);
}

void json_add_table(struct json_builder *builder, json_object *parent, const struct table *table)
{
    json_object *rows = json_add_array(builder, parent, table->name);
    for (size_t row = 0; row < table->row_count; row++)
        json_add_row(builder, json_add_object(builder, rows, NULL), table, row);
}

const char *json_text(json_object *node, bool indented)
{
    int layout =
        indented ? JSON_C_TO_STRING_PRETTY | JSON_C_TO_STRING_SPACED : JSON_C_TO_STRING_PLAIN;
    return json_object_to_json_string_ext(node, layout | JSON_C_TO_STRING_NOSLASHESCAPE);
}

/* Text has no control characters, so only these two need an escape. */
char *json_put_text(char *at, const char *text, size_t length)
{
    *at++ = '"';
    for (const char *end = text + length; text < end; text++) {
        if (*text == '"' || *text == '\\')
            *at++ = '\\';
        *at++ = *text;
    }
    *at++ = '"';
    return at;
}

static char *put_value(char *at, const struct value *value, size_t text_length)
{
    if (value->type == TYPE_TEXT)
        return json_put_text(at, value->text, text_length);
    if (value->type == TYPE_MISSING)
        return (char *)memcpy(at, (const char[]){'n', 'u', 'l', 'l'}, 4) + 4;
    if (value->type == TYPE_COUNT || value->type == TYPE_REAL || value->type == TYPE_INTEGER)
        return value_format(at, value);
    *at = '"';
    at = value_format(at + 1, value);
    *at = '"';
    return at + 1;
}

void json_append_member(struct buffer *json, const char *key, const struct value *value)
{
    size_t key_length = strlen(key), length = value->type == TYPE_TEXT ? strlen(value->text) : 0;
    char *at = buffer_room(json, key_length + 2 * length + 2 * (size_t)NUMBER_TEXT_SIZE);
    if (!at || json->length == 0)
        return;
    *at = ',';
    at += at[-1] != '{';
    *at++ = '"';
    at = (char *)memcpy(at, key, key_length + 1) + key_length;
    *at++ = '"';
    *at++ = ':';
    json->length = (size_t)(put_value(at, value, length) - json->data);
}
