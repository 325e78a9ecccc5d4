/*
 * The series that the page draws. Times are seconds on the clock of --tz, so that the page needs
 * no time zone rules and looks the same wherever it is opened.
 */
#include "reports/document/report.h"

enum {
    POINTS_IN_ALL = 60000,
    FEWEST_POINTS = 750,
    MOST_POINTS = 4500,
    MOST_OWNERS = 6,
    HOURS_IN_WEEK = 7 * 24
};

#define GAP SIZE_MAX

struct charter {
    const struct grid *grid;
    struct json_builder *builder;
    size_t most_points;
    ARRAY(size_t) shown; /* slots, with GAP between those that must not be joined by a line */
};

static void add_time(struct charter *charter, json_object *parent, const char *key, int64_t instant)
{
    json_add(
        charter->builder, parent, key,
        value_integer(floor_quotient(zone_local(&charter->grid->settings->zone, instant), SECOND)));
}

/* Four digits are more than a chart can show. */
static void add_rounded(struct charter *charter, json_object *parent, const char *key, double value)
{
    double step = fabs(value) > 1e-6 ? pow(10, floor(log10(fabs(value))) - 3) : 1;
    json_add(charter->builder, parent, key, value_real(round(value / step) * step));
}

static void show(struct charter *charter, size_t slot)
{
    charter->builder->failed |= !ARRAY_PUSH(charter->shown, slot);
}

/*
 * Thins a long series by showing only the highest slot of each stretch, so that no peak is lost.
 * A gap breaks the line if it is at least as long as a stretch.
 */
static void choose_slots(struct charter *charter, const struct point *profile)
{
    const struct slot *slots = charter->grid->slots.items;
    size_t count = charter->grid->slots.count,
           stretch = (count + charter->most_points - 1) / charter->most_points;
    bool has_solid = false;
    for (size_t i = 0; i < count; i++)
        has_solid |= slot_is_half_covered(&slots[i], profile[i].seconds);
    charter->shown.count = 0;
    for (size_t i = 0, previous = GAP; i < count; i++) {
        if (profile[i].seconds <= 0 ||
            (has_solid && !slot_is_half_covered(&slots[i], profile[i].seconds)))
            continue;
        bool follows_gap =
            previous != GAP && slots[i].start - slots[previous].end >=
                                   (int64_t)stretch * charter->grid->settings->every / 2;
        if (follows_gap)
            show(charter, GAP);
        if (previous == GAP || follows_gap || i / stretch != previous / stretch)
            show(charter, i);
        else if (!charter->builder->failed &&
                 profile[i].value > profile[charter->shown.items[charter->shown.count - 1]].value)
            charter->shown.items[charter->shown.count - 1] = i;
        previous = i;
    }
}

static void add_times(struct charter *charter, json_object *chart)
{
    json_object *times = json_add_array(charter->builder, chart, "times");
    for (size_t i = 0; i < charter->shown.count; i++) {
        size_t slot = charter->shown.items[i];
        add_time(charter, times, NULL,
                 slot == GAP ? charter->grid->slots.items[charter->shown.items[i - 1]].end
                             : charter->grid->slots.items[slot].start);
    }
}

static json_object *add_series(struct charter *charter, json_object *list, const char *name,
                               int64_t platform)
{
    json_object *series = json_add_object(charter->builder, list, NULL);
    json_add(charter->builder, series, "name", value_text(name));
    json_add(charter->builder, series, "platform", name_value(platform_names, platform));
    return json_add_array(charter->builder, series, "values");
}

static void add_system_loads(struct charter *charter, json_object *list, const struct port *port,
                             const struct port_system *system)
{
    json_object *values = add_series(charter, list, system->key.system, system->key.platform);
    for (size_t i = 0; i < charter->shown.count; i++) {
        size_t slot = charter->shown.items[i];
        bool has_data = slot != GAP &&
                        coverage_seconds(&system->covered, charter->grid->slots.items[slot].start,
                                         charter->grid->slots.items[slot].end) > 0;
        add_rounded(charter, values, NULL, has_data ? port_system_load(port, system, slot) : NAN);
    }
}

/* A zHyperLink's machine-wide time includes partitions whose data was not supplied. */
static void add_unseen_load(struct charter *charter, json_object *list, const struct port *port)
{
    json_object *values = add_series(charter, list, "Other partitions", UNKNOWN);
    for (size_t i = 0; i < charter->shown.count; i++) {
        size_t slot = charter->shown.items[i];
        double rest = slot == GAP ? NAN : port->utilization[slot].value;
        for (size_t system = 0; slot != GAP && system < port->systems.count; system++)
            rest -= port_system_load(port, port->systems.items[system], slot);
        add_rounded(charter, values, NULL, rest < 0 ? 0 : rest);
    }
}

static void add_heat(struct charter *charter, json_object *chart, const struct point *profile)
{
    const struct settings *settings = charter->grid->settings;
    struct point hours[HOURS_IN_WEEK] = {0};
    for (size_t i = 0; i < charter->grid->slots.count; i++) {
        int64_t local = zone_local(&settings->zone, charter->grid->slots.items[i].start);
        struct point *hour =
            &hours[(int64_t)weekday_of(local) * 24 + floor_remainder(local, DAY) / HOUR];
        hour->value += profile[i].value * profile[i].seconds;
        hour->seconds += profile[i].seconds;
    }
    json_object *heat = json_add_array(charter->builder, chart, "hours_of_week");
    for (size_t i = 0; settings->every <= HOUR && i < HOURS_IN_WEEK; i++)
        add_rounded(charter, heat, NULL, hours[i].value / hours[i].seconds);
}

static void add_trend_point(struct charter *charter, json_object *trend,
                            const struct forecast *forecast, struct week week)
{
    json_object *point = json_add_array(charter->builder, trend, NULL);
    add_time(charter, point, NULL, week.middle);
    add_rounded(charter, point, NULL, week.basis_pct);
    add_rounded(charter, point, NULL, forecast_at(forecast, week.middle));
}

/* The line runs on for three months, or to a little past the threshold if that is within a year. */
static void add_trend(struct charter *charter, json_object *chart, const struct port *port)
{
    const struct forecast *forecast = &port->forecast;
    json_object *trend = json_add_array(charter->builder, chart, "trend");
    for (size_t i = 0; i < forecast->weeks.count; i++)
        add_trend_point(charter, trend, forecast, forecast->weeks.items[i]);
    int64_t end = coverage_extent(&port->covered).end, until = end + 3 * MONTH;
    if (forecast->reaches != UNKNOWN && forecast->reaches < end + YEAR)
        until = MAXIMUM(until, forecast->reaches + MONTH);
    for (int64_t at = end + WEEK / 2; forecast->is_known && at <= until; at += WEEK)
        add_trend_point(charter, trend, forecast, (struct week){at, NAN});
}

static void add_port(struct charter *charter, json_object *chart, const struct port *port)
{
    struct json_builder *builder = charter->builder;
    const struct point *profile = port_has_utilization(port) ? port->utilization : port->throughput;
    json_add(builder, chart, "title", value_text(port_title(&port->key, port->type).text));
    json_add(builder, chart, "unit", value_text(port_has_utilization(port) ? "%" : "B/s"));
    choose_slots(charter, profile);
    add_times(charter, chart);
    json_object *list = json_add_array(builder, chart, "series");
    for (size_t i = 0; i < port->systems.count; i++)
        add_system_loads(charter, list, port, port->systems.items[i]);
    if (port->type == FUNCTION_ZHYPERLINK && port_has_utilization(port))
        add_unseen_load(charter, list, port);
    add_heat(charter, chart, profile);
    add_trend(charter, chart, port);
    json_object *owners = json_add_array(builder, chart, "top_owners");
    for (size_t i = 0; i < MINIMUM(port->owners.count, MOST_OWNERS); i++) {
        json_object *owner = json_add_object(builder, owners, NULL);
        json_add(builder, owner, "owner", value_text(port->owners.items[i].key.owner));
        json_add(builder, owner, "system", value_text(port->owners.items[i].key.system));
        add_rounded(charter, owner, "share_pct", port->owners.items[i].share_pct);
    }
}

/* Each platform is thinned by its own peaks, so it has its own times. */
static void add_platform(struct charter *charter, json_object *chart,
                         const struct compared_group *group, enum platform platform)
{
    const struct series *own = group->series[platform];
    struct series sum = {0};
    struct point *profile = profile_create(charter->grid);
    bool is_summed = group->type == FUNCTION_ZEDC ? series_merge(&sum, &own[METRIC_WORK_UNITS])
                                                  : series_merge(&sum, &own[METRIC_BYTES_IN]) &&
                                                        series_merge(&sum, &own[METRIC_BYTES_OUT]);
    charter->builder->failed |= !profile || !is_summed;
    if (profile && is_summed) {
        profile_from_series(profile, charter->grid, &sum);
        choose_slots(charter, profile);
        add_times(charter, chart);
        json_object *values = json_add_array(charter->builder, chart, "values");
        for (size_t i = 0; i < charter->shown.count; i++)
            add_rounded(charter, values, NULL,
                        charter->shown.items[i] == GAP ? NAN
                                                       : profile[charter->shown.items[i]].value);
    }
    series_free(&sum);
    free(profile);
}

void charts_add(const struct report *report, struct json_builder *builder, json_object *charts)
{
    size_t port_count = grouping_count(&report->capacity.ports);
    size_t share = POINTS_IN_ALL / MAXIMUM(port_count, 1);
    struct charter charter = {
        &report->grid, builder, MINIMUM(MAXIMUM(share, FEWEST_POINTS), MOST_POINTS), {0}};
    json_object *ports = json_add_array(builder, charts, "ports"),
                *types = json_add_array(builder, charts, "types");
    for (size_t i = 0; i < port_count; i++)
        add_port(&charter, json_add_object(builder, ports, NULL),
                 grouping_at(&report->capacity.ports, i));
    for (size_t i = 0; i < grouping_count(&report->by_type.groups); i++) {
        const struct compared_group *group = grouping_at(&report->by_type.groups, i);
        json_object *chart = json_add_object(builder, types, NULL);
        json_add(builder, chart, "type", name_value(function_type_names, group->type));
        json_add(builder, chart, "title", name_value(function_type_titles, group->type));
        json_add(builder, chart, "unit", value_text(group->type == FUNCTION_ZEDC ? "/s" : "B/s"));
        for (enum platform platform = 0; platform < PLATFORM_COUNT; platform++)
            add_platform(&charter, json_add_object(builder, chart, platform_names[platform]), group,
                         platform);
    }
    free(charter.shown.items);
}
