/* Tables and documents as parts of a web page. Text from the data never becomes markup. */
#pragma once

#include "core/buffer.h"
#include "core/json.h"
#include "core/zone.h"
#include "writers/selection.h"

/* How a table is put into words. Without the two functions, names stay as programs have them. */
struct html_style {
    const struct zone *zone;
    void (*append_heading)(struct buffer *text, const struct column *column);
    void (*append_cell)(struct buffer *text, const struct column *column, const char *cell);
};

void html_text(struct buffer *output, const char *text);

/*
 * Writes a table with those of its brief columns that have any value. Each cell has its column's
 * name as its class, and a number has its full value in `data-sort`.
 */
void html_table(struct buffer *output, const struct table *table, const struct html_style *style);

/* The same in three steps, for a table that does not keep its rows. */
void html_begin_table(struct buffer *output, const struct table *table,
                      const struct selection *selection, const struct html_style *style);
void html_row(struct buffer *output, const struct table *table, const struct value *row,
              const struct selection *selection, const struct html_style *style);
#define HTML_TABLE_END "</tbody>\n</table>"

/*
 * Writes the rows as a list, for a style sheet to lay out. If the table has tones, an item's class
 * is the text of its first cell.
 */
void html_list(struct buffer *output, const struct table *table, const struct html_style *style);

/* JSON that is safe inside a script element. */
void html_json(struct buffer *output, json_object *document);

/* Copies `template`, calling `fill` for each `{{name}}` in it. */
void html_template(struct buffer *output, const char *template,
                   void (*fill)(void *context, const char *name, struct buffer *output),
                   void *context);
