#include "writers/selection.h"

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
        if (table_find(table, name) == table->column_count) {
            complain(table, name, complaint);
            return false;
        }
        select_once(selection, table_find(table, name));
    }
    if (selection->count == 0)
        buffer_append_text(complaint, "the list is empty");
    return selection->count > 0;
}

void select_brief(struct selection *selection, const struct table *table)
{
    const char *names = table->brief ? table->brief : "";
    selection->count = 0;
    for (char name[COLUMN_NAME_SIZE]; text_next_item(&names, name, sizeof name);)
        if (table_find(table, name) < table->column_count)
            select_once(selection, table_find(table, name));
    if (selection->count == 0)
        select_all(selection, table);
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

static int compare_positions(const void *left, const void *right)
{
    return ORDER_OF(*(const size_t *)left, *(const size_t *)right);
}

void selection_restore_order(struct selection *selection)
{
    qsort(selection->columns, selection->count, sizeof *selection->columns, compare_positions);
}
