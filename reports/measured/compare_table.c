/* The table of `compare`. */
#include "reports/measured/compare.h"

#include "mapping/model/model.h"
#include "reports/measured/naming.h"

const char *const metric_names[] = {"loads",      "stores",      "store_blocks",
                                    "refreshes",  "bytes_in",    "bytes_out",
                                    "packets_in", "packets_out", "work_units"};

#define SIDE_COLUMNS(prefix, platform)                                                       \
    COLUMN(prefix "_total", REAL, NONE, platform ": the total, in the metric's unit"),       \
        COLUMN(prefix "_mean", REAL, PER_SECOND, platform ": total / covered seconds"),      \
        COLUMN(prefix "_p95", REAL, PER_SECOND, platform ": the slot at rank ceil(0.95 n)"), \
        COLUMN(prefix "_peak", REAL, PER_SECOND, platform ": the highest slot"),             \
        COLUMN(prefix "_peak_time", INSTANT, NONE,                                           \
               platform ": start of the earliest highest slot"),                             \
        COLUMN(prefix "_hours", REAL, HOURS, platform ": time covered"),                     \
        COLUMN(prefix "_functions", COUNT, NONE, platform ": functions that measure the metric")

static const struct column side_columns[PLATFORM_COUNT][7] = {
    {SIDE_COLUMNS("zos", "z/OS")}, {SIDE_COLUMNS("zvm", "z/VM")}, {SIDE_COLUMNS("linux", "Linux")}};

#define PER_MB_COLUMN(prefix, platform)  \
    COLUMN(prefix "_per_mb", REAL, NONE, \
           platform ": the total for each MB, in plus out, that the same rows moved")

static const struct column per_mb_columns[PLATFORM_COUNT] = {
    PER_MB_COLUMN("zos", "z/OS"), PER_MB_COLUMN("zvm", "z/VM"), PER_MB_COLUMN("linux", "Linux")};

void compare_table(struct table *table, bool by_adapter)
{
    static const struct column metric = COLUMN("metric", TEXT, NONE,
                                               "loads, stores, store_blocks, refreshes, bytes_in, "
                                               "bytes_out, packets_in, packets_out or work_units");
    static const struct column share =
        COLUMN("zvm_share_pct", REAL, PERCENT,
               "z/VM's part of its and z/OS's totals; null without a common window");
    static const struct column systems =
        COLUMN("systems", TEXT, NONE, "The systems on the port, blank-separated");
    if (by_adapter)
        table_init(
            table, "compare_by_adapter",
            "?machine,!pchid,?port,!metric,zos_mean,zvm_mean,linux_mean,zvm_share_pct,zos_per_mb,"
            "zvm_per_mb,type,zos_peak,zvm_peak,zos_p95,zvm_p95,systems");
    else
        table_init(table, "compare_by_type",
                   "!type,!metric,zos_mean,zvm_mean,linux_mean,zvm_share_pct,zos_per_mb,zvm_per_mb,"
                   "zos_peak,zvm_peak,zos_p95,zvm_p95");
    model_add_columns(table, by_adapter ? "type,machine,pchid,port" : "type");
    table_add_columns(table, &metric, 1);
    TABLE_ADD_COLUMNS(table, side_columns[PLATFORM_ZOS]);
    TABLE_ADD_COLUMNS(table, side_columns[PLATFORM_ZVM]);
    table_add_columns(table, &share, 1);
    table_add_columns(table, &systems, by_adapter);
    TABLE_ADD_COLUMNS(table, per_mb_columns);
    TABLE_ADD_COLUMNS(table, side_columns[PLATFORM_LINUX]);
}

/* A total is whole unless rows reach over the window's edge, and then keeps more digits than a
 * double. */
static struct value total_value(long double total)
{
    long double whole = roundl(total);
    return fabsl(total - whole) <= total * 1e-14L && whole < 0x1p127L ? value_count((uint128)whole)
                                                                      : value_real((double)total);
}

static void set_side(struct table *table, size_t platform, enum metric metric,
                     const struct side_figures *figures, size_t functions)
{
    bool is_bytes = metric_is_bytes(metric);
    enum unit rate_unit = is_bytes ? UNIT_BYTES_PER_SECOND : UNIT_PER_SECOND;
    const struct value values[] = {
        value_with_unit(total_value(figures->total), is_bytes ? UNIT_BYTES : UNIT_ITEMS),
        value_with_unit(value_real(figures->rate.mean), rate_unit),
        value_with_unit(value_real(figures->rate.p95), rate_unit),
        value_with_unit(value_real(figures->rate.peak), rate_unit),
        time_value(figures->rate.peak_time),
        value_real(figures->rate.seconds / 3600),
        value_count(functions),
    };
    for (size_t i = 0; figures->rate.slots > 0 && i < LENGTH_OF(values); i++)
        table_set(table, side_columns[platform][i].name, values[i]);
}

static void add_metric(struct table *table, const struct comparison *comparison,
                       const struct compared_group *group, enum metric metric)
{
    struct side_figures sides[PLATFORM_COUNT];
    for (size_t platform = 0; platform < PLATFORM_COUNT; platform++)
        sides[platform] = comparison_figures(comparison, &group->series[platform][metric]);
    const struct side_figures *zos = &sides[PLATFORM_ZOS], *zvm = &sides[PLATFORM_ZVM];
    if (zos->rate.slots == 0 && zvm->rate.slots == 0 && sides[PLATFORM_LINUX].rate.slots == 0)
        return;
    model_set_description(table, &group->key);
    table_set(table, "type", name_value(function_type_names, group->type));
    table_set(table, "metric", value_text(metric_names[metric]));
    for (size_t platform = 0; platform < PLATFORM_COUNT; platform++) {
        set_side(table, platform, metric, &sides[platform], group->functions[platform][metric]);
        table_set(table, per_mb_columns[platform].name,
                  value_real(compared_per_mb(group, platform, metric)));
    }
    if (comparison->has_common_window && zos->rate.slots > 0 && zvm->rate.slots > 0)
        table_set(table, "zvm_share_pct",
                  value_real((double)(100 * zvm->total / (zos->total + zvm->total))));
    if (comparison->by_adapter) {
        struct buffer systems = {0};
        list_system_names(&systems, group->systems.items, group->systems.count);
        table_take_text(table, "systems", &systems);
    }
    table_end_row(table);
}

bool compare_fill(struct table *table, const struct comparison *comparison)
{
    for (size_t i = 0; !table->failed && i < grouping_count(&comparison->groups); i++) {
        struct compared_group *group = grouping_at(&comparison->groups, i);
        if (!comparison_open_group(comparison, group))
            return false;
        for (enum metric metric = 0; metric < METRIC_COUNT; metric++)
            add_metric(table, comparison, group, metric);
        if (comparison->by_adapter)
            comparison_close_group(group);
    }
    return !table->failed;
}
