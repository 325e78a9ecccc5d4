/* What the page and the workbook draw of each network or type. All of it is within the window. */
#include "reports/document/chart_maker.h"
#include "reports/document/platform_tables.h"
#include "reports/measured/compare_figures.h"
#include "reports/measured/compare_shares.h"

enum { MOST_POINTS = 1500, MOST_USERS = 6, HOURS_IN_DAY = 24 };

struct group_charts {
    struct chart_maker *maker;
    struct point *profiles[PLATFORM_COUNT];
    user_loads users[PLATFORM_COUNT];
    double whole; /* the load of all those users */
    struct point hours[HOURS_IN_DAY][PLATFORM_COUNT];
};

/* A mean is gathered as a point whose value is still a sum. */
static void add_to_mean(struct point *mean, struct point point)
{
    mean->value += point.value * point.seconds;
    mean->seconds += point.seconds;
}

static void add_mean(struct chart_maker *maker, json_object *list, struct point mean)
{
    chart_add_number(maker, list, NULL, mean.seconds > 0 ? mean.value / mean.seconds : NAN);
}

/* A point is its position, and then each platform's mean. One without any data is left out. */
static void add_means(struct chart_maker *maker, json_object *points, int64_t position,
                      const struct point *means)
{
    if (means[PLATFORM_ZOS].seconds + means[PLATFORM_ZVM].seconds + means[PLATFORM_LINUX].seconds <=
        0)
        return;
    json_object *point = json_add_array(maker->builder, points, NULL);
    json_add(maker->builder, point, NULL, value_integer(position));
    for (size_t platform = 0; platform < PLATFORM_COUNT; platform++)
        add_mean(maker, point, means[platform]);
}

static void add_days(const struct group_charts *charts, json_object *points)
{
    const struct grid *grid = charts->maker->grid;
    for (size_t first = 0, end; first < grid->slots.count; first = end) {
        int64_t date = grid_day(grid, first, &end);
        struct point means[PLATFORM_COUNT] = {0};
        for (size_t slot = first; slot < end; slot++)
            for (size_t platform = 0; platform < PLATFORM_COUNT; platform++)
                add_to_mean(&means[platform], charts->profiles[platform][slot]);
        add_means(charts->maker, points, date / SECOND, means);
    }
}

static void add_hours(struct group_charts *charts, json_object *points)
{
    const struct grid *grid = charts->maker->grid;
    for (size_t slot = 0; grid->settings->every <= HOUR && slot < grid->slots.count; slot++) {
        int64_t hour =
            floor_remainder(zone_local(&grid->settings->zone, grid->slots.items[slot].start), DAY) /
            HOUR;
        for (size_t platform = 0; platform < PLATFORM_COUNT; platform++)
            add_to_mean(&charts->hours[hour][platform], charts->profiles[platform][slot]);
    }
    for (int64_t hour = 0; hour < HOURS_IN_DAY; hour++)
        add_means(charts->maker, points, hour, charts->hours[hour]);
}

/*
 * `shares` has z/VM's part of its and z/OS's load. The page does not draw that, but programs may
 * read it.
 */
static void add_shares(struct chart_maker *maker, json_object *chart, struct share_history history)
{
    json_add(maker->builder, chart, "share_unit", value_text(history.unit));
    json_object *of_two = json_add_array(maker->builder, chart, "shares"),
                *of_all = json_add_array(maker->builder, chart, "shares_of_all");
    for (size_t i = 0; i < history.periods.count; i++) {
        const double *pct = history.periods.items[i].pct;
        json_object *point = json_add_array(maker->builder, of_two, NULL);
        chart_add_time(maker, point, NULL, history.periods.items[i].start);
        chart_add_number(maker, point, NULL,
                         100 * pct[PLATFORM_ZVM] / (pct[PLATFORM_ZOS] + pct[PLATFORM_ZVM]));
        point = json_add_array(maker->builder, of_all, NULL);
        chart_add_time(maker, point, NULL, history.periods.items[i].start);
        for (size_t platform = 0; platform < PLATFORM_COUNT; platform++)
            chart_add_number(maker, point, NULL, pct[platform]);
    }
    free(history.periods.items);
}

static double sum_of(const user_loads *users)
{
    double sum = 0;
    for (size_t i = 0; i < users->count; i++)
        sum += users->items[i].amount;
    return sum;
}

static void add_users(const struct group_charts *charts, json_object *side, const user_loads *users)
{
    struct chart_maker *maker = charts->maker;
    json_object *list = json_add_array(maker->builder, side, "users");
    for (size_t i = 0; i < MINIMUM(users->count, MOST_USERS); i++) {
        json_object *item = json_add_object(maker->builder, list, NULL);
        json_add(maker->builder, item, "name", value_text(user_name(&users->items[i].key).text));
        chart_add_number(maker, item, "share_pct", 100 * users->items[i].amount / sum_of(users));
        chart_add_number(maker, item, "share_of_all_pct",
                         100 * users->items[i].amount / charts->whole);
    }
    json_add(maker->builder, side, "user_count", value_count(users->count));
}

/* A side that measures no load has no points. */
static void add_side(const struct group_charts *charts, json_object *side, size_t platform,
                     bool measures)
{
    struct chart_maker *maker = charts->maker;
    const struct point *profile = charts->profiles[platform];
    json_object *times = json_add_array(maker->builder, side, "times"),
                *values = json_add_array(maker->builder, side, "values"),
                *hours = json_add_array(maker->builder, side, "hours");
    if (measures)
        chart_add_times(maker, times);
    for (size_t i = 0; measures && i < maker->shown.count; i++) {
        size_t slot = maker->shown.items[i];
        chart_add_number(maker, values, NULL,
                         slot != CHART_GAP && profile[slot].seconds > 0 ? profile[slot].value
                                                                        : NAN);
    }
    for (size_t hour = 0; hour < HOURS_IN_DAY; hour++)
        add_mean(maker, hours, charts->hours[hour][platform]);
    add_users(charts, side, &charts->users[platform]);
}

/* The platforms share their points, which are chosen by the total. */
static void choose_points(const struct group_charts *charts, json_object *chart)
{
    const struct grid *grid = charts->maker->grid;
    struct point *total = profile_create(grid);
    for (size_t platform = 0; platform < PLATFORM_COUNT; platform++) {
        for (size_t slot = 0; slot < grid->slots.count; slot++) {
            struct point own = charts->profiles[platform][slot];
            total[slot].value += own.seconds > 0 ? own.value : 0;
            total[slot].seconds = fmax(total[slot].seconds, own.seconds);
        }
    }
    chart_choose_slots(charts->maker, chart, total);
    free(total);
}

static void add_group(struct chart_maker *maker, json_object *chart,
                      const struct platforms *platforms, const struct compared_group *group)
{
    const struct comparison *comparison = &platforms->by[COMPARE_BY_NETWORK];
    struct json_builder *builder = maker->builder;
    struct group_charts charts = {maker, .whole = 0};
    struct platform_loads loads = {0};
    platform_loads_add(&loads, group);
    for (int64_t platform = 0; platform < PLATFORM_COUNT; platform++) {
        charts.profiles[platform] = compared_profile(comparison, &loads.of[platform]);
        charts.users[platform] = window_loads_of(&platforms->loads, group, platform);
        charts.whole += sum_of(&charts.users[platform]);
    }

    json_add(builder, chart, "type", value_text(compared_type_name(group)));
    json_add(builder, chart, "pnet_id", value_text(group->key.pnet_id));
    json_add(builder, chart, "title", value_text(compared_title(group).text));
    json_add(builder, chart, "unit", value_text(group->type == FUNCTION_ZEDC ? "/s" : "B/s"));
    choose_points(&charts, chart);
    add_days(&charts, json_add_array(builder, chart, "days"));
    add_hours(&charts, json_add_array(builder, chart, "hours"));
    add_shares(maker, chart, share_history_find(comparison, &loads));
    for (size_t platform = 0; platform < PLATFORM_COUNT; platform++) {
        add_side(&charts, json_add_object(builder, chart, platform_names[platform]), platform,
                 !series_is_empty(&loads.of[platform]));
        free(charts.profiles[platform]);
        free(charts.users[platform].items);
    }
    platform_loads_free(&loads);
}

void platform_charts_add(const struct platforms *platforms, struct json_builder *builder,
                         json_object *charts)
{
    const struct grouping *groups = &platforms->by[COMPARE_BY_NETWORK].groups;
    struct chart_maker maker = {&platforms->grid, builder, MOST_POINTS, {0}};
    json_object *titles = json_add_object(builder, charts, "type_titles");
    for (size_t type = 0; function_type_names[type]; type++)
        json_add(builder, titles, function_type_names[type],
                 value_text(function_type_titles[type]));

    json_object *list = json_add_array(builder, charts, "types");
    for (size_t i = 0; i < grouping_count(groups); i++)
        add_group(&maker, json_add_object(builder, list, NULL), platforms, grouping_at(groups, i));
    free(maker.shown.items);
}
