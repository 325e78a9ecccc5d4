/* What the page and the workbook draw of each network or type. */
#include "reports/document/chart_maker.h"
#include "reports/document/platforms.h"

enum { MOST_POINTS = 1500, MOST_USERS = 6 };

struct user_load {
    struct description key;
    double amount;
};

static int compare_loads(const void *left, const void *right)
{
    const struct user_load *first = *(void *const *)left, *second = *(void *const *)right;
    int order = ORDER_OF(second->amount, first->amount);
    return order ? order : description_compare(&first->key, &second->key);
}

/* The largest, with their shares of the side's load over all the data. */
static void add_users(struct chart_maker *maker, json_object *side,
                      const struct compared_group *group, int64_t platform)
{
    struct map users = MAP_OF(struct description, struct user_load);
    double all = 0;
    for (size_t i = 0; i < group->members.count; i++) {
        const struct compared_member *member = group->members.items[i];
        if (member->key.platform != platform)
            continue;
        struct description key = description_key(&member->key, PART_SYSTEM | PART_GUEST);
        double amount = group->type == FUNCTION_ZEDC ? member->work_units : member->bytes;
        ((struct user_load *)map_entry(&users, &key))->amount += amount;
        all += amount;
    }
    ARRAY_SORT(users.entries, compare_loads);
    json_object *list = json_add_array(maker->builder, side, "users");
    for (size_t i = 0; i < MINIMUM(users.entries.count, MOST_USERS); i++) {
        const struct user_load *user = users.entries.items[i];
        json_object *item = json_add_object(maker->builder, list, NULL);
        json_add(maker->builder, item, "name", value_text(user_name(&user->key).text));
        chart_add_number(maker, item, "share_pct", all > 0 ? 100 * user->amount / all : NAN);
    }
    json_add(maker->builder, side, "user_count", value_count(users.entries.count));
    map_clear(&users, NULL);
}

/* Each platform is thinned by its own peaks, so it has its own times. */
static void add_side(struct chart_maker *maker, json_object *side,
                     const struct comparison *comparison, const struct compared_group *group,
                     enum platform platform)
{
    struct series load = {0};
    struct point *profile = profile_create(maker->grid);
    compared_load(group, platform, &load);
    profile_from_series(profile, maker->grid, &load);
    chart_choose_slots(maker, side, profile);
    json_object *values = json_add_array(maker->builder, side, "values");
    for (size_t i = 0; i < maker->shown.count; i++)
        chart_add_number(maker, values, NULL,
                         maker->shown.items[i] == CHART_GAP ? NAN
                                                            : profile[maker->shown.items[i]].value);
    double hours[24];
    platform_hours(comparison, &load, hours);
    json_object *list = json_add_array(maker->builder, side, "hours");
    for (size_t hour = 0; hour < LENGTH_OF(hours); hour++)
        chart_add_number(maker, list, NULL, hours[hour]);
    add_users(maker, side, group, platform);
    series_free(&load);
    free(profile);
}

static void add_group(struct chart_maker *maker, json_object *chart,
                      const struct comparison *comparison, const struct compared_group *group)
{
    struct json_builder *builder = maker->builder;
    json_add(builder, chart, "type", value_text(compared_type_name(group)));
    json_add(builder, chart, "pnet_id", value_text(group->key.pnet_id));
    json_add(builder, chart, "title", value_text(compared_title(group).text));
    json_add(builder, chart, "unit", value_text(group->type == FUNCTION_ZEDC ? "/s" : "B/s"));
    for (enum platform platform = 0; platform < PLATFORM_COUNT; platform++)
        add_side(maker, json_add_object(builder, chart, platform_names[platform]), comparison,
                 group, platform);
    struct shares shares = platform_shares(comparison, group);
    json_add(builder, chart, "share_unit", value_text(shares.unit));
    json_object *list = json_add_array(builder, chart, "shares");
    for (size_t i = 0; i < shares.periods.count; i++) {
        json_object *point = json_add_array(builder, list, NULL);
        chart_add_time(maker, point, NULL, shares.periods.items[i].start);
        chart_add_number(maker, point, NULL, shares.periods.items[i].zvm_pct);
    }
    free(shares.periods.items);
}

void platform_charts_add(const struct platforms *platforms, struct json_builder *builder,
                         json_object *charts)
{
    const struct comparison *comparison = &platforms->by[COMPARE_BY_NETWORK];
    struct chart_maker maker = {&platforms->grid, builder, MOST_POINTS, {0}};
    json_object *titles = json_add_object(builder, charts, "type_titles");
    for (size_t type = 0; function_type_names[type]; type++)
        json_add(builder, titles, function_type_names[type],
                 value_text(function_type_titles[type]));
    json_object *list = json_add_array(builder, charts, "types");
    for (size_t i = 0; i < grouping_count(&comparison->groups); i++)
        add_group(&maker, json_add_object(builder, list, NULL), comparison,
                  grouping_at(&comparison->groups, i));
    free(maker.shown.items);
}
