/* A table's columns, described for people and for other programs. */
#pragma once

#include "core/buffer.h"
#include "core/json.h"
#include "core/table.h"

/* The table of `fields`, and one row in it for each column of `described`. */
void fields_table(struct table *table);
bool fields_fill(struct table *table, const struct table *described);

/* A JSON Schema for `-f json`; its `$defs/row` is that of a line of `-f jsonl`. */
void write_json_schema(struct buffer *output, const struct table *table);

/* Adds a table to the `resources` of a Data Package. */
void json_add_resource(struct json_builder *builder, json_object *resources,
                       const struct table *table, const char *path, const char *format,
                       bool is_empty_file);

enum dialect { DIALECT_SQLITE, DIALECT_POSTGRESQL, DIALECT_DUCKDB, DIALECT_COUNT };
extern const char *const dialect_names[];

/* CREATE TABLE. */
void write_sql(struct buffer *output, const struct table *table, enum dialect dialect);
