/* The series that the page draws of what was measured. */
#include "reports/document/report.h"

#include "reports/document/port_outlook.h"
#include "reports/measured/port_load.h"
#include "reports/statistics/peaks.h"

enum {
    POINTS_IN_ALL = 60000,
    FEWEST_POINTS = 750,
    MOST_POINTS = 4500,
    MOST_OWNERS = 6,
    HOURS_IN_WEEK = 7 * 24
};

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
    enum load_kind kind = load->port->is_by_time ? LOAD_BUSY_SECONDS : LOAD_BYTES_OUT;
    json_object *values = add_series(maker, list, system.system, system.platform);
    for (size_t i = 0; i < maker->shown.count; i++) {
        size_t slot = maker->shown.items[i];
        double sum = NAN;
        for (size_t user = 0; slot != CHART_GAP && user < count; user++)
            if (coverage_seconds(&users[user]->series[kind].covered,
                                 maker->grid->slots.items[slot].start,
                                 maker->grid->slots.items[slot].end) > 0)
                sum = (isnan(sum) ? 0 : sum) + port_load_of(load, users[user], slot);
        chart_add_number(maker, values, NULL, sum);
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
        double rest = slot == CHART_GAP ? NAN : load->utilization[slot].value;
        for (size_t user = 0; slot != CHART_GAP && user < load->port->users.count; user++)
            rest -= port_load_of(load, load->port->users.items[user], slot);
        chart_add_number(maker, values, NULL, rest < 0 ? 0 : rest);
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
        chart_add_number(maker, heat, NULL, hours[i].value / hours[i].seconds);
}

static void add_peaks(struct chart_maker *maker, json_object *chart, const struct port_load *load)
{
    json_object *peaks = json_add_array(maker->builder, chart, "peaks");
    day_list days = {0};
    day_peaks_find(&days, port_load_profile(load), maker->grid);
    day_peaks_keep_highest(&days, PEAKS_SHOWN);
    for (size_t i = 0; i < days.count; i++) {
        json_object *peak = json_add_object(maker->builder, peaks, NULL);
        struct top_user top = port_load_top_user(load, days.items[i].slot);
        chart_add_time(maker, peak, "time", maker->grid->slots.items[days.items[i].slot].start);
        chart_add_number(maker, peak, "value", days.items[i].value);
        json_add(maker->builder, peak, "user", value_text(top.name.text));
        chart_add_number(maker, peak, "share_pct", top.share_pct);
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
    chart_choose_slots(maker, chart, port_load_profile(&load));
    chart_add_times(maker, json_add_array(builder, chart, "times"));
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
        chart_add_number(maker, owner, "share_pct", port->owners.items[i].share_pct);
    }
}

static void add_port(struct chart_maker *maker, json_object *chart, const struct port_view *view)
{
    json_add(maker->builder, chart, "title", value_text(planned_port_title(view->port).text));
    if (view->port->measured)
        add_measured(maker, chart, view->port->measured);
    port_outlook_add(maker, chart, view);
}

void charts_add(const struct report *report, struct json_builder *builder, json_object *charts)
{
    size_t port_count = report->capacity.views.count;
    size_t share = POINTS_IN_ALL / MAXIMUM(port_count, 1);
    struct chart_maker maker = {&report->capacity.ports.grid,
                                builder,
                                MINIMUM(MAXIMUM(share, FEWEST_POINTS), MOST_POINTS),
                                {0}};
    json_object *ports = json_add_array(builder, charts, "ports");
    for (size_t i = 0; i < port_count; i++)
        add_port(&maker, json_add_object(builder, ports, NULL), &report->capacity.views.items[i]);
    port_order_add(builder, charts, &report->capacity);
    platform_charts_add(&report->past.platforms, builder, charts);
    free(maker.shown.items);
}
