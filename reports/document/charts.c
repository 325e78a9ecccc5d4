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

/* Four digits are more than a chart can show. pow would differ in its last bit between systems. */
static void add_rounded(struct charter *charter, json_object *parent, const char *key, double value)
{
    double step = 1, parts = 1;
    while (fabs(value) >= 1e4 * step && step < 1e30)
        step *= 10;
    while (fabs(value) * parts < 1e3 && parts < 1e9)
        parts *= 10;
    json_add(charter->builder, parent, key, value_real(round(value * parts / step) * step / parts));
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

/* The users of one system stand together. Returns how many there are from `first` on. */
static size_t add_system_loads(struct charter *charter, json_object *list,
                               const struct port_load *load, size_t first)
{
    struct port_user *const *users = load->port->users.items + first;
    struct description system = description_key(&users[0]->key, PARTS_OF_SYSTEM);
    size_t count = 1;
    while (first + count < load->port->users.count &&
           users[count]->key.platform == system.platform &&
           strcmp(users[count]->key.system, system.system) == 0)
        count++;
    json_object *values = add_series(charter, list, system.system, system.platform);
    for (size_t i = 0; i < charter->shown.count; i++) {
        size_t slot = charter->shown.items[i];
        double sum = NAN;
        for (size_t user = 0; slot != GAP && user < count; user++)
            if (coverage_seconds(&users[user]->covered, charter->grid->slots.items[slot].start,
                                 charter->grid->slots.items[slot].end) > 0)
                sum = (isnan(sum) ? 0 : sum) + port_load_of(load, users[user], slot);
        add_rounded(charter, values, NULL, sum);
    }
    return count;
}

/* A zHyperLink's machine-wide time includes partitions whose data was not supplied. */
static void add_unseen_load(struct charter *charter, json_object *list,
                            const struct port_load *load)
{
    json_object *values = add_series(charter, list, "Other partitions", UNKNOWN);
    for (size_t i = 0; i < charter->shown.count; i++) {
        size_t slot = charter->shown.items[i];
        double rest = slot == GAP ? NAN : load->utilization[slot].value;
        for (size_t user = 0; slot != GAP && user < load->port->users.count; user++)
            rest -= port_load_of(load, load->port->users.items[user], slot);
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

/* A point is its time, the week's figure, the line, the range's two ends, and the week's role. */
static void add_trend_point(struct charter *charter, json_object *trend,
                            const struct forecast *forecast, const struct week *week, bool has_line)
{
    json_object *point = json_add_array(charter->builder, trend, NULL);
    struct trend_range range = forecast_range(forecast, week->middle);
    bool is_ahead = week->middle >= forecast->now;
    add_time(charter, point, NULL, week->middle);
    add_rounded(charter, point, NULL, week->value_pct);
    add_rounded(charter, point, NULL, has_line ? forecast_at(forecast, week->middle) : NAN);
    add_rounded(charter, point, NULL, is_ahead ? range.low : NAN);
    add_rounded(charter, point, NULL, is_ahead ? range.high : NAN);
    json_add(charter->builder, point, NULL, value_text(is_ahead ? NULL : week_role(week)));
}

/* The line starts at the last step. It runs to the horizon, or past a date within a year of that.
 */
static void add_trend(struct charter *charter, json_object *trend, const week_list *weeks,
                      const struct forecast *forecast)
{
    size_t first = 0;
    for (size_t i = 0; i < weeks->count; i++)
        if (weeks->items[i].begins_step || (i > 0 && !weeks->items[i - 1].is_settled))
            first = i;
    for (size_t i = 0; i < weeks->count; i++)
        add_trend_point(charter, trend, forecast, &weeks->items[i], i >= first);
    int64_t until = forecast->now + charter->grid->settings->horizon;
    if (forecast->reaches != UNKNOWN && forecast->reaches < until + YEAR)
        until = MAXIMUM(until, forecast->reaches + 2 * WEEK);
    for (int64_t at = forecast->now; forecast->kind != TREND_NONE && at <= until; at += WEEK)
        add_trend_point(charter, trend, forecast, &(struct week){.middle = at, .value_pct = NAN},
                        true);
}

static void add_outlook(struct charter *charter, json_object *chart, const struct port_view *view,
                        const struct outlook *outlook)
{
    struct json_builder *builder = charter->builder;
    add_trend(charter, json_add_array(builder, chart, "trend"), &outlook->weeks,
              &outlook->forecast);
    json_object *failover = json_add_array(builder, chart, "failover_trend");
    if (view_has_failover(view))
        add_trend(charter, failover, &outlook->failover_weeks, &outlook->failover_forecast);
    else /* The table has none for zEDC, but the page must show what `plan` acts on. */
        add_rounded(charter, chart, "failover_peak", outlook->recent_failover.peak_pct);
    json_object *days =
        view->before || !view->port->measured ? json_add_array(builder, chart, "day_peaks") : NULL;
    for (size_t i = 0; days && i < outlook->days.count; i++) {
        json_object *day = json_add_array(builder, days, NULL);
        json_add(builder, day, NULL, value_integer(outlook->days.items[i].date / SECOND));
        add_rounded(charter, day, NULL, outlook->days.items[i].value);
    }
}

static void add_peaks(struct charter *charter, json_object *chart, const struct port_load *load)
{
    json_object *peaks = json_add_array(charter->builder, chart, "peaks");
    day_list days = {0};
    charter->builder->failed |=
        !day_peaks_find(&days, port_load_profile(load), charter->grid, INT64_MIN);
    day_peaks_keep_highest(&days, PEAKS_SHOWN);
    for (size_t i = 0; i < days.count; i++) {
        json_object *peak = json_add_object(charter->builder, peaks, NULL);
        struct top_user top = port_load_top_user(load, days.items[i].slot);
        add_time(charter, peak, "time", charter->grid->slots.items[days.items[i].slot].start);
        add_rounded(charter, peak, "value", days.items[i].value);
        json_add(charter->builder, peak, "user", value_text(top.name.text));
        add_rounded(charter, peak, "share_pct", top.share_pct);
    }
    free(days.items);
}

static void add_measured(struct charter *charter, json_object *chart,
                         const struct port_summary *port)
{
    struct json_builder *builder = charter->builder;
    struct port_load load;
    if (port_load_make(&load, port->port, charter->grid)) {
        json_add(builder, chart, "unit", value_text(load.has_utilization ? "%" : "B/s"));
        choose_slots(charter, port_load_profile(&load));
        add_times(charter, chart);
        json_object *list = json_add_array(builder, chart, "series");
        for (size_t first = 0; first < port->port->users.count;)
            first += add_system_loads(charter, list, &load, first);
        if (port->port->type == FUNCTION_ZHYPERLINK && load.has_utilization)
            add_unseen_load(charter, list, &load);
        add_heat(charter, chart, port_load_profile(&load));
        add_peaks(charter, chart, &load);
    } else {
        builder->failed = true;
    }
    port_load_free(&load);
    json_object *owners = json_add_array(builder, chart, "top_owners");
    for (size_t i = 0; i < MINIMUM(port->owners.count, MOST_OWNERS); i++) {
        json_object *owner = json_add_object(builder, owners, NULL);
        json_add(builder, owner, "owner", value_text(port->owners.items[i].key.owner));
        json_add(builder, owner, "system", value_text(port->owners.items[i].key.system));
        add_rounded(charter, owner, "share_pct", port->owners.items[i].share_pct);
    }
}

static void add_port(struct charter *charter, json_object *chart, const struct port_view *view)
{
    json_add(charter->builder, chart, "title", value_text(planned_port_title(view->port).text));
    if (view->port->measured)
        add_measured(charter, chart, view->port->measured);
    add_outlook(charter, chart, view, view->outlook);
    if (view->before)
        add_outlook(charter, json_add_object(charter->builder, chart, "before"), view,
                    view->before);
}

/* Each platform is thinned by its own peaks, so it has its own times. */
static void add_platform(struct charter *charter, json_object *chart,
                         const struct compared_group *group, enum platform platform)
{
    struct series sum = {0};
    struct point *profile = profile_create(charter->grid);
    bool is_summed = compared_load(group, platform, &sum);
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
    size_t port_count = report->capacity.views.count;
    size_t share = POINTS_IN_ALL / MAXIMUM(port_count, 1);
    struct charter charter = {&report->capacity.ports.grid,
                              builder,
                              MINIMUM(MAXIMUM(share, FEWEST_POINTS), MOST_POINTS),
                              {0}};
    json_object *ports = json_add_array(builder, charts, "ports"),
                *types = json_add_array(builder, charts, "types");
    for (size_t i = 0; i < port_count; i++)
        add_port(&charter, json_add_object(builder, ports, NULL), &report->capacity.views.items[i]);
    charter.grid = &report->past.grid;
    for (size_t i = 0; i < grouping_count(&report->past.by_type.groups); i++) {
        const struct compared_group *group = grouping_at(&report->past.by_type.groups, i);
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
