#include "writers/html.h"

#include "core/display.h"
#include "core/number.h"
#include "core/text.h"
#include "writers/selection.h"

void html_text(struct buffer *output, const char *text)
{
    for (; *text; text++) {
        if (strchr("&<>\"'", *text))
            buffer_format(output, "&#%d;", *text);
        else
            buffer_append_byte(output, *text);
    }
}

static struct selection shown_columns(const struct table *table)
{
    struct selection selection;
    select_brief(&selection, table);
    selection_drop_empty(&selection, table);
    selection_put_in_order(&selection, table);
    return selection;
}

static void put_shown(struct buffer *output, struct buffer *shown)
{
    html_text(output, buffer_text(shown));
    output->failed |= shown->failed;
    buffer_free(shown);
}

static void put_cell(struct buffer *output, const struct table *table, size_t position,
                     struct value value, const char *element, const struct html_style *style)
{
    static const char *const tone_classes[] = {
        [TONE_BAD] = " critical", [TONE_DOUBTFUL] = " warning", [TONE_GOOD] = " good"};
    const struct column *column = &table->columns[position];
    const struct highlight *highlight =
        value.type == TYPE_TEXT ? table_highlight(table, position, value.text) : NULL;
    buffer_format(output, "<%s class=\"%s%s%s%s\"", element, column->name,
                  is_numeric(column) ? " number" : "", value.type == TYPE_MISSING ? " missing" : "",
                  highlight ? tone_classes[highlight->tone] : "");
    if (is_numeric(column) && value.type != TYPE_MISSING) {
        char number[NUMBER_TEXT_SIZE];
        *value_format(number, &value) = '\0';
        buffer_format(output, " data-sort=\"%s\"", number);
    }
    buffer_append_byte(output, '>');

    struct buffer shown = {0};
    if (value.type == TYPE_TEXT && style->append_cell)
        style->append_cell(&shown, column, value.text);
    else
        display_value(&shown, &value, column, style->zone);
    put_shown(output, &shown);
    buffer_format(output, "</%s> ", element);
}

static void put_cells(struct buffer *output, const struct table *table, const struct value *row,
                      const struct selection *selection, const char *element,
                      const struct html_style *style)
{
    for (size_t i = 0; i < selection->count; i++)
        put_cell(output, table, selection->columns[i], row[selection->columns[i]], element, style);
}

static void put_heading(struct buffer *output, const struct column *column,
                        const struct html_style *style)
{
    struct buffer shown = {0};
    buffer_format(output, "<th scope=\"col\" class=\"%s\"", is_numeric(column) ? "number" : "");
    if (style->append_heading) {
        style->append_heading(&shown, column);
    } else {
        buffer_append_text(output, " title=\"");
        html_text(output, column->description);
        buffer_append_byte(output, '"');
        display_heading(&shown, column);
    }
    buffer_append_byte(output, '>');
    for (size_t i = 0; i < shown.length; i++)
        if (shown.data[i] == '_')
            shown.data[i] = ' ';
    put_shown(output, &shown);
    buffer_append_text(output, "</th>");
}

#define NOTHING "<p class=\"none\">None.</p>"

void html_begin_table(struct buffer *output, const struct table *table,
                      const struct selection *selection, const struct html_style *style)
{
    buffer_format(output, "<table class=\"%s\">\n<thead><tr>", table->name);
    for (size_t i = 0; i < selection->count; i++)
        put_heading(output, &table->columns[selection->columns[i]], style);
    buffer_append_text(output, "</tr></thead>\n<tbody>\n");
}

void html_row(struct buffer *output, const struct table *table, const struct value *row,
              const struct selection *selection, const struct html_style *style)
{
    buffer_append_text(output, "<tr>");
    put_cells(output, table, row, selection, "td", style);
    buffer_append_text(output, "</tr>\n");
}

void html_table(struct buffer *output, const struct table *table, const struct html_style *style)
{
    struct selection selection = shown_columns(table);
    if (table->row_count == 0) {
        buffer_append_text(output, NOTHING);
        return;
    }
    html_begin_table(output, table, &selection, style);
    for (size_t row = 0; row < table->row_count; row++)
        html_row(output, table, table_row(table, row), &selection, style);
    buffer_append_text(output, HTML_TABLE_END);
}

void html_list(struct buffer *output, const struct table *table, const struct html_style *style)
{
    struct selection selection = shown_columns(table);
    if (table->row_count == 0) {
        buffer_append_text(output, NOTHING);
        return;
    }
    buffer_format(output, "<ol class=\"%s\">\n", table->name);
    for (size_t row = 0; row < table->row_count; row++) {
        const struct value *values = table_row(table, row);
        buffer_append_text(output, "<li class=\"");
        html_text(output, table->tones && values[0].type == TYPE_TEXT ? values[0].text : "");
        buffer_append_text(output, "\">");
        put_cells(output, table, values, &selection, "span", style);
        buffer_append_text(output, "</li>\n");
    }
    buffer_append_text(output, "</ol>");
}

void html_json(struct buffer *output, json_object *document)
{
    const char *text = json_text(document, false);
    output->failed |= !text;
    while (text && *text) {
        size_t plain = strcspn(text, "<>&");
        buffer_append(output, text, plain);
        text += plain;
        if (*text)
            buffer_format(output, "\\u%04x", *text++);
    }
}

void html_template(struct buffer *output, const char *template,
                   void (*fill)(void *context, const char *name, struct buffer *output),
                   void *context)
{
    for (const char *open, *close; (open = strstr(template, "{{")) && (close = strstr(open, "}}"));
         template = close + 2) {
        char name[48];
        text_copy(name, MINIMUM((size_t)(close - open) - 1, sizeof name), open + 2);
        buffer_append(output, template, (size_t)(open - template));
        fill(context, name, output);
    }
    buffer_append_text(output, template);
}
