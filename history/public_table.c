#include "history/public_table.h"

#include "core/map.h"
#include "core/number.h"
#include "history/query.h"

#include <stdarg.h>
#include <stdio.h>

PRINTF_LIKE(2) static bool run_formatted(struct history *history, const char *format, ...)
{
    char sql[MESSAGE_SIZE];
    FORMAT_MESSAGE(sql, format);
    return query_script(history, sql);
}

static const char *type_of(const struct column *column)
{
    if (column->type == TYPE_COUNT || column->type == TYPE_INTEGER)
        return "INTEGER";
    return column->type == TYPE_REAL ? "REAL" : "TEXT";
}

static bool add_column(const struct public_table *table, size_t index)
{
    const struct column *column = &table->columns[index];
    char part[64];
    snprintf(part, sizeof part, "%s_%s", table->name,
             table->shares[index] ? "descriptions" : "rows");
    return query_has_column(table->history, part, column->name) ||
           run_formatted(table->history, "ALTER TABLE %s ADD COLUMN \"%s\" %s", part, column->name,
                         type_of(column));
}

static bool make_view(const struct public_table *table)
{
    const char *name = table->name;
    struct buffer sql = {0};
    buffer_format(&sql, "DROP VIEW IF EXISTS %s; CREATE VIEW %s AS SELECT ", name, name);
    for (size_t i = 0; i < table->column_count; i++)
        buffer_format(&sql, "%s\"%s\"", i ? ", " : "", table->columns[i].name);
    buffer_format(&sql, " FROM %s_rows", name);
    if (table->has_descriptions)
        buffer_format(&sql, " CROSS JOIN %s_descriptions USING (description)", name);
    bool is_made = !sql.failed && query_script(table->history, buffer_text(&sql));
    buffer_free(&sql);
    return is_made;
}

static bool make_tables(const struct public_table *table)
{
    const char *time = table->columns[table->time_column].name;
    bool is_made =
        run_formatted(table->history,
                      "CREATE TABLE IF NOT EXISTS %s_rows (\"%s\" TEXT, position INTEGER, "
                      "description INTEGER, PRIMARY KEY (\"%s\", position)) WITHOUT ROWID",
                      table->name, time, time) &&
        (!table->has_descriptions ||
         run_formatted(
             table->history,
             "CREATE TABLE IF NOT EXISTS %s_descriptions (description INTEGER PRIMARY KEY)",
             table->name));
    for (size_t i = 0; is_made && i < table->column_count; i++)
        is_made = add_column(table, i);
    return is_made && make_view(table);
}

/* The first parameter is the description. A row's second is its position. */
static const char *make_insert(const struct public_table *table, bool is_shared)
{
    struct buffer sql = {0};
    size_t count = 0;
    buffer_format(&sql,
                  is_shared ? "INSERT OR IGNORE INTO %s_descriptions (description"
                            : "INSERT INTO %s_rows (description, position",
                  table->name);
    for (size_t i = 0; i < table->column_count; i++) {
        count += table->shares[i] == is_shared;
        if (table->shares[i] == is_shared)
            buffer_format(&sql, ", \"%s\"", table->columns[i].name);
    }
    buffer_append_text(&sql, is_shared ? ") VALUES (?" : ") VALUES (?, ?");
    for (; count > 0; count--)
        buffer_append_text(&sql, ", ?");
    buffer_append_byte(&sql, ')');
    return query_keep(table->history, &sql);
}

bool public_table_open(struct public_table *table, bool renews)
{
    for (size_t i = table->column_count; i-- > 0;) {
        table->shares[i] = table->is_shared && table->is_shared(&table->columns[i]);
        table->has_descriptions |= table->shares[i];
        if (table->columns[i].type == TYPE_INSTANT)
            table->time_column = i;
    }
    const char *name = table->name, *time = table->columns[table->time_column].name;
    struct buffer clear = {0}, forget = {0};
    buffer_format(&clear, "DELETE FROM %s_rows WHERE \"%s\" >= ? AND \"%s\" < ?", name, time, time);
    buffer_format(&forget,
                  "DELETE FROM %s_descriptions WHERE description NOT IN (SELECT DISTINCT "
                  "description FROM %s_rows)",
                  name, name);
    table->clear = query_keep(table->history, &clear);
    table->forget = query_keep(table->history, &forget);
    table->add = make_insert(table, false);
    table->describe = make_insert(table, true);
    return !history_has_stopped(table->history) && (!renews || make_tables(table));
}

/* As SQLite's datetime() spells it. Times beyond its years sort before or after all others. */
static const char *spell_time(char text[NUMBER_TEXT_SIZE], int64_t time)
{
    if (time < date_start((struct date){1, 1, 1}))
        return "";
    if (time > date_start((struct date){9999, 12, 31}))
        return "~";
    format_instant(text, time);
    text[sizeof "2026-03-02" - 1] = ' ';
    text[sizeof "2026-03-02 08:15:00" - 1] = '\0';
    return text;
}

bool public_table_clear(struct public_table *table, struct time_span span)
{
    char start[NUMBER_TEXT_SIZE], end[NUMBER_TEXT_SIZE];
    return query_run(
        table->history, table->clear,
        WITH(as_text(spell_time(start, span.start)), as_text(spell_time(end, span.end))));
}

static const char *spell(char text[NUMBER_TEXT_SIZE], const struct value *value)
{
    if (value->type == TYPE_TEXT)
        return value->text;
    if (value->type == TYPE_INSTANT)
        return spell_time(text, value->integer);
    *value_format(text, value) = '\0';
    return text;
}

/* SQLite's integers end at 2^63, so a higher count is rounded. */
static int bind_value(sqlite3_stmt *statement, int position, const struct column *column,
                      const struct value *value)
{
    char text[NUMBER_TEXT_SIZE];
    if (value->type == TYPE_MISSING)
        return SQLITE_OK;
    if (column->type == TYPE_INTEGER ||
        (column->type == TYPE_COUNT && count_of(value) <= INT64_MAX))
        return sqlite3_bind_int64(statement, position, value->integer);
    if (column->type == TYPE_REAL || column->type == TYPE_COUNT)
        return sqlite3_bind_double(statement, position, value_as_real(value));
    return sqlite3_bind_text(
        statement, position, spell(text, value), -1,
        SQLITE_TRANSIENT); /* NOLINT(performance-no-int-to-ptr): SQLite's own */
}

static bool insert(struct query query, const struct public_table *table, bool is_shared,
                   const struct value *row)
{
    int position = is_shared ? 1 : 2;
    for (size_t i = 0; !query.failed && i < table->column_count; i++)
        if (table->shares[i] == is_shared)
            query.failed =
                bind_value(query.statement, ++position, &table->columns[i], &row[i]) != SQLITE_OK;
    query_next(&query);
    /* Most cells are null, and this is the quickest way to make them so for the next row. */
    if (query.statement)
        sqlite3_clear_bindings(query.statement);
    return query_end(&query);
}

/* The number is a hash of the values, so equal descriptions meet without a search. */
bool public_table_describe(struct public_table *table, const struct value *row,
                           int64_t *description)
{
    struct buffer all = {0};
    char text[NUMBER_TEXT_SIZE];
    for (size_t i = 0; i < table->column_count; i++)
        if (table->shares[i])
            buffer_format(&all, "%s\n", row[i].type == TYPE_MISSING ? "" : spell(text, &row[i]));
    *description = (int64_t)(hash_bytes(all.data, all.length) >> 1);
    bool is_whole = !all.failed;
    buffer_free(&all);
    return is_whole &&
           insert(query_begin(table->history, table->describe, WITH(as_number(*description))),
                  table, true, row);
}

bool public_table_add(struct public_table *table, const struct value *row, int64_t description)
{
    return insert(query_begin(table->history, table->add,
                              WITH(as_number(description), as_number(table->position++))),
                  table, false, row);
}

bool public_table_forget_unused(struct public_table *table)
{
    return query_run(table->history, table->forget, NULL);
}
