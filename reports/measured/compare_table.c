/* The table of `compare`. */
#include "reports/measured/compare_figures.h"

#include "mapping/model/model.h"

const char *const metric_names[] = {"loads",      "stores",      "store_blocks",
                                    "refreshes",  "bytes_in",    "bytes_out",
                                    "packets_in", "packets_out", "work_units"};

#define SIDE_COLUMNS(prefix, platform)                                                          \
    COLUMN(prefix "_total", REAL, NONE, platform ": the total, in the metric's unit"),          \
        COLUMN(prefix "_mean", REAL, PER_SECOND, platform ": total / covered seconds"),         \
        COLUMN(prefix "_p95", REAL, PER_SECOND, platform ": the 95th percentile of the slots"), \
        COLUMN(prefix "_peak", REAL, PER_SECOND, platform ": the highest slot"),                \
        COLUMN(prefix "_peak_time", INSTANT, NONE,                                              \
               platform ": start of the earliest highest slot"),                                \
        COLUMN(prefix "_hours", REAL, HOURS, platform ": time covered"),                        \
        COLUMN(prefix "_functions", COUNT, NONE, platform ": functions that measure the metric")

static const struct column side_columns[PLATFORM_COUNT][7] = {
    {SIDE_COLUMNS("zos", "z/OS")}, {SIDE_COLUMNS("zvm", "z/VM")}, {SIDE_COLUMNS("linux", "Linux")}};

#define FOR_EACH_PLATFORM(suffix, unit, text)                   \
    {                                                           \
        COLUMN("zos_" suffix, REAL, unit, "z/OS: " text),       \
            COLUMN("zvm_" suffix, REAL, unit, "z/VM: " text),   \
            COLUMN("linux_" suffix, REAL, unit, "Linux: " text) \
    }

static const struct column per_mb_columns[PLATFORM_COUNT] = FOR_EACH_PLATFORM(
    "per_mb", NONE, "the total for each MB, in plus out, that the same rows moved");
static const struct column packet_columns[PLATFORM_COUNT] = FOR_EACH_PLATFORM(
    "packet_bytes", NONE, "on the rows of bytes, the mean packet in that direction");
static const struct column link_columns[PLATFORM_COUNT] =
    FOR_EACH_PLATFORM("link_pct", PERCENT, "on the rows of bytes, the p95 as a share of the link");

#define TRIO(suffix) "zos_" suffix ",+zvm_" suffix ",+linux_" suffix ","
#define FIGURES                                                                            \
    "!metric,!period_start," TRIO("mean") "zvm_share_pct," TRIO("link_pct") TRIO("per_mb") \
        TRIO("packet_bytes") TRIO("peak") "coincidence_pct," TRIO("p95")
#define ORDER                                                                                  \
    "machine,pchid,port,type,pnet_id,metric,period_start," TRIO("mean") "zvm_share_pct," TRIO( \
        "link_pct") TRIO("per_mb") TRIO("packet_bytes") TRIO("p95") TRIO("peak") "coincidence_pct"

void compare_table(struct table *table, enum compare_by by)
{
    static const struct column metric = COLUMN("metric", TEXT, NONE,
                                               "loads, stores, store_blocks, refreshes, bytes_in, "
                                               "bytes_out, packets_in, packets_out or work_units");
    static const struct column share =
        COLUMN("zvm_share_pct", REAL, PERCENT,
               "z/VM's part of its and z/OS's totals; null without a common window");
    static const struct column systems =
        COLUMN("systems", TEXT, NONE, "The systems on the port, blank-separated");
    static const struct column period =
        COLUMN("period_start", INSTANT, NONE, "Start of the period; null without --period");
    static const struct column combined[] = {
        COLUMN("combined_peak", REAL, PER_SECOND,
               "The highest slot of z/OS and z/VM together; null unless both measure it in a "
               "common window"),
        COLUMN("combined_peak_time", INSTANT, NONE, "Start of the earliest such slot"),
        COLUMN("coincidence_pct", REAL, PERCENT,
               "That peak against the sum of their own; at 100 they peak together"),
    };
    static const struct {
        const char *name, *keys, *brief;
    } kinds[] = {
        [COMPARE_BY_TYPE] = {"compare_by_type", "type", "!type," FIGURES},
        [COMPARE_BY_ADAPTER] = {"compare_by_adapter", "type,machine,pchid,port",
                                "?machine,!pchid,?port," FIGURES "type,systems"},
        [COMPARE_BY_NETWORK] = {"compare_by_network", "type,pnet_id", "!type,!pnet_id," FIGURES},
    };
    bool by_adapter = by == COMPARE_BY_ADAPTER;
    table_init(table, kinds[by].name, kinds[by].brief);
    table->order = ORDER;
    model_add_columns(table, kinds[by].keys);
    table_add_columns(table, &metric, 1);
    TABLE_ADD_COLUMNS(table, side_columns[PLATFORM_ZOS]);
    TABLE_ADD_COLUMNS(table, side_columns[PLATFORM_ZVM]);
    table_add_columns(table, &share, 1);
    table_add_columns(table, &systems, by_adapter);
    TABLE_ADD_COLUMNS(table, per_mb_columns);
    TABLE_ADD_COLUMNS(table, side_columns[PLATFORM_LINUX]);
    table_add_columns(table, &period, 1);
    TABLE_ADD_COLUMNS(table, packet_columns);
    TABLE_ADD_COLUMNS(table, combined);
    table_add_columns(table, link_columns, by_adapter ? PLATFORM_COUNT : 0);
}

/* A total is whole unless rows reach over the window's edge, and then keeps more digits than a
 * double. */
static struct value total_value(long double total)
{
    long double whole = roundl(total);
    return fabsl(total - whole) <= total * 1e-14L && whole < 0x1p127L ? value_count((uint128)whole)
                                                                      : value_real((double)total);
}

static enum unit rate_unit_of(enum metric metric)
{
    return metric_is_bytes(metric) ? UNIT_BYTES_PER_SECOND : UNIT_PER_SECOND;
}

static void set_side(struct table *table, size_t platform, enum metric metric,
                     const struct side_figures *figures)
{
    bool is_bytes = metric_is_bytes(metric);
    enum unit rate_unit = rate_unit_of(metric);
    const struct value values[] = {
        value_with_unit(total_value(figures->total), is_bytes ? UNIT_BYTES : UNIT_ITEMS),
        value_with_unit(value_real(figures->rate.mean), rate_unit),
        value_with_unit(value_real(figures->rate.p95), rate_unit),
        value_with_unit(value_real(figures->rate.peak), rate_unit),
        time_value(figures->rate.peak_time),
        value_real(figures->rate.seconds / 3600),
        value_count(figures->functions),
    };
    for (size_t i = 0; figures->rate.slots > 0 && i < LENGTH_OF(values); i++)
        table_set(table, side_columns[platform][i].name, values[i]);
    table_set(table, per_mb_columns[platform].name, value_real(figures->per_mb));
    table_set(table, packet_columns[platform].name, value_real(figures->packet_bytes));
    if (!isnan(figures->link_pct))
        table_set(table, link_columns[platform].name, value_real(figures->link_pct));
}

static void set_systems(struct table *table, const struct compared_group *group)
{
    ARRAY(const struct description *) keys = {0};
    struct buffer systems = {0};
    for (size_t i = 0; i < group->members.count; i++)
        APPEND(keys, &group->members.items[i]->key);
    list_system_names(&systems, keys.items, keys.count);
    table_take_text(table, "systems", &systems);
    free(keys.items);
}

static void add_row(struct table *table, const struct comparison *comparison,
                    const struct compared_group *group, enum metric metric,
                    const struct compared_figures *figures)
{
    model_set_description(table, &group->key);
    table_set(table, "type", value_text(compared_type_name(group)));
    table_set(table, "metric", value_text(metric_names[metric]));
    for (size_t platform = 0; platform < PLATFORM_COUNT; platform++)
        set_side(table, platform, metric, &figures->sides[platform]);
    table_set(table, "zvm_share_pct", value_real(figures->zvm_share_pct));
    table_set(table, "combined_peak",
              value_with_unit(value_real(figures->combined_peak), rate_unit_of(metric)));
    table_set(table, "combined_peak_time", time_value(figures->combined_peak_time));
    table_set(table, "coincidence_pct", value_real(figures->coincidence_pct));
    if (comparison->choice.by == COMPARE_BY_ADAPTER)
        set_systems(table, group);
    table_end_row(table);
}

static void add_metric(struct table *table, const struct comparison *comparison,
                       const struct compared_group *group, enum metric metric,
                       const struct ports *ports)
{
    struct compared_figures *figures = compared_figures_find(comparison, group, metric, ports);
    for (size_t period = 0; period < comparison->window.periods.count; period++) {
        size_t slots = 0;
        for (size_t platform = 0; platform < PLATFORM_COUNT; platform++)
            slots += figures[period].sides[platform].rate.slots;
        if (slots == 0)
            continue;
        if (comparison->choice.period.every > 0)
            table_set(table, "period_start",
                      value_instant(comparison->window.periods.items[period].start));
        add_row(table, comparison, group, metric, &figures[period]);
    }
    free(figures);
}

bool compare_fill(struct table *table, const struct comparison *comparison,
                  const struct ports *ports)
{
    bool by_adapter = comparison->choice.by == COMPARE_BY_ADAPTER;
    for (size_t i = 0; !table->failed && i < grouping_count(&comparison->groups); i++) {
        struct compared_group *group = grouping_at(&comparison->groups, i);
        if (!comparison_open_group(comparison, group))
            return false;
        for (enum metric metric = 0; metric < METRIC_COUNT; metric++)
            add_metric(table, comparison, group, metric, by_adapter ? ports : NULL);
        if (by_adapter)
            comparison_close_group(group);
    }
    return !table->failed;
}
