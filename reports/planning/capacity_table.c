/* The table of `capacity`, and the notes on what it could not know. */
#include "reports/planning/capacity.h"

#include "core/number.h"
#include "mapping/model/model.h"

void capacity_table(struct table *table)
{
    static const struct column columns[] = {
        COLUMN("label", TEXT, NONE, "The port's name in --adapters"),
        COLUMN("pnet_id", TEXT, NONE, "Physical network ID"),
        COLUMN("systems", TEXT, NONE, "The systems on the port, blank-separated"),
        COLUMN("functions", COUNT, NONE, "Functions on the port"),
        COLUMN("speed_gbps", REAL, GIGABITS_PER_SECOND, "Link speed"),
        COLUMN("speed_source", TEXT, NONE, "adapters, device_name or type"),
        COLUMN("peak_mb_per_s", REAL, MEGABYTES_PER_SECOND, "Highest slot in the busier direction"),
        COLUMN("mean_pct", REAL, PERCENT,
               "Mean utilization of the slots, weighted by covered seconds"),
        COLUMN("p95_pct", REAL, PERCENT, "The slot at rank ceil(0.95 n)"),
        COLUMN("peak_pct", REAL, PERCENT, "The highest slot"),
        COLUMN("peak_time", INSTANT, NONE, "Start of the earliest highest slot"),
        COLUMN("peak_hour_pct", REAL, PERCENT, "Mean of the slots in the busiest clock hour"),
        COLUMN("peak_hour", INSTANT, NONE, "Start of that hour"),
        COLUMN("recent_pct", REAL, PERCENT, "The basis over the port's last 28 days"),
        COLUMN("headroom_pct", REAL, PERCENT, "The threshold less recent_pct"),
        COLUMN("zvm_share_pct", REAL, PERCENT,
               "z/VM's part of the bytes, or else of the work units"),
        COLUMN("coverage_pct", REAL, PERCENT,
               "The port's slots in which all its systems supplied data"),
        COLUMN("failover_peak_pct", REAL, PERCENT,
               "The highest slot if any one other card on the network is lost"),
        COLUMN("stranded_systems", TEXT, NONE,
               "Systems whose only card on the network is this one"),
        COLUMN("history_days", REAL, DAYS, "From the first start to the last end"),
        COLUMN("trend_points_per_month", REAL, POINTS_PER_MONTH, "Growth of the basis in 30 days"),
        COLUMN("threshold_date", DATE, NONE,
               "The day the trend reaches the threshold, if within five years"),
        COLUMN("status", TEXT, NONE, "over, watch, ok or unknown"),
        COLUMN("top_system", TEXT, NONE,
               "The system with the largest part of the load in the last 28 days"),
        COLUMN("top_system_pct", REAL, PERCENT, "That part"),
        COLUMN("failover_pchid", IDENTIFIER, NONE,
               "A PCHID of the card whose loss gives failover_peak_pct"),
    };
    table_init(table, "capacity",
               "pchid,port,type,recent_pct,status,machine,peak_pct,threshold_date,failover_peak_"
               "pct,label,peak_mb_per_s,"
               "top_system,headroom_pct,trend_points_per_month,stranded_systems");
    model_add_columns(table, "machine,pchid,port,type");
    TABLE_ADD_COLUMNS(table, columns);
}

static void set_systems(struct table *table, const char *column, const struct description **keys,
                        size_t count)
{
    struct buffer names = {0};
    list_system_names(&names, keys, count);
    table_set(table, column, value_text(buffer_text(&names)));
    buffer_free(&names);
}

static void set_identity(struct table *table, const struct port *port)
{
    static const char *const speed_sources[] = {NULL, "adapters", "device_name", "type"};
    ARRAY(const struct description *) systems = {0};
    for (size_t i = 0; i < port->systems.count; i++)
        table->failed |= !ARRAY_PUSH(systems, &port->systems.items[i]->key);
    set_systems(table, "systems", systems.items, systems.count);
    free(systems.items);
    model_set_description(table, &port->key);
    table_set(table, "type", name_value(function_type_names, port->type));
    table_set(table, "label", value_text(port->site.label));
    table_set(table, "pnet_id", value_text(port->pnet_id));
    table_set(table, "functions", value_count(port->function_count));
    table_set(table, "speed_gbps", value_real(port->speed_gbps));
    table_set(table, "speed_source", value_text(speed_sources[port->speed_source]));
}

static void set_load(struct table *table, const struct port *port, const struct settings *settings)
{
    table_set(table, "peak_mb_per_s", value_real(port->throughput_figures.peak / 1e6));
    table_set(table, "mean_pct", value_real(port->figures.mean));
    table_set(table, "p95_pct", value_real(port->figures.p95));
    table_set(table, "peak_pct", value_real(port->figures.peak));
    table_set(
        table, "peak_time",
        time_value(
            (port_has_utilization(port) ? port->figures : port->throughput_figures).peak_time));
    table_set(table, "peak_hour_pct", value_real(port->figures.peak_hour));
    table_set(table, "peak_hour", time_value(port->figures.peak_hour_time));
    table_set(table, "recent_pct", value_real(port->recent_pct));
    table_set(table, "headroom_pct", value_real(settings->threshold_pct - port->recent_pct));
    table_set(table, "zvm_share_pct", value_real(port->zvm_share_pct));
    table_set(table, "coverage_pct", value_real(port->coverage_pct));
    if (port->driver) {
        table_set(table, "top_system", value_text(port->driver->key.system));
        table_set(table, "top_system_pct", value_real(port->driver->share_pct));
    }
}

static void set_outlook(struct table *table, const struct port *port,
                        const struct settings *settings)
{
    struct time_span extent = coverage_extent(&port->covered);
    table_set(table, "failover_peak_pct", value_real(port->failover_peak_pct));
    if (port->failover_cause)
        table_set(table, "failover_pchid", identifier_value(port->failover_cause->key.pchid, 4));
    set_systems(table, "stranded_systems", port->stranded.items, port->stranded.count);
    table_set(table, "history_days", value_real((double)(extent.end - extent.start) / DAY));
    table_set(table, "trend_points_per_month", value_real(port->forecast.points_per_month));
    if (port->forecast.reaches != UNKNOWN)
        table_set(table, "threshold_date",
                  value_date(forecast_date(&port->forecast, &settings->zone)));
    table_set(table, "status", value_text(port_status_names[port->status]));
}

bool capacity_fill(struct table *table, const struct capacity *capacity)
{
    for (size_t i = 0; i < grouping_count(&capacity->ports); i++) {
        const struct port *port = grouping_at(&capacity->ports, i);
        set_identity(table, port);
        set_load(table, port, capacity->grid->settings);
        set_outlook(table, port, capacity->grid->settings);
        table_end_row(table);
    }
    return !table->failed;
}

static bool lacks_network(const struct port *port)
{
    return port_is_ethernet(port) && !port->pnet_id;
}

static bool lacks_forecast(const struct port *port)
{
    return port_has_utilization(port) && !port->forecast.is_known;
}

static bool lacks_some_bytes(const struct port *port)
{
    for (size_t i = 0; port_is_ethernet(port) && i < port->systems.count; i++)
        if (series_is_empty(&port->systems.items[i]->series[LOAD_BYTES_OUT]))
            return true;
    return false;
}

static bool lacks_link_time(const struct port *port)
{
    for (size_t i = 0; i < port->members.count; i++)
        if (!series_is_empty(&port->members.items[i]->link_busy_seconds))
            return false;
    return port->type == FUNCTION_ZHYPERLINK;
}

static const struct {
    bool (*applies)(const struct port *port);
    const char *before, *after;
} port_notes[] = {
    {port_lacks_speed, "the link speed of ",
     " is unknown, so utilization is null; give speed_gbps with --adapters"},
    {lacks_network, "there is no physical network ID for ",
     ", so failover is null; define one in the I/O configuration"},
    {lacks_some_bytes, "a system on ", " does not measure bytes, so its load is left out"},
    {lacks_link_time, "only the supplied systems' load is seen on ",
     "; Global Performance Reporting adds the whole machine's"},
    {lacks_forecast, "there is no forecast for ",
     "; it needs four weeks of data, or a yearly rate given with --growth"},
};

static void note_absences(const struct capacity *capacity)
{
    enum { MOST_LISTED = 10 };
    const struct diagnostics *diagnostics = &capacity->grid->settings->diagnostics;
    size_t count = 0;
    for (size_t i = 0; i < grouping_count(&capacity->ports); i++) {
        const struct port *port = grouping_at(&capacity->ports, i);
        if (port->coverage_pct < ENOUGH_COVERAGE_PCT && ++count <= MOST_LISTED)
            diagnose_note(diagnostics,
                          "only %s%% of the slots of %s have data from all its systems, and %s is "
                          "missing most, which lowers the load "
                          "and bends the trend; add its data, or narrow --from and --to",
                          real_text(floor(port->coverage_pct), 0).text,
                          port_title(&port->key, port->type).text, port->most_absent->key.system);
    }
    if (count > MOST_LISTED)
        diagnose_note(diagnostics, "%zu more ports lack data from some system; see coverage_pct",
                      count - MOST_LISTED);
}

void capacity_give_notes(const struct capacity *capacity)
{
    const struct settings *settings = capacity->grid->settings;
    if (grouping_count(&capacity->ports) == 0)
        return;
    note_unknown_machines(&capacity->members, &settings->diagnostics);
    for (size_t note = 0; note < LENGTH_OF(port_notes); note++) {
        struct name_list ports = {0};
        for (size_t i = 0; i < grouping_count(&capacity->ports); i++) {
            const struct port *port = grouping_at(&capacity->ports, i);
            if (port_notes[note].applies(port))
                name_list_add(&ports, port_title(&port->key, port->type).text);
        }
        if (ports.count > 0)
            diagnose_note(&settings->diagnostics, "%s%s%s", port_notes[note].before,
                          name_list_text(&ports), port_notes[note].after);
        buffer_free(&ports.names);
    }
    note_absences(capacity);
    if (HOUR % settings->every != 0)
        diagnose_note(&settings->diagnostics,
                      "the busiest hour is null, since it needs an --every that divides an hour");
    if (settings->site)
        site_note_unused_adapters(settings->site, &settings->diagnostics);
    diagnose_note(&settings->diagnostics, CAPACITY_BLIND_SPOTS);
}
