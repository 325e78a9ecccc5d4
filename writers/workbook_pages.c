#include "writers/workbook_pages.h"

#include <math.h>

#include "core/text.h"

enum {
    SUMMARY_COLUMNS = 4,
    LINE_HEIGHT = 15,
    MOST_CHARTS = 40,
    CHART_ROWS = 16,
    CHART_COLUMNS = 10
};

struct page {
    struct workbook *workbook;
    lxw_worksheet *sheet;
    lxw_row_t row;
    lxw_format *heading, *text, *tones[3];
};

static const double summary_widths[SUMMARY_COLUMNS] = {12, 52, 32, 72};

static lxw_format *text_format(struct workbook *workbook, lxw_color_t colour, double size)
{
    lxw_format *format = workbook_new_format(workbook);
    if (!format)
        return NULL;
    format_set_num_format(format, "@");
    format_set_align(format, LXW_ALIGN_VERTICAL_TOP);
    if (size > 0) {
        format_set_bold(format);
        format_set_font_size(format, size);
        format_set_font_color(format, colour);
    } else {
        format_set_text_wrap(format);
    }
    return format;
}

static lxw_format *format_for(const struct page *page, const struct table *table, size_t column,
                              const char *text)
{
    const struct highlight *highlight = table_highlight(table, column, text);
    return highlight ? page->tones[highlight->tone] : page->text;
}

/* Excel does not fit the height of merged cells itself. */
static void add_summary_row(struct page *page, const struct table *table,
                            const struct selection *selection, const struct value *values,
                            size_t wide)
{
    size_t count = MINIMUM(selection->count, SUMMARY_COLUMNS), spare = SUMMARY_COLUMNS - count;
    double lines = 1;
    for (size_t i = 0, first = 0; i < count; first += 1 + (i == wide ? spare : 0), i++) {
        size_t column = selection->columns[i], last = first + (i == wide ? spare : 0);
        const char *text = values[column].type == TYPE_TEXT ? values[column].text : "";
        double width = 0;
        for (size_t part = first; part <= last; part++)
            width += summary_widths[part];
        lines = fmax(lines, ceil(1.1 * (double)text_width(text) / width));
        if (last > first)
            workbook_check(page->workbook,
                           worksheet_merge_range(page->sheet, page->row, (lxw_col_t)first,
                                                 page->row, (lxw_col_t)last, "", page->text));
        workbook_put_text(page->workbook, page->sheet, page->row, first, text,
                          format_for(page, table, column, text));
    }
    workbook_check(page->workbook, worksheet_set_row(page->sheet, page->row++,
                                                     fmin(LINE_HEIGHT * lines + 3, 400), NULL));
}

void workbook_add_summary(struct workbook *workbook, const char *title, const char *subtitle,
                          const struct summary_part *parts, size_t count)
{
    struct page page = {workbook,
                        workbook_new_sheet(workbook, "Overview"),
                        2,
                        text_format(workbook, 0x12263F, 13),
                        text_format(workbook, 0, 0),
                        {[TONE_BAD] = text_format(workbook, 0xC22D2D, 11),
                         [TONE_DOUBTFUL] = text_format(workbook, 0xA85D00, 11),
                         [TONE_GOOD] = text_format(workbook, 0x1D7A4B, 11)}};
    if (workbook->failed)
        return;
    worksheet_gridlines(page.sheet, LXW_HIDE_ALL_GRIDLINES);
    worksheet_set_landscape(page.sheet);
    worksheet_fit_to_pages(page.sheet, 1, 0);
    for (lxw_col_t i = 0; i < (lxw_col_t)SUMMARY_COLUMNS; i++)
        workbook_check(workbook, worksheet_set_column(page.sheet, i, i, summary_widths[i], NULL));
    workbook_check(workbook, worksheet_set_row(page.sheet, 0, 2 * LINE_HEIGHT, NULL));
    workbook_put_text(workbook, page.sheet, 0, 0, title, text_format(workbook, 0x12263F, 18));
    workbook_put_text(workbook, page.sheet, 1, 0, subtitle, NULL);
    for (const struct summary_part *part = parts; part < parts + count; part++) {
        struct selection selection;
        select_brief(&selection, part->table);
        if (part->table->row_count == 0)
            continue;
        workbook_put_text(workbook, page.sheet, page.row + 1, 0, part->heading, page.heading);
        page.row += 2;
        for (size_t row = 0; row < part->table->row_count; row++)
            add_summary_row(&page, part->table, &selection, table_row(part->table, row),
                            part->wide_column);
    }
}

static bool is_limit(const struct column *column)
{
    return strcmp(column->name, "threshold_pct") == 0 || strcmp(column->name, "full_pct") == 0;
}

/* A platform has the colour that it has on the page. */
static lxw_color_t colour_of(const struct table *table, size_t column)
{
    static const lxw_color_t blues[] = {0x173A70, 0x2B63B8, 0x9DBFEA, 0x9DBFEA};
    const char *name = table->columns[column].name;
    if (is_limit(&table->columns[column]))
        return 0xC22D2D;
    if (text_starts_with(name, "zvm") || text_starts_with(name, "linux"))
        return *name == 'z' ? 0xE08A1E : 0x3D9150;
    return blues[(column - 2) % LENGTH_OF(blues)];
}

static bool has_values(const struct table *table, size_t column, size_t first, size_t end)
{
    while (first < end && table_row(table, first)[column].type == TYPE_MISSING)
        first++;
    return first < end;
}

static void add_line(lxw_chart *chart, const struct table *table, lxw_col_t column, lxw_row_t first,
                     lxw_row_t last)
{
    bool is_dashed = is_limit(&table->columns[column]);
    lxw_chart_series *series = chart_add_series(chart, NULL, NULL);
    if (!series)
        return;
    char name[32];
    TEXT_COPY(name, table->columns[column].name);
    for (char *at = name; (at = strchr(at, '_'));)
        *at = strcmp(at, "_pct") == 0 ? '\0' : ' ';
    chart_series_set_name(series, name);
    chart_series_set_categories(series, table->name, first, 1, last, 1);
    chart_series_set_values(series, table->name, first, column, last, column);
    chart_series_set_line(series,
                          &(lxw_chart_line){.color = colour_of(table, column),
                                            .width = is_dashed ? 1.0F : 1.75F,
                                            .dash_type = is_dashed ? LXW_CHART_LINE_DASH_DASH
                                                                   : LXW_CHART_LINE_DASH_SOLID});
}

/* From the table's rows `first` up to `end`. Its sheet has them one lower, under the header. */
static lxw_chart *make_chart(struct workbook *workbook, const struct table *table, size_t first,
                             size_t end, const char *caption)
{
    lxw_chart *chart = workbook_add_chart(workbook->file, LXW_CHART_SCATTER_STRAIGHT);
    workbook->failed |= !chart;
    if (!chart)
        return NULL;
    for (lxw_col_t column = 2; column < table->column_count; column++)
        if (column == 2 || has_values(table, column, first, end))
            add_line(chart, table, column, (lxw_row_t)first + 1, (lxw_row_t)end);
    /* The caption comes first, so that no name can pass for a formula. */
    char title[320];
    snprintf(title, sizeof title, "%s: %s", caption, table_row(table, first)[0].text);
    chart_title_set_name(chart, title);
    chart_title_set_name_font(chart, &(lxw_chart_font){.size = 11, .bold = true});
    chart_legend_set_position(chart, LXW_CHART_LEGEND_BOTTOM);
    bool has_dates = table->columns[1].type == TYPE_DATE;
    int64_t from = table_row(table, first)[1].integer, to = table_row(table, end - 1)[1].integer;
    chart_axis_set_num_format(chart->x_axis, has_dates ? "d mmm yy" : "0");
    chart_axis_set_min(chart->x_axis, has_dates ? workbook_serial(from) : (double)from);
    chart_axis_set_max(chart->x_axis, has_dates ? workbook_serial(to + DAY) : (double)(to + 1));
    if (table->columns[2].unit == UNIT_PERCENT)
        chart_axis_set_num_format(chart->y_axis, "0\"%\"");
    chart_axis_set_min(chart->y_axis, 0);
    chart_axis_major_gridlines_set_line(chart->y_axis, &(lxw_chart_line){.color = 0xDFE4EA});
    return chart;
}

void workbook_add_charts(struct workbook *workbook, const struct table *tables,
                         const char *const *captions, size_t count)
{
    lxw_worksheet *sheet = workbook_new_sheet(workbook, "Charts");
    if (!sheet)
        return;
    worksheet_gridlines(sheet, LXW_HIDE_ALL_GRIDLINES);
    worksheet_set_landscape(sheet);
    worksheet_fit_to_pages(sheet, 1, 0);
    for (size_t i = 0; i < count; i++) {
        const struct table *table = &tables[i];
        size_t rows = MINIMUM(table->row_count, LXW_ROW_MAX - 1);
        for (size_t first = 0, end = 0, charts = 0; first < rows && charts < MOST_CHARTS;
             first = end, charts++) {
            while (end < rows &&
                   strcmp(table_row(table, end)[0].text, table_row(table, first)[0].text) == 0)
                end++;
            lxw_chart *chart = make_chart(workbook, table, first, end, captions[i]);
            if (chart)
                workbook_check(workbook,
                               worksheet_insert_chart_opt(
                                   sheet, (lxw_row_t)(charts * CHART_ROWS),
                                   (lxw_col_t)(i * CHART_COLUMNS), chart,
                                   &(lxw_chart_options){.x_scale = 1.3, .y_scale = 1.05}));
        }
    }
}
