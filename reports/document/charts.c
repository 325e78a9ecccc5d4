/*
 * The series that the page draws. Times are seconds on the clock of --tz, so that the page needs
 * no time zone rules and looks the same wherever it is opened.
 */
#include "reports/document/report.h"

#include "reports/measured/port_load.h"

enum {
    POINTS_IN_ALL = 60000,
    FEWEST_POINTS = 750,
    MOST_POINTS = 4500,
    MOST_OWNERS = 6,
    HOURS_IN_WEEK = 7 * 24
};

#define GAP SIZE_MAX

struct chart_maker {
    const struct grid *grid;
    struct json_builder *builder;
    size_t most_points;
    ARRAY(size_t) shown; /* slots, with GAP between those that must not be joined by a line */
};

static void add_time(struct chart_maker *maker, json_object *parent, const char *key,
                     int64_t instant)
{
    json_add(
        maker->builder, parent, key,
        value_integer(floor_quotient(zone_local(&maker->grid->settings->zone, instant), SECOND)));
}

/* Four digits are more than a chart can show. pow would differ in its last bit between systems. */
static void add_rounded(struct chart_maker *maker, json_object *parent, const char *key,
                        double value)
{
    double step = 1, parts = 1;
    while (fabs(value) >= 1e4 * step && step < 1e30)
        step *= 10;
    while (fabs(value) * parts < 1e3 && parts < 1e9)
        parts *= 10;
    json_add(maker->builder, parent, key, value_real(round(value * parts / step) * step / parts));
}

static void show(struct chart_maker *maker, size_t slot)
{
    APPEND(maker->shown, slot);
}

/*
 * Thins a long series by showing only the highest slot of each stretch, so that no peak is lost.
 * A gap breaks the line if it is at least as long as a stretch.
 */
static void choose_slots(struct chart_maker *maker, const struct point *profile)
{
    const struct slot *slots = maker->grid->slots.items;
    size_t count = maker->grid->slots.count,
           stretch = (count + maker->most_points - 1) / maker->most_points;
    bool has_solid = false;
    for (size_t i = 0; i < count; i++)
        has_solid |= slot_is_half_covered(&slots[i], profile[i].seconds);
    maker->shown.count = 0;
    for (size_t i = 0, previous = GAP; i < count; i++) {
        if (profile[i].seconds <= 0 ||
            (has_solid && !slot_is_half_covered(&slots[i], profile[i].seconds)))
            continue;
        bool follows_gap =
            previous != GAP && slots[i].start - slots[previous].end >=
                                   (int64_t)stretch * maker->grid->settings->every / 2;
        if (follows_gap)
            show(maker, GAP);
        if (previous == GAP || follows_gap || i / stretch != previous / stretch)
            show(maker, i);
        else if (profile[i].value > profile[maker->shown.items[maker->shown.count - 1]].value)
            maker->shown.items[maker->shown.count - 1] = i;
        previous = i;
    }
}

static void add_times(struct chart_maker *maker, json_object *chart)
{
    json_object *times = json_add_array(maker->builder, chart, "times");
    for (size_t i = 0; i < maker->shown.count; i++) {
        size_t slot = maker->shown.items[i];
        add_time(maker, times, NULL,
                 slot == GAP ? maker->grid->slots.items[maker->shown.items[i - 1]].end
                             : maker->grid->slots.items[slot].start);
    }
}

static json_object *add_series(struct chart_maker *maker, json_object *list, const char *name,
                               int64_t platform)
{
    json_object *series = json_add_object(maker->builder, list, NULL);
    json_add(maker->builder, series, "name", value_text(name));
    json_add(maker->builder, series, "platform", name_value(platform_names, platform));
    return json_add_array(maker->builder, series, "values");
}

/* The users of one system stand together. Returns how many there are from `first` on. */
static size_t add_system_loads(struct chart_maker *maker, json_object *list,
                               const struct port_load *load, size_t first)
{
    struct port_user *const *users = load->port->users.items + first;
    struct description system = description_key(&users[0]->key, PARTS_OF_SYSTEM);
    size_t count = 1;
    while (first + count < load->port->users.count &&
           users[count]->key.platform == system.platform &&
           strcmp(users[count]->key.system, system.system) == 0)
        count++;
    json_object *values = add_series(maker, list, system.system, system.platform);
    for (size_t i = 0; i < maker->shown.count; i++) {
        size_t slot = maker->shown.items[i];
        double sum = NAN;
        for (size_t user = 0; slot != GAP && user < count; user++)
            if (coverage_seconds(&users[user]->covered, maker->grid->slots.items[slot].start,
                                 maker->grid->slots.items[slot].end) > 0)
                sum = (isnan(sum) ? 0 : sum) + port_load_of(load, users[user], slot);
        add_rounded(maker, values, NULL, sum);
    }
    return count;
}

/* A zHyperLink's machine-wide time includes partitions whose data was not supplied. */
static void add_unseen_load(struct chart_maker *maker, json_object *list,
                            const struct port_load *load)
{
    json_object *values = add_series(maker, list, "Other partitions", UNKNOWN);
    for (size_t i = 0; i < maker->shown.count; i++) {
        size_t slot = maker->shown.items[i];
        double rest = slot == GAP ? NAN : load->utilization[slot].value;
        for (size_t user = 0; slot != GAP && user < load->port->users.count; user++)
            rest -= port_load_of(load, load->port->users.items[user], slot);
        add_rounded(maker, values, NULL, rest < 0 ? 0 : rest);
    }
}

static void add_heat(struct chart_maker *maker, json_object *chart, const struct point *profile)
{
    const struct settings *settings = maker->grid->settings;
    struct point hours[HOURS_IN_WEEK] = {0};
    for (size_t i = 0; i < maker->grid->slots.count; i++) {
        int64_t local = zone_local(&settings->zone, maker->grid->slots.items[i].start);
        struct point *hour =
            &hours[(int64_t)weekday_of(local) * 24 + floor_remainder(local, DAY) / HOUR];
        hour->value += profile[i].value * profile[i].seconds;
        hour->seconds += profile[i].seconds;
    }
    json_object *heat = json_add_array(maker->builder, chart, "hours_of_week");
    for (size_t i = 0; settings->every <= HOUR && i < HOURS_IN_WEEK; i++)
        add_rounded(maker, heat, NULL, hours[i].value / hours[i].seconds);
}

/* A point is its time, the week's figure, the line, the range's two ends, and the week's role. */
static void add_trend_point(struct chart_maker *maker, json_object *trend,
                            const struct forecast *forecast, const struct week *week, bool has_line)
{
    json_object *point = json_add_array(maker->builder, trend, NULL);
    struct trend_range range = forecast_range(forecast, week->middle);
    bool is_ahead = week->middle >= forecast->now;
    add_time(maker, point, NULL, week->middle);
    add_rounded(maker, point, NULL, week->value_pct);
    add_rounded(maker, point, NULL, has_line ? forecast_at(forecast, week->middle) : NAN);
    add_rounded(maker, point, NULL, is_ahead ? range.low : NAN);
    add_rounded(maker, point, NULL, is_ahead ? range.high : NAN);
    json_add(maker->builder, point, NULL, value_text(is_ahead ? NULL : week_role(week)));
}

/* The line starts at the last step. It runs to the horizon, or past a date within a year of that.
 */
static void add_trend(struct chart_maker *maker, json_object *trend, const week_list *weeks,
                      const struct forecast *forecast)
{
    size_t first = 0;
    for (size_t i = 0; i < weeks->count; i++)
        if (weeks->items[i].begins_step || (i > 0 && !weeks->items[i - 1].is_settled))
            first = i;
    for (size_t i = 0; i < weeks->count; i++)
        add_trend_point(maker, trend, forecast, &weeks->items[i], i >= first);
    int64_t until = forecast->now + maker->grid->settings->horizon;
    if (forecast->reaches != UNKNOWN && forecast->reaches < until + YEAR)
        until = MAXIMUM(until, forecast->reaches + 2 * WEEK);
    for (int64_t at = forecast->now; forecast->kind != TREND_NONE && at <= until; at += WEEK)
        add_trend_point(maker, trend, forecast, &(struct week){.middle = at, .value_pct = NAN},
                        true);
}

static void add_outlook(struct chart_maker *maker, json_object *chart, const struct port_view *view,
                        const struct outlook *outlook)
{
    struct json_builder *builder = maker->builder;
    add_trend(maker, json_add_array(builder, chart, "trend"), &outlook->weeks, &outlook->forecast);
    json_object *failover = json_add_array(builder, chart, "failover_trend");
    if (view_has_failover(view))
        add_trend(maker, failover, &outlook->failover_weeks, &outlook->failover_forecast);
    else /* The table has none for zEDC, but the page must show what `plan` acts on. */
        add_rounded(maker, chart, "failover_peak", outlook->recent_failover.peak_pct);
    json_object *days =
        view->before || !view->port->measured ? json_add_array(builder, chart, "day_peaks") : NULL;
    for (size_t i = 0; days && i < outlook->days.count; i++) {
        json_object *day = json_add_array(builder, days, NULL);
        json_add(builder, day, NULL, value_integer(outlook->days.items[i].date / SECOND));
        add_rounded(maker, day, NULL, outlook->days.items[i].value);
    }
}

static void add_peaks(struct chart_maker *maker, json_object *chart, const struct port_load *load)
{
    json_object *peaks = json_add_array(maker->builder, chart, "peaks");
    day_list days = {0};
    day_peaks_find(&days, port_load_profile(load), maker->grid, INT64_MIN);
    day_peaks_keep_highest(&days, PEAKS_SHOWN);
    for (size_t i = 0; i < days.count; i++) {
        json_object *peak = json_add_object(maker->builder, peaks, NULL);
        struct top_user top = port_load_top_user(load, days.items[i].slot);
        add_time(maker, peak, "time", maker->grid->slots.items[days.items[i].slot].start);
        add_rounded(maker, peak, "value", days.items[i].value);
        json_add(maker->builder, peak, "user", value_text(top.name.text));
        add_rounded(maker, peak, "share_pct", top.share_pct);
    }
    free(days.items);
}

static void add_measured(struct chart_maker *maker, json_object *chart,
                         const struct port_summary *port)
{
    struct json_builder *builder = maker->builder;
    struct port_load load;
    port_load_make(&load, port->port, maker->grid);
    json_add(builder, chart, "unit", value_text(load.has_utilization ? "%" : "B/s"));
    choose_slots(maker, port_load_profile(&load));
    add_times(maker, chart);
    json_object *list = json_add_array(builder, chart, "series");
    for (size_t first = 0; first < port->port->users.count;)
        first += add_system_loads(maker, list, &load, first);
    if (port->port->type == FUNCTION_ZHYPERLINK && load.has_utilization)
        add_unseen_load(maker, list, &load);
    add_heat(maker, chart, port_load_profile(&load));
    add_peaks(maker, chart, &load);

    port_load_free(&load);
    json_object *owners = json_add_array(builder, chart, "top_owners");
    for (size_t i = 0; i < MINIMUM(port->owners.count, MOST_OWNERS); i++) {
        json_object *owner = json_add_object(builder, owners, NULL);
        json_add(builder, owner, "owner", value_text(port->owners.items[i].key.owner));
        json_add(builder, owner, "system", value_text(port->owners.items[i].key.system));
        add_rounded(maker, owner, "share_pct", port->owners.items[i].share_pct);
    }
}

static void add_port(struct chart_maker *maker, json_object *chart, const struct port_view *view)
{
    json_add(maker->builder, chart, "title", value_text(planned_port_title(view->port).text));
    if (view->port->measured)
        add_measured(maker, chart, view->port->measured);
    add_outlook(maker, chart, view, view->outlook);
    if (view->before)
        add_outlook(maker, json_add_object(maker->builder, chart, "before"), view, view->before);
}

/* Each platform is thinned by its own peaks, so it has its own times. */
static void add_platform(struct chart_maker *maker, json_object *chart,
                         const struct compared_group *group, enum platform platform)
{
    struct series sum = {0};
    struct point *profile = profile_create(maker->grid);
    compared_load(group, platform, &sum);
    profile_from_series(profile, maker->grid, &sum);
    choose_slots(maker, profile);
    add_times(maker, chart);
    json_object *values = json_add_array(maker->builder, chart, "values");
    for (size_t i = 0; i < maker->shown.count; i++)
        add_rounded(maker, values, NULL,
                    maker->shown.items[i] == GAP ? NAN : profile[maker->shown.items[i]].value);
    series_free(&sum);
    free(profile);
}

void charts_add(const struct report *report, struct json_builder *builder, json_object *charts)
{
    size_t port_count = report->capacity.views.count;
    size_t share = POINTS_IN_ALL / MAXIMUM(port_count, 1);
    struct chart_maker maker = {&report->capacity.ports.grid,
                                builder,
                                MINIMUM(MAXIMUM(share, FEWEST_POINTS), MOST_POINTS),
                                {0}};
    json_object *ports = json_add_array(builder, charts, "ports"),
                *types = json_add_array(builder, charts, "types");
    for (size_t i = 0; i < port_count; i++)
        add_port(&maker, json_add_object(builder, ports, NULL), &report->capacity.views.items[i]);
    maker.grid = &report->past.grid;
    for (size_t i = 0; i < grouping_count(&report->past.by_type.groups); i++) {
        const struct compared_group *group = grouping_at(&report->past.by_type.groups, i);
        json_object *chart = json_add_object(builder, types, NULL);
        json_add(builder, chart, "type", name_value(function_type_names, group->type));
        json_add(builder, chart, "title", name_value(function_type_titles, group->type));
        json_add(builder, chart, "unit", value_text(group->type == FUNCTION_ZEDC ? "/s" : "B/s"));
        for (enum platform platform = 0; platform < PLATFORM_COUNT; platform++)
            add_platform(&maker, json_add_object(builder, chart, platform_names[platform]), group,
                         platform);
    }
    free(maker.shown.items);
}
