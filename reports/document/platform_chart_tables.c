/* What the charts of a comparison's workbook are drawn from: each network's or type's rows
 * together. */
#include "reports/document/platforms.h"

enum { DAILY_LOAD, SHARES, HOURS };

#define GROUP_COLUMN COLUMN("group", TEXT, NONE, "The network or type, and the unit of its load")
#define LOAD_COLUMNS                                      \
    COLUMN("zos", REAL, NONE, "z/OS: the mean rate"),     \
        COLUMN("zvm", REAL, NONE, "z/VM: the mean rate"), \
        COLUMN("linux", REAL, NONE, "Linux: the mean rate")

struct group_rows {
    const struct comparison *comparison;
    const struct compared_group *group;
    struct series loads[PLATFORM_COUNT];
    double scale;
    struct buffer title;
};

/* A row without any load is left out. */
static void add_loads(struct table *table, struct group_rows *rows, struct value position,
                      const double *rates)
{
    if (isnan(fmax(fmax(rates[PLATFORM_ZOS], rates[PLATFORM_ZVM]), rates[PLATFORM_LINUX])))
        return;
    table_set(table, "group", value_text(whole_text(&rows->title)));
    table_set_at(table, 1, position);
    for (size_t platform = 0; platform < PLATFORM_COUNT; platform++)
        table_set(table, platform_names[platform], value_real(rates[platform] * rows->scale));
    table_end_row(table);
}

static void add_days(struct table *table, struct group_rows *rows)
{
    const struct grid *grid = rows->comparison->grid;
    for (size_t first = 0, end; first < grid->slots.count; first = end) {
        int64_t date = grid_day(grid, first, &end);
        double rates[PLATFORM_COUNT];
        for (size_t platform = 0; platform < PLATFORM_COUNT; platform++) {
            const struct series *load = &rows->loads[platform];
            double seconds = coverage_seconds(&load->covered, grid->slots.items[first].start,
                                              grid->slots.items[end - 1].end);
            rates[platform] = seconds > 0 ? series_sum(load, first, end) / seconds : NAN;
        }
        add_loads(table, rows, value_date(date), rates);
    }
}

static void add_hours(struct table *table, struct group_rows *rows)
{
    double hours[PLATFORM_COUNT][24];
    for (size_t platform = 0; platform < PLATFORM_COUNT; platform++)
        platform_hours(rows->comparison, &rows->loads[platform], hours[platform]);
    for (int hour = 0; hour < 24; hour++)
        add_loads(table, rows, value_integer(hour),
                  (double[]){hours[PLATFORM_ZOS][hour], hours[PLATFORM_ZVM][hour],
                             hours[PLATFORM_LINUX][hour]});
}

static void add_shares(struct table *table, const struct group_rows *rows)
{
    struct shares shares = platform_shares(rows->comparison, rows->group);
    for (size_t i = 0; i < shares.periods.count; i++) {
        struct period_share share = shares.periods.items[i];
        table_set(table, "group", value_text(compared_title(rows->group).text));
        table_set(table, "date",
                  value_date(zone_date(&rows->comparison->grid->settings->zone, share.start)));
        table_set(table, "zos_pct", value_real(100 - share.zvm_pct));
        table_set(table, "zvm_pct", value_real(share.zvm_pct));
        table_end_row(table);
    }
    free(shares.periods.items);
}

static void add_group(struct table *tables, const struct comparison *comparison,
                      const struct compared_group *group)
{
    bool is_work = group->type == FUNCTION_ZEDC;
    struct group_rows rows = {comparison, group, .scale = is_work ? 1 : 1e-6};
    buffer_format(&rows.title, "%s (%s)", compared_title(group).text,
                  is_work ? "work units/s" : "MB/s");
    for (size_t platform = 0; platform < PLATFORM_COUNT; platform++)
        compared_load(group, platform, &rows.loads[platform]);
    add_days(&tables[DAILY_LOAD], &rows);
    add_shares(&tables[SHARES], &rows);
    add_hours(&tables[HOURS], &rows);
    for (size_t platform = 0; platform < PLATFORM_COUNT; platform++)
        series_free(&rows.loads[platform]);
    buffer_free(&rows.title);
}

void platform_chart_tables(const struct platforms *platforms,
                           struct table tables[PLATFORM_CHART_COUNT])
{
    static const struct column of_days[] = {GROUP_COLUMN, COLUMN("date", DATE, NONE, "The day"),
                                            LOAD_COLUMNS};
    static const struct column of_hours[] = {
        GROUP_COLUMN, COLUMN("hour", INTEGER, NONE, "Of the day"), LOAD_COLUMNS};
    static const struct column of_shares[] = {
        GROUP_COLUMN, COLUMN("date", DATE, NONE, "Start of the day, week or month"),
        COLUMN("zos_pct", REAL, PERCENT, "z/OS's part of its and z/VM's load"),
        COLUMN("zvm_pct", REAL, PERCENT, "z/VM's part")};
    table_init(&tables[DAILY_LOAD], "daily_load", NULL);
    TABLE_ADD_COLUMNS(&tables[DAILY_LOAD], of_days);
    table_init(&tables[SHARES], "shares", NULL);
    TABLE_ADD_COLUMNS(&tables[SHARES], of_shares);
    table_init(&tables[HOURS], "hours_of_day", NULL);
    TABLE_ADD_COLUMNS(&tables[HOURS], of_hours);
    const struct comparison *comparison = &platforms->by[COMPARE_BY_NETWORK];
    for (size_t i = 0; i < grouping_count(&comparison->groups); i++)
        add_group(tables, comparison, grouping_at(&comparison->groups, i));
    for (size_t i = 0; i < PLATFORM_CHART_COUNT; i++)
        if (tables[i].failed)
            out_of_memory();
}
