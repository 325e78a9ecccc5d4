#include "writers/selection.h"

#include "core/display.h"
#include "core/text.h"

enum { COLUMN_NAME_SIZE = 48 };

void select_all(struct selection *selection, const struct table *table)
{
    for (selection->count = 0; selection->count < table->column_count; selection->count++)
        selection->columns[selection->count] = selection->count;
}

static void select_once(struct selection *selection, size_t column)
{
    for (size_t i = 0; i < selection->count; i++)
        if (selection->columns[i] == column)
            return;
    selection->columns[selection->count++] = column;
}

static void complain(const struct table *table, const char *name, struct buffer *complaint)
{
    struct suggestion suggestion = {.word = name};
    for (size_t i = 0; i < table->column_count; i++)
        suggestion_offer(&suggestion, table->columns[i].name);
    buffer_format(complaint, "there is no column '%s'", name);
    suggestion_append(&suggestion, complaint);
    if (!suggestion.best)
        buffer_append_text(complaint, "; `zpcie fields COMMAND` lists them");
}

/* By its name, or else by its heading in a text table. */
static size_t find_named(const struct table *table, const char *name)
{
    size_t found = table_find(table, name);
    struct buffer heading = {0};
    for (size_t i = 0; i < table->column_count && found == table->column_count; i++) {
        heading.length = 0;
        display_heading(&heading, &table->columns[i]);
        found = strcmp(buffer_text(&heading), name) == 0 ? i : found;
    }
    buffer_free(&heading);
    return found;
}

bool select_named(struct selection *selection, const struct table *table, const char *names,
                  struct buffer *complaint)
{
    selection->count = 0;
    if (text_same(names, "all")) {
        select_all(selection, table);
        return true;
    }
    for (char name[COLUMN_NAME_SIZE]; text_next_item(&names, name, sizeof name);) {
        for (char *at = name; *at; at++)
            *at = to_lower(*at);
        /* The heading of a time has its zone behind it. */
        if (name[0] == '(' && selection->count > 0)
            continue;
        if (find_named(table, name) == table->column_count) {
            complain(table, name, complaint);
            return false;
        }
        select_once(selection, find_named(table, name));
    }
    if (selection->count == 0)
        buffer_append_text(complaint, "the list is empty");
    return selection->count > 0;
}

static void select_listed(struct selection *selection, const struct table *table, const char *names)
{
    selection->count = 0;
    size_t leader = 0;
    for (char name[COLUMN_NAME_SIZE]; names && text_next_item(&names, name, sizeof name);) {
        bool is_marked = strchr("!?>+", name[0]);
        size_t column = table_find(table, name + is_marked);
        if (column == table->column_count)
            continue;
        select_once(selection, column);
        selection->marks[column] = (char)(is_marked ? name[0] : 0);
        leader = selection->leaders[column] = name[0] == '+' ? leader : column;
    }
}

void select_brief(struct selection *selection, const struct table *table)
{
    memset(selection->marks, 0, sizeof selection->marks);
    select_listed(selection, table, table->brief);
    if (selection->count > 0)
        return;
    select_all(selection, table);
    memcpy(selection->leaders, selection->columns, sizeof selection->leaders);
}

void selection_drop_empty(struct selection *selection, const struct table *table)
{
    size_t kept = 0;
    for (size_t i = 0; i < selection->count; i++) {
        bool has_value = table->row_count == 0;
        for (size_t row = 0; row < table->row_count && !has_value; row++)
            has_value = table_row(table, row)[selection->columns[i]].type != TYPE_MISSING;
        if (has_value)
            selection->columns[kept++] = selection->columns[i];
    }
    selection->count = kept;
}

void selection_put_in_order(struct selection *selection, const struct table *table)
{
    bool is_selected[MOST_COLUMNS] = {0};
    for (size_t i = 0; i < selection->count; i++)
        is_selected[selection->columns[i]] = true;
    struct selection order;
    select_listed(&order, table, table->order);
    for (size_t column = 0; column < table->column_count; column++)
        select_once(&order, column);
    selection->count = 0;
    for (size_t i = 0; i < order.count; i++)
        if (is_selected[order.columns[i]])
            selection->columns[selection->count++] = order.columns[i];
}
