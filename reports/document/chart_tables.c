#include "reports/document/chart_tables.h"

#include "core/clock.h"
#include "reports/memory.h"
#include <math.h>

#define PORT_COLUMNS                        \
    COLUMN("port", TEXT, NONE, "The port"), \
        COLUMN("date", DATE, NONE, "The day, or the middle of the week")
#define GROUP_COLUMN COLUMN("group", TEXT, NONE, "The network or type, and the unit of its load")
#define THRESHOLD_COLUMN COLUMN("threshold_pct", REAL, PERCENT, "The threshold")
#define LOAD_COLUMNS                                      \
    COLUMN("zos", REAL, NONE, "z/OS: the mean rate"),     \
        COLUMN("zvm", REAL, NONE, "z/VM: the mean rate"), \
        COLUMN("linux", REAL, NONE, "Linux: the mean rate")

/* The columns are the chart's name, a point's position, its numbers, and for a port a limit. */
static const struct chart_sheet {
    const char *name, *caption, *points;
    struct column columns[8];
} sheets[][CHART_TABLE_COUNT] = {
    [CHARTS_OF_PORTS] =
        {
            {"daily_peaks",
             "Load",
             "day_peaks",
             {PORT_COLUMNS,
              COLUMN("daily_peak_pct", REAL, PERCENT, "The day's highest slot on the replay"),
              THRESHOLD_COLUMN}},
            {"forecast",
             "Forecast",
             "trend",
             {PORT_COLUMNS, COLUMN("weekly_load_pct", REAL, PERCENT, "The week's basis"),
              COLUMN("forecast_pct", REAL, PERCENT, "The fitted level, and then the forecast"),
              COLUMN("low_pct", REAL, PERCENT, "The low end of its range"),
              COLUMN("high_pct", REAL, PERCENT, "The high end of that range"), THRESHOLD_COLUMN}},
            {"expected_peaks",
             "With a card lost",
             "failover_trend",
             {PORT_COLUMNS,
              COLUMN("failover_peak_pct", REAL, PERCENT,
                     "The week's highest slot with a card lost"),
              COLUMN("expected_pct", REAL, PERCENT, "The same, as it is expected"),
              COLUMN("full_pct", REAL, PERCENT, "What the port can carry")}},
        },
    [CHARTS_OF_PLATFORMS] =
        {
            {"daily_load",
             "Mean by day",
             "days",
             {GROUP_COLUMN, COLUMN("date", DATE, NONE, "The day"), LOAD_COLUMNS}},
            {"shares",
             "Share",
             "shares_of_all",
             {GROUP_COLUMN, COLUMN("date", DATE, NONE, "Start of the day, week or month"),
              COLUMN("zos_pct", REAL, PERCENT, "z/OS's part of the load"),
              COLUMN("zvm_pct", REAL, PERCENT, "z/VM's part"),
              COLUMN("linux_pct", REAL, PERCENT, "Linux's part")}},
            {"hours_of_day",
             "Mean by hour of the day",
             "hours",
             {GROUP_COLUMN, COLUMN("hour", INTEGER, NONE, "Of the day"), LOAD_COLUMNS}},
        },
};

static const char *text_at(json_object *chart, const char *key)
{
    const char *text = json_object_get_string(json_object_object_get(chart, key));
    return text ? text : "";
}

static struct value number_at(json_object *point, size_t index, double scale)
{
    json_object *number = json_object_array_get_idx(point, index);
    return number ? value_real(json_object_get_double(number) * scale) : VALUE_MISSING;
}

static void add_points(struct table *table, const struct chart_sheet *sheet, json_object *chart,
                       double limit)
{
    bool is_rate = table->columns[2].unit == UNIT_NONE,
         is_work = strcmp(text_at(chart, "unit"), "/s") == 0;
    json_object *points = json_object_object_get(chart, sheet->points);
    struct buffer title = {0};
    buffer_format(&title, "%s%s", text_at(chart, "title"),
                  !is_rate  ? ""
                  : is_work ? " (work units/s)"
                            : " (MB/s)");
    for (size_t i = 0; points && i < json_object_array_length(points); i++) {
        json_object *point = json_object_array_get_idx(points, i);
        int64_t position = json_object_get_int64(json_object_array_get_idx(point, 0));
        table_set_at(table, 0, value_text(whole_text(&title)));
        table_set_at(table, 1,
                     table->columns[1].type == TYPE_DATE
                         ? value_date(floor_quotient(position * SECOND, DAY) * DAY)
                         : value_integer(position));
        for (size_t column = 2; column < table->column_count; column++)
            table_set_at(table, column,
                         number_at(point, column - 1, is_rate && !is_work ? 1e-6 : 1));
        if (!isnan(limit))
            table_set_at(table, table->column_count - 1, value_real(limit));
        table_end_row(table);
    }
    buffer_free(&title);
}

/* The ports come in the page's order, the most pressing first. */
static json_object *chart_at(json_object *charts, enum chart_subject subject, size_t index)
{
    if (subject == CHARTS_OF_PLATFORMS)
        return json_object_array_get_idx(json_object_object_get(charts, "types"), index);
    json_object *position =
        json_object_array_get_idx(json_object_object_get(charts, "order"), index);
    return position ? json_object_array_get_idx(json_object_object_get(charts, "ports"),
                                                (size_t)json_object_get_int64(position))
                    : NULL;
}

void chart_tables_make(struct chart_tables *made, json_object *charts, enum chart_subject subject,
                       double threshold_pct)
{
    for (size_t i = 0; i < CHART_TABLE_COUNT; i++) {
        const struct chart_sheet *sheet = &sheets[subject][i];
        struct table *table = &made->tables[i];
        made->captions[i] = sheet->caption;
        table_init(table, sheet->name, NULL);
        for (const struct column *column = sheet->columns; column->name; column++)
            table_add_columns(table, column, 1);
        double limit = subject != CHARTS_OF_PORTS                            ? NAN
                       : table_find(table, "full_pct") < table->column_count ? 100
                                                                             : threshold_pct;
        for (size_t index = 0; chart_at(charts, subject, index); index++)
            add_points(table, sheet, chart_at(charts, subject, index), limit);
        if (table->failed)
            out_of_memory();
    }
}

void chart_tables_free(struct chart_tables *made)
{
    for (size_t i = 0; i < CHART_TABLE_COUNT; i++)
        table_free(&made->tables[i]);
}
