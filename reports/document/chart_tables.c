/* What a workbook's charts are drawn from: each port's rows together, the most pressing port first.
 */
#include "reports/document/report.h"

#include "reports/planning/tables/wording.h"

enum { DAILY_PEAKS, FORECAST, FAILOVER };

static void declare(struct table *table, const char *name, const struct column *columns,
                    size_t count)
{
    static const struct column first[] = {
        COLUMN("port", TEXT, NONE, "The port"),
        COLUMN("date", DATE, NONE, "The day, or the middle of the week")};
    table_init(table, name, NULL);
    TABLE_ADD_COLUMNS(table, first);
    table_add_columns(table, columns, count);
}

/* The last column is the chart's limit. */
static void end_row(struct table *table, const struct port_view *view, int64_t date, double limit)
{
    table_set(table, "port", value_text(planned_port_title(view->port).text));
    table_set(table, "date", value_date(date));
    table_set_at(table, table->column_count - 1, value_real(limit));
    table_end_row(table);
}

static void add_days(struct table *table, const struct port_view *view, const daily_peaks *days,
                     const char *column, double limit)
{
    for (size_t i = ARRAY_COUNT_UNTIL(*days, date, view->outlook->calendar.today - PEAK_TIME);
         i < days->count; i++) {
        table_set(table, column, value_real(days->items[i].pct));
        end_row(table, view, days->items[i].date, limit);
    }
}

static void add_forecast(struct table *table, const struct port_view *view)
{
    const struct settings *settings = view->settings;
    const struct outlook *outlook = view->outlook;
    const struct forecast *forecast = &outlook->forecast;
    for (size_t i = 0; i < outlook->weeks.count; i++) {
        table_set(table, "weekly_load_pct", value_real(outlook->weeks.items[i].value_pct));
        end_row(table, view, zone_date(&settings->zone, outlook->weeks.items[i].middle),
                settings->threshold_pct);
    }
    for (int64_t at = forecast->now;
         forecast->kind != TREND_NONE && at <= forecast->now + settings->horizon; at += WEEK) {
        table_set(table, "forecast_pct", value_real(forecast_at(forecast, at)));
        table_set(table, "low_pct", value_real(forecast_range(forecast, at).low));
        table_set(table, "high_pct", value_real(forecast_range(forecast, at).high));
        end_row(table, view, zone_date(&settings->zone, at), settings->threshold_pct);
    }
}

static void add_failover(struct table *table, const struct port_view *view)
{
    const struct peak_outlook *failover = &view->outlook->failover;
    add_days(table, view, &failover->past.days, "failover_peak_pct", 100);
    for (size_t i = 0;
         i < ARRAY_COUNT_UNTIL(failover->expected.days, date, view->outlook->calendar.horizon);
         i++) {
        table_set(table, "expected_pct", value_real(failover->expected.days.items[i].pct));
        end_row(table, view, failover->expected.days.items[i].date, 100);
    }
}

void report_chart_tables(const struct report *report, struct table tables[CHART_TABLE_COUNT])
{
    static const struct column of_load[] = {
        COLUMN("daily_peak_pct", REAL, PERCENT, "The day's highest slot on the replay"),
        COLUMN("threshold_pct", REAL, PERCENT, "The threshold"),
    };
    static const struct column of_forecast[] = {
        COLUMN("weekly_load_pct", REAL, PERCENT, "The week's basis"),
        COLUMN("forecast_pct", REAL, PERCENT, "The forecast"),
        COLUMN("low_pct", REAL, PERCENT, "The low end of its range"),
        COLUMN("high_pct", REAL, PERCENT, "The high end of that range"),
        COLUMN("threshold_pct", REAL, PERCENT, "The threshold"),
    };
    static const struct column of_failover[] = {
        COLUMN("failover_peak_pct", REAL, PERCENT, "The day's highest slot with a card lost"),
        COLUMN("expected_pct", REAL, PERCENT, "The same, as it is expected"),
        COLUMN("full_pct", REAL, PERCENT, "What the port can carry"),
    };
    declare(&tables[DAILY_PEAKS], "daily_peaks", of_load, LENGTH_OF(of_load));
    declare(&tables[FORECAST], "forecast", of_forecast, LENGTH_OF(of_forecast));
    declare(&tables[FAILOVER], "expected_peaks", of_failover, LENGTH_OF(of_failover));
    view_list views = capacity_by_urgency(&report->capacity);
    for (size_t i = 0; i < views.count; i++) {
        const struct port_view *view = &views.items[i];
        add_days(&tables[DAILY_PEAKS], view, &view->outlook->peaks.past.days, "daily_peak_pct",
                 view->settings->threshold_pct);
        add_forecast(&tables[FORECAST], view);
        add_failover(&tables[FAILOVER], view);
    }
    free(views.items);
    for (size_t i = 0; i < CHART_TABLE_COUNT; i++)
        if (tables[i].failed)
            out_of_memory();
}
