/* Building json-c documents from values, with numbers spelled as in every other output. */
#pragma once

#include <json-c/json.h>

#include "core/table.h"

/*
 * If memory runs out, `failed` stays set. So a caller builds the whole document, and checks once.
 */
struct json_builder {
    bool failed;
};

/*
 * Each adds to `parent`: under `key` to an object, or with a NULL key at the end of an array.
 * A NULL parent is allowed. The first two return the new container.
 */
json_object *json_add_object(struct json_builder *builder, json_object *parent, const char *key);
json_object *json_add_array(struct json_builder *builder, json_object *parent, const char *key);
void json_add(struct json_builder *builder, json_object *parent, const char *key,
              struct value value);

/* Adds the cells of one row that are not missing. */
void json_add_row(struct json_builder *builder, json_object *object, const struct table *table,
                  size_t row);

/* Adds the rows that a table keeps, as an array of objects under the table's name. */
void json_add_table(struct json_builder *builder, json_object *parent, const struct table *table);

/* The text belongs to `node`. NULL when memory runs out. */
const char *json_text(json_object *node, bool indented);

/* ---- Writing JSON directly, where there is too much of it for json-c ---- */

/* Writes `text` as a JSON string, in at most 2 * length + 2 bytes. Returns the end. */
char *json_put_text(char *at, const char *text, size_t length);

/* Appends `,"key":value`. The first member of an object gets no comma. */
void json_append_member(struct buffer *json, const char *key, const struct value *value);
