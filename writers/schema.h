/* A table's columns, described for people and for other programs. */
#pragma once

#include "core/buffer.h"
#include "core/table.h"

/* The table of `fields`, and one row in it for each column of `described`. */
void fields_table(struct table *table);
bool fields_fill(struct table *table, const struct table *described);

/* A JSON Schema for `-f json`; its `$defs/row` is that of a line of `-f jsonl`. */
void write_json_schema(struct buffer *output, const struct table *table);

/* CREATE TABLE, for SQLite and standard SQL. */
void write_sql(struct buffer *output, const struct table *table);
