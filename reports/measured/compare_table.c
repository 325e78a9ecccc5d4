/* The table of `compare`. */
#include "reports/measured/compare_figures.h"

#include "core/text.h"
#include "mapping/model/model.h"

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

static const struct column unmeasured_columns[PLATFORM_COUNT] = FOR_EACH_PLATFORM(
    "unmeasured_pct", PERCENT, "the share of its functions' time that did not measure the metric");

static const struct column coverage_columns[PLATFORM_COUNT] = FOR_EACH_PLATFORM(
    "coverage_pct", PERCENT,
    "the lowest share of the window's slots that any of its systems has data for");

#define TRIO(suffix) "zos_" suffix ",+zvm_" suffix ",+linux_" suffix ","
#define FIGURES                                                                            \
    "!metric,!period_start," TRIO("mean") "zvm_share_pct," TRIO("link_pct") TRIO("per_mb") \
        TRIO("packet_bytes") TRIO("peak") "coincidence_pct," TRIO("p95")
#define ORDER                                                                                     \
    "machine,system,owner,pfid,pchid,port,label,type,pnet_id,metric,period_start," TRIO(          \
        "mean") "zvm_share_pct," TRIO("link_pct") TRIO("per_mb") TRIO("packet_bytes") TRIO("p95") \
        TRIO("peak") "coincidence_pct"

void compare_table(struct table *table, unsigned by)
{
    static const struct column metric =
        COLUMN("metric", TEXT, NONE,
               "A count of --metrics; by default loads, stores, store_blocks, refreshes, bytes_in, "
               "bytes_out, packets_in, packets_out and work_units");
    static const struct column share =
        COLUMN("zvm_share_pct", REAL, PERCENT,
               "z/VM's part of its and z/OS's totals; null without a common window");
    static const struct column systems =
        COLUMN("systems", TEXT, NONE, "The systems in the group, blank-separated");
    static const struct column label = COLUMN("label", TEXT, NONE, "The port's name in --adapters");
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
    bool by_hardware = groupings_parts(by) & PART_PCHID;
    table_init(table, groupings_compare_name(by),
               by & BY(ADAPTER) ? "?machine,!system,!owner,!pfid,!pchid,?port,!pnet_id," FIGURES
                                  "label,type,systems"
               : by_hardware ? "?machine,!system,!owner,!pfid,!pchid,?type,!pnet_id," FIGURES
                               "systems"
                             : "?machine,!system,!pfid,!owner,!type,!pnet_id," FIGURES);
    table->order = ORDER;
    model_add_columns(table, "type");
    groupings_add_columns(table, by);
    table_add_columns(table, &metric, 1);
    TABLE_ADD_COLUMNS(table, side_columns[PLATFORM_ZOS]);
    TABLE_ADD_COLUMNS(table, side_columns[PLATFORM_ZVM]);
    table_add_columns(table, &share, 1);
    table_add_columns(table, &systems, by_hardware);
    TABLE_ADD_COLUMNS(table, per_mb_columns);
    TABLE_ADD_COLUMNS(table, side_columns[PLATFORM_LINUX]);
    table_add_columns(table, &period, 1);
    TABLE_ADD_COLUMNS(table, packet_columns);
    TABLE_ADD_COLUMNS(table, combined);
    table_add_columns(table, link_columns, by == BY(ADAPTER) ? PLATFORM_COUNT : 0);
    TABLE_ADD_COLUMNS(table, unmeasured_columns);
    TABLE_ADD_COLUMNS(table, coverage_columns);
    table_add_columns(table, &label, by == BY(ADAPTER));
}

/*
 * A total is whole unless rows reach over the window's edge, and then keeps more digits than a
 * double.
 */
static struct value total_value(long double total)
{
    long double whole = roundl(total);
    return fabsl(total - whole) <= total * 1e-14L && whole < 0x1p127L ? value_count((uint128)whole)
                                                                      : value_real((double)total);
}

static enum unit rate_unit_of(const struct column *metric)
{
    return metric->unit == UNIT_BYTES ? UNIT_BYTES_PER_SECOND : UNIT_PER_SECOND;
}

static void set_side(struct table *table, size_t platform, const struct column *metric,
                     const struct side_figures *figures)
{

    enum unit rate_unit = rate_unit_of(metric);
    const struct value values[] = {
        value_with_unit(total_value(figures->total), metric->unit),
        value_with_unit(value_real(figures->rate.mean), rate_unit),
        value_with_unit(value_real(figures->rate.p95), rate_unit),
        value_with_unit(value_real(figures->rate.peak), rate_unit),
        time_value(figures->rate.peak_time),
        value_real(figures->rate.seconds / 3600),
        value_count(figures->functions),
    };
    for (size_t i = 0; figures->rate.slots > 0 && i < LENGTH_OF(values); i++)
        table_set(table, side_columns[platform][i].name, values[i]);
    if (metric->unit != UNIT_BYTES)
        table_set(table, per_mb_columns[platform].name, value_real(figures->per_mb));
    table_set(table, unmeasured_columns[platform].name, value_real(side_unmeasured_pct(figures)));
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

/* A system's partition, and a function's adapter and owner, are shown if they never changed. */
static struct description shown_key(const struct compared_group *group, unsigned by)
{
    if (!(by & (BY(SYSTEM) | BY(FUNCTION))))
        return group->key;
    struct description shown = *group->members.items[0]->description;
    for (size_t i = 1; i < group->members.count; i++) {
        const struct description *other = group->members.items[i]->description;
        shown.pchid = other->pchid == shown.pchid ? shown.pchid : UNKNOWN;
        shown.port = other->port == shown.port ? shown.port : UNKNOWN;
        if (strcmp(other->owner, shown.owner) != 0)
            shown.owner[0] = '\0';
    }
    shown.port = by & BY(ADAPTER) ? group->key.port : shown.port;
    TEXT_COPY(shown.pnet_id, group->key.pnet_id);
    return shown;
}

static void keep_worst(struct shortfall *worst, const struct compared_group *group,
                       const struct column *metric, const struct side_figures *side)
{
    double pct = side_unmeasured_pct(side);
    bool is_preferred = pct == worst->pct && metric_count(metric) == COUNT_BYTES_OUT;
    if (side->rate.slots > 0 && (pct > worst->pct || is_preferred))
        *worst =
            (struct shortfall){pct, side->uncounted_seconds > side->invalid_seconds, group, metric};
}

static void add_row(struct table *table, struct comparison *comparison,
                    const struct compared_group *group, const struct column *metric,
                    const struct compared_figures *figures)
{
    struct description shown = shown_key(group, comparison->choice.by);
    model_set_description(table, &shown);
    table_set(table, "type", value_text(compared_type_name(group)));
    table_set(table, "metric", value_text(metric->name));
    for (size_t platform = 0; platform < PLATFORM_COUNT; platform++) {
        set_side(table, platform, metric, &figures->sides[platform]);
        keep_worst(&comparison->shortfalls[platform], group, metric, &figures->sides[platform]);
    }
    table_set(table, "zvm_share_pct", value_real(figures->zvm_share_pct));
    table_set(table, "combined_peak",
              value_with_unit(value_real(figures->combined_peak), rate_unit_of(metric)));
    table_set(table, "combined_peak_time", time_value(figures->combined_peak_time));
    table_set(table, "coincidence_pct", value_real(figures->coincidence_pct));
    if (groupings_parts(comparison->choice.by) & PART_PCHID)
        set_systems(table, group);
    table_end_row(table);
}

static void add_metric(struct table *table, struct comparison *comparison,
                       const struct compared_group *group, const struct column *metric,
                       const struct ports *ports)
{
    struct compared_figures *figures =
        compared_figures_find(comparison, group, metric_count(metric), ports);
    const struct port *port =
        ports ? ports_find(ports, group->members.items[0]->description) : NULL;
    for (size_t period = 0; period < comparison->window.periods.count; period++) {
        size_t slots = 0;
        for (size_t platform = 0; platform < PLATFORM_COUNT; platform++)
            slots += figures[period].sides[platform].rate.slots;
        if (slots == 0)
            continue;
        if (comparison->choice.period.every > 0)
            table_set(table, "period_start",
                      value_instant(comparison->window.periods.items[period].start));
        for (size_t platform = 0; platform < PLATFORM_COUNT; platform++)
            table_set(table, coverage_columns[platform].name,
                      value_real(group->coverage_pct[period][platform]));
        if (port)
            table_set(table, "label", value_text(port->site.label));
        add_row(table, comparison, group, metric, &figures[period]);
    }
    free(figures);
}

bool compare_fill(struct table *table, struct comparison *comparison, const struct ports *ports)
{
    const struct metrics *metrics = &comparison->choice.metrics;
    for (size_t i = 0; !table->failed && i < grouping_count(&comparison->groups); i++) {
        struct compared_group *group = grouping_at(&comparison->groups, i);
        if (!comparison_open_group(comparison, group))
            return false;
        group->first_row = table->row_count;
        for (size_t metric = 0; metric < metrics->count; metric++)
            add_metric(table, comparison, group, metrics->columns[metric],
                       comparison->choice.by == BY(ADAPTER) ? ports : NULL);
        group->end_row = table->row_count;
        if (!comparison_keeps_groups_open(comparison))
            comparison_close_group(group);
    }
    return !table->failed;
}
