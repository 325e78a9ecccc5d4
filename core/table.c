#include "core/table.h"

void table_init(struct table *table, const char *name, const char *brief)
{
    *table = (struct table){.name = name, .brief = brief};
}

void table_add_columns(struct table *table, const struct column *columns, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (table->column_count < MOST_COLUMNS)
            table->columns[table->column_count++] = columns[i];
        else
            table->failed = true;
    }
}

size_t table_find(const struct table *table, const char *name)
{
    size_t column = 0;
    while (column < table->column_count && strcmp(table->columns[column].name, name) != 0)
        column++;
    return column;
}

const struct highlight *table_highlight(const struct table *table, size_t column, const char *text)
{
    for (const struct highlight *tone = table->tones; tone && tone->text; tone++)
        if (strcmp(tone->text, text) == 0 && strcmp(tone->column, table->columns[column].name) == 0)
            return tone;
    return NULL;
}

void table_set(struct table *table, const char *name, struct value value)
{
    table_set_at(table, table_find(table, name), value);
}

void table_set_at(struct table *table, size_t column, struct value value)
{
    if (value.type == TYPE_TEXT) {
        char *copy = strdup(value.text);
        if (!copy || !ARRAY_PUSH(table->texts, copy)) {
            free(copy);
            table->failed = true;
            return;
        }
        value.text = copy;
    }
    if (column < table->column_count)
        table->row[column] = value;
    else
        table->failed = true;
}

void table_take_text(struct table *table, const char *name, struct buffer *text)
{
    table_set(table, name, value_text(buffer_text(text)));
    table->failed |= text->failed;
    buffer_free(text);
}

static void free_texts(struct table *table)
{
    while (table->texts.count > 0)
        free(table->texts.items[--table->texts.count]);
}

static bool keep_row(struct table *table)
{
    for (size_t i = 0; i < table->column_count; i++)
        if (!ARRAY_PUSH(table->cells, table->row[i]))
            return false;
    table->row_count++;
    return true;
}

bool table_end_row(struct table *table)
{
    if (table->sink.write) {
        table->failed = table->failed || !table->sink.write(table->sink.context, table->row);
        free_texts(table);
    } else {
        table->failed = table->failed || !keep_row(table);
    }
    memset(table->row, 0, table->column_count * sizeof *table->row);
    return !table->failed;
}

const struct value *table_row(const struct table *table, size_t row)
{
    return &table->cells.items[row * table->column_count];
}

void table_free(struct table *table)
{
    free_texts(table);
    free(table->texts.items);
    free(table->cells.items);
    table_init(table, NULL, NULL);
}
