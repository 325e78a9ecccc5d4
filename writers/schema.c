#include "writers/schema.h"

#include "core/json.h"

void fields_table(struct table *table)
{
    static const struct column columns[] = {
        COLUMN("column", TEXT, NONE, "Name of the column"),
        COLUMN("type", TEXT, NONE, "text, count, wide count, integer, real, id, time or date"),
        COLUMN("unit", TEXT, NONE, "Its unit"),
        COLUMN("description", TEXT, NONE, "What it means"),
        COLUMN("source", TEXT, NONE, "IBM's fields, or the columns, that it comes from"),
        COLUMN("table", TEXT, NONE, "The table that it belongs to"),
    };
    table_init(table, "fields", "column,type,unit,description,source");
    TABLE_ADD_COLUMNS(table, columns);
}

bool fields_fill(struct table *table, const struct table *described)
{
    for (size_t i = 0; i < described->column_count; i++) {
        const struct column *column = &described->columns[i];
        table_set(table, "column", value_text(column->name));
        table_set(table, "type", value_text(type_name(column->type)));
        table_set(table, "unit", value_text(unit_name(column->unit)));
        table_set(table, "description", value_text(column->description));
        table_set(table, "source", value_text(column->source));
        table_set(table, "table", value_text(described->name));
        table_end_row(table);
    }
    return !table->failed;
}

const char *const dialect_names[] = {"sqlite", "postgresql", "duckdb", NULL};

#define IN_ALL_DIALECTS(type) \
    {                         \
        type, type, type      \
    }

static const struct {
    const char *json, *package, *sql[DIALECT_COUNT], *pattern;
} representations[] = {
    [TYPE_TEXT] = {"string", "string", IN_ALL_DIALECTS("TEXT"), NULL},
    [TYPE_COUNT] = {"integer", "integer", IN_ALL_DIALECTS("BIGINT"), NULL},
    [TYPE_WIDE_COUNT] = {"string", "string", {"TEXT", "NUMERIC", "UHUGEINT"}, "^[0-9]+$"},
    [TYPE_INTEGER] = {"integer", "integer", IN_ALL_DIALECTS("INTEGER"), NULL},
    [TYPE_REAL] = {"number", "number", IN_ALL_DIALECTS("DOUBLE PRECISION"), NULL},
    [TYPE_IDENTIFIER] = {"string", "string", IN_ALL_DIALECTS("TEXT"), "^0x[0-9A-F]+$"},
    [TYPE_INSTANT] = {"string",
                      "datetime",
                      {"TEXT", "TIMESTAMPTZ", "TIMESTAMP"},
                      "^[0-9]{4}-[0-9]{2}-[0-9]{2}T[0-9]{2}:[0-9]{2}:[0-9]{2}\\.[0-9]{3}Z$"},
    [TYPE_DATE] = {"string", "date", {"TEXT", "DATE", "DATE"}, "^[0-9]{4}-[0-9]{2}-[0-9]{2}$"},
};

static void add_property(struct json_builder *builder, json_object *properties,
                         const struct column *column)
{
    json_object *property = json_add_object(builder, properties, column->name);
    json_add(builder, property, "description", value_text(column->description));
    json_object *types = json_add_array(builder, property, "type");
    json_add(builder, types, NULL, value_text(representations[column->type].json));
    json_add(builder, types, NULL, value_text("null"));
    if (representations[column->type].pattern)
        json_add(builder, property, "pattern", value_text(representations[column->type].pattern));
    if (column->type == TYPE_COUNT)
        json_add(builder, property, "minimum", value_integer(0));
}

/* Returns the properties of a schema for an object. */
static json_object *describe_object(struct json_builder *builder, json_object *schema)
{
    json_add(builder, schema, "type", value_text("object"));
    return json_add_object(builder, schema, "properties");
}

void write_json_schema(struct buffer *output, const struct table *table)
{
    struct json_builder builder = {0};
    json_object *schema = json_object_new_object();
    json_add(&builder, schema, "$schema",
             value_text("https://json-schema.org/draft/2020-12/schema"));
    json_add(&builder, schema, "title", value_text(table->name));
    json_object *required = json_add_array(&builder, schema, "required");
    json_add(&builder, required, NULL, value_text("schema_version"));
    json_add(&builder, required, NULL, value_text("rows"));

    json_object *properties = describe_object(&builder, schema);
    json_add(&builder, json_add_object(&builder, properties, "schema_version"), "const",
             value_integer(SCHEMA_VERSION));
    json_add(&builder, json_add_object(&builder, properties, "about"), "type",
             value_text("object"));
    json_object *rows = json_add_object(&builder, properties, "rows");
    json_add(&builder, rows, "type", value_text("array"));
    json_add(&builder, json_add_object(&builder, rows, "items"), "$ref", value_text("#/$defs/row"));
    json_add(&builder, json_add_object(&builder, properties, "summary"), "type",
             value_text("object"));

    json_object *columns = describe_object(
        &builder, json_add_object(&builder, json_add_object(&builder, schema, "$defs"), "row"));
    for (size_t i = 0; i < table->column_count; i++)
        add_property(&builder, columns, &table->columns[i]);
    const char *text = builder.failed ? NULL : json_text(schema, true);
    output->failed |= !text;
    buffer_format(output, "%s\n", text ? text : "");
    json_object_put(schema);
}

void json_add_resource(struct json_builder *builder, json_object *resources,
                       const struct table *table, const char *path, const char *format,
                       bool is_empty_file)
{
    json_object *resource = json_add_object(builder, resources, NULL);
    json_add(builder, resource, "name", value_text(table->name));
    /* frictionless fails on a table of JSON Lines that has no line. */
    if (is_empty_file)
        json_add(builder, resource, "type", value_text("file"));
    json_add(builder, resource, "path", value_text(path));
    json_add(builder, resource, "format", value_text(format));
    json_add(builder, resource, "encoding", value_text("utf-8"));
    json_object *fields =
        json_add_array(builder, json_add_object(builder, resource, "schema"), "fields");
    for (size_t i = 0; i < table->column_count; i++) {
        const struct column *column = &table->columns[i];
        json_object *field = json_add_object(builder, fields, NULL);
        json_add(builder, field, "name", value_text(column->name));
        json_add(builder, field, "type", value_text(representations[column->type].package));
        json_add(builder, field, "description", value_text(column->description));
        if (*unit_name(column->unit))
            json_add(builder, field, "unit", value_text(unit_name(column->unit)));
        if (column->source)
            json_add(builder, field, "source", value_text(column->source));
    }
}

/*
 * SQLite's .import loads an empty cell as empty text, so the table is given a trigger that makes it
 * NULL.
 */
static void write_null_trigger(struct buffer *output, const struct table *table)
{
    buffer_format(output,
                  "\n-- For SQLite only, whose .import reads an empty cell as '' and not as NULL.\n"
                  "CREATE TRIGGER \"%s_nulls\" AFTER INSERT ON \"%s\" BEGIN\n  UPDATE \"%s\" SET",
                  table->name, table->name, table->name);
    for (size_t i = 0; i < table->column_count; i++)
        buffer_format(output, "%s\n    \"%s\" = NULLIF(\"%s\", '')", i ? "," : "",
                      table->columns[i].name, table->columns[i].name);
    buffer_append_text(output, "\n  WHERE rowid = NEW.rowid;\nEND;\n");
}

void write_sql(struct buffer *output, const struct table *table, enum dialect dialect)
{
    buffer_format(output, "CREATE TABLE \"%s\" (", table->name);
    for (size_t i = 0; i < table->column_count; i++)
        buffer_format(output, "%s\n  \"%s\" %s", i ? "," : "", table->columns[i].name,
                      representations[table->columns[i].type].sql[dialect]);
    buffer_append_text(output, "\n);\n");
    if (dialect == DIALECT_SQLITE)
        write_null_trigger(output, table);
}
