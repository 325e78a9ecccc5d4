/* What a workbook's charts are drawn from: each port's rows together, the most pressing port first.
 */
#include "reports/document/report.h"

#include "reports/planning/tables/wording.h"

static const struct column port_column = COLUMN("port", TEXT, NONE, "The port"),
                           date_column =
                               COLUMN("date", DATE, NONE, "The day, or the middle of the week"),
                           threshold_column =
                               COLUMN("threshold_pct", REAL, PERCENT, "The threshold");

static void declare(struct table *table, const char *name, const struct column *columns,
                    size_t count)
{
    table_init(table, name, NULL);
    table_add_columns(table, &port_column, 1);
    table_add_columns(table, &date_column, 1);
    table_add_columns(table, columns, count);
    table_add_columns(table, &threshold_column, 1);
}

static void end_row(struct table *table, const struct port_view *view, int64_t date,
                    const struct settings *settings)
{
    table_set(table, "port", value_text(planned_port_title(view->port).text));
    table_set(table, "date", value_date(date));
    table_set(table, "threshold_pct", value_real(settings->threshold_pct));
    table_end_row(table);
}

static void add_port(struct table *load, struct table *ahead, const struct port_view *view,
                     const struct settings *settings)
{
    const struct outlook *outlook = view->outlook;
    const struct forecast *forecast = &outlook->forecast;
    for (size_t i = 0; i < outlook->days.count; i++) {
        table_set(load, "daily_peak_pct", value_real(outlook->days.items[i].value));
        end_row(load, view, outlook->days.items[i].date, settings);
    }
    for (size_t i = 0; i < outlook->weeks.count; i++) {
        table_set(ahead, "weekly_load_pct", value_real(outlook->weeks.items[i].value_pct));
        end_row(ahead, view, zone_date(&settings->zone, outlook->weeks.items[i].middle), settings);
    }
    for (int64_t at = forecast->now;
         forecast->kind != TREND_NONE && at <= forecast->now + settings->horizon; at += WEEK) {
        table_set(ahead, "forecast_pct", value_real(forecast_at(forecast, at)));
        table_set(ahead, "low_pct", value_real(forecast_range(forecast, at).low));
        table_set(ahead, "high_pct", value_real(forecast_range(forecast, at).high));
        end_row(ahead, view, zone_date(&settings->zone, at), settings);
    }
}

bool report_chart_tables(const struct report *report, struct table *load, struct table *forecast)
{
    static const struct column of_load[] = {
        COLUMN("daily_peak_pct", REAL, PERCENT, "The day's highest slot on the replay")};
    static const struct column of_forecast[] = {
        COLUMN("weekly_load_pct", REAL, PERCENT, "The week's basis"),
        COLUMN("forecast_pct", REAL, PERCENT, "The forecast"),
        COLUMN("low_pct", REAL, PERCENT, "The low end of its range"),
        COLUMN("high_pct", REAL, PERCENT, "The high end"),
    };
    declare(load, "daily_peaks", of_load, LENGTH_OF(of_load));
    declare(forecast, "forecast", of_forecast, LENGTH_OF(of_forecast));
    ARRAY(struct port_view) views = {0};
    for (size_t i = 0; i < report->capacity.views.count; i++)
        APPEND(views, report->capacity.views.items[i]);
    ARRAY_SORT(views, view_compare_urgency);
    for (size_t i = 0; i < views.count; i++)
        if (views.items[i].outlook->days.count > 0 && views.items[i].outlook->weeks.count > 0)
            add_port(load, forecast, &views.items[i], report->settings);
    free(views.items);
    return !load->failed && !forecast->failed;
}
