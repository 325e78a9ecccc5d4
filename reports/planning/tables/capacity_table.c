/* The table of `capacity`. */
#include "reports/planning/tables/tables.h"

#include "mapping/model/model.h"
#include "reports/planning/tables/concern_words.h"

static const struct column columns[] = {
    COLUMN("label", TEXT, NONE, "The port's name in --adapters"),
    COLUMN("pnet_id", TEXT, NONE, "Physical network ID"),
    COLUMN("systems", TEXT, NONE, "The systems on the port, blank-separated"),
    COLUMN("functions", COUNT, NONE, "Functions on the port"),
    COLUMN("speed_gbps", REAL, GIGABITS_PER_SECOND, "Link speed"),
    COLUMN("speed_source", TEXT, NONE,
           "adapters, linux, device_name, type, traffic, option or what_if"),
    COLUMN("peak_mb_per_s", REAL, MEGABYTES_PER_SECOND, "Highest slot in the busier direction"),
    COLUMN("mean_pct", REAL, PERCENT, "Mean utilization of the slots, weighted by covered seconds"),
    COLUMN("p95_pct", REAL, PERCENT, "The 95th percentile of the slots"),
    COLUMN("peak_pct", REAL, PERCENT, "The highest slot"),
    COLUMN("peak_time", INSTANT, NONE, "Start of the earliest highest slot"),
    COLUMN("peak_hour_pct", REAL, PERCENT, "Mean of the slots in the busiest clock hour"),
    COLUMN("peak_hour", INSTANT, NONE, "Start of that hour"),
    COLUMN("recent_pct", REAL, PERCENT,
           "The load of the last 28 days, by default their 95th percentile, with today's users at "
           "today's speed"),
    COLUMN("headroom_pct", REAL, PERCENT, "The threshold less recent_pct"),
    COLUMN("zvm_share_pct", REAL, PERCENT, "z/VM's part of the bytes, or else of the work units"),
    COLUMN("coverage_pct", REAL, PERCENT,
           "The port's slots in which all the systems then on it supplied data"),
    COLUMN("failover_peak_pct", REAL, PERCENT,
           "The highest slot of the last 400 days if any one other card of the pool is lost"),
    COLUMN("stranded_systems", TEXT, NONE, "The systems of stranded_users"),
    COLUMN("history_days", REAL, DAYS, "From the first start to the last end"),
    COLUMN("trend_points_per_month", REAL, POINTS_PER_MONTH,
           "Growth of recent_pct in 30 days; 0 when the trend is level"),
    COLUMN(
        "threshold_date", DATE, NONE,
        "The first day on which the forecast reaches the threshold, if the history allows a date"),
    COLUMN("status", TEXT, NONE, "over, watch, ok, unknown or retired"),
    COLUMN("top_system", TEXT, NONE,
           "The system with the largest part of the load in the last 28 days"),
    COLUMN("top_system_pct", REAL, PERCENT, "That system's part of the load"),
    COLUMN("failover_pchid", IDENTIFIER, NONE,
           "A PCHID of the card whose loss gives failover_peak_pct"),
    COLUMN("reason", TEXT, NONE, "Why the status is not ok, and who is stranded"),
    COLUMN("stranded_users", TEXT, NONE,
           "Systems and guests whose only working card in the pool is this one"),
    COLUMN("current_peak_pct", REAL, PERCENT,
           "The highest slot of the last 400 days, with today's users at today's speed"),
    COLUMN("hours_over", REAL, HOURS, "Time at or above the threshold in the last 90 days"),
    COLUMN("change_points", REAL, POINTS, "recent_pct less the same figure 28 days earlier"),
    COLUMN("assumed_pct", REAL, PERCENT,
           "The part of the last 28 days' load that is copied from other weeks, since data is "
           "missing"),
    COLUMN("trend", TEXT, NONE, "rising, falling, or level when no growth stands out"),
    COLUMN("forecast_pct", REAL, PERCENT,
           "The best guess at recent_pct at --horizon, with its season"),
    COLUMN("forecast_low_pct", REAL, PERCENT,
           "The low end of a range meant to hold it four times in five"),
    COLUMN("forecast_high_pct", REAL, PERCENT, "The high end of that range"),
    COLUMN("threshold_date_earliest", DATE, NONE, "The day the high end reaches the threshold"),
    COLUMN("threshold_date_latest", DATE, NONE, "The day the low end does, if within five years"),
    COLUMN("failover_date", DATE, NONE,
           "The first day on which an expected failover peak passes 100%"),
    COLUMN("before_recent_pct", REAL, PERCENT, "With a what-if, recent_pct without it"),
    COLUMN("before_failover_peak_pct", REAL, PERCENT,
           "With a what-if, failover_peak_pct without it"),
    COLUMN("before_status", TEXT, NONE, "With a what-if, status without it"),
};

void capacity_table(struct table *table)
{
    static const struct highlight tones[] = {{"status", "over", TONE_BAD},
                                             {"status", "watch", TONE_DOUBTFUL},
                                             {"status", "ok", TONE_GOOD},
                                             {0}};
    table_init(
        table, "capacity",
        "?machine,!pchid,?port,!status,!recent_pct,>reason,!missing_systems,!before_recent_pct,"
        "type,failover_"
        "forecast_pct,failover_peak_pct,"
        "before_failover_peak_pct,current_peak_pct,label,before_status,forecast_pct,change_points,"
        "threshold_date,failover_date,top_system,peak_mb_per_s");
    table->order =
        "machine,pchid,port,type,label,before_status,status,before_recent_pct,recent_pct,"
        "change_points,current_peak_pct,before_failover_peak_pct,failover_peak_pct,failover_"
        "forecast_pct,forecast_pct,"
        "threshold_date,failover_date,top_system,peak_mb_per_s,missing_systems,reason";
    table->tones = tones;
    model_add_columns(table, "machine,pchid,port,type");
    TABLE_ADD_COLUMNS(table, columns);
    deciding_peak_add_columns(table);
    missing_systems_add_column(table);
    forecast_work_add_columns(table);
}

void deciding_peak_add_columns(struct table *table)
{
    static const struct column own[] = {
        COLUMN("failover_forecast_pct", REAL, PERCENT,
               "The highest peak expected from now to --horizon, if any one other card is lost"),
        COLUMN("deciding_peak_time", INSTANT, NONE, "The past slot from which that peak is scaled"),
        COLUMN("deciding_peak_user", TEXT, NONE, "The user with most of that slot's load"),
    };
    TABLE_ADD_COLUMNS(table, own);
}

void deciding_peak_set(struct table *table, const struct deciding_peak *peak)
{
    table_set(table, "failover_forecast_pct", value_real(peak->pct));
    table_set(table, "deciding_peak_time", time_value(peak->evidence.time));
    if (peak->evidence.user)
        table_set(table, "deciding_peak_user", value_text(peak->evidence.user->name.text));
}

void forecast_work_add_columns(struct table *table)
{
    static const struct column own[] = {
        COLUMN("pattern", TEXT, NONE,
               "Of the history: regular; irregular, so that no growth is claimed; or short, with "
               "under four weeks"),
        COLUMN("deciding_peak_kind", TEXT, NONE,
               "The shortest period that explains the deciding peak: weekly, fortnightly, monthly, "
               "quarterly or yearly"),
        COLUMN("backtest_expected_pct", REAL, PERCENT,
               "The highest peak with a card lost that the data up to 13 weeks ago led to expect "
               "for those weeks"),
        COLUMN("backtest_actual_pct", REAL, PERCENT, "The one that came"),
        COLUMN("severity", TEXT, NONE,
               "That of the worst concern: critical, warning, info or good"),
    };
    TABLE_ADD_COLUMNS(table, own);
}

void forecast_work_set(struct table *table, const struct port_verdict *verdict,
                       enum rating severity)
{
    const struct recurrence *why = verdict->failover_peak.evidence.why;
    const struct deciding_peak *peak = why ? &verdict->failover_peak : &verdict->peak;
    table_set(table, "pattern",
              value_text(peak->series ? pattern_names[peak->series->pattern] : NULL));
    table_set(table, "deciding_peak_kind", value_text(why ? period_names[why->period] : NULL));
    table_set(table, "backtest_expected_pct", value_real(verdict->outlook.backtest.expected_pct));
    table_set(table, "backtest_actual_pct", value_real(verdict->outlook.backtest.actual_pct));
    table_set(table, "severity", value_text(rating_names[severity]));
}

typedef ARRAY(const struct description *) key_list;

/* Frees `systems`. */
static void set_systems(struct table *table, const char *column, key_list systems)
{
    struct buffer names = {0};
    list_system_names(&names, systems.items, systems.count);
    table_take_text(table, column, &names);
    free(systems.items);
}

void missing_systems_add_column(struct table *table)
{
    static const struct column column = COLUMN("missing_systems", TEXT, NONE,
                                               "Systems whose data is missing at the end: their "
                                               "load is copied, or after 90 days left out");
    table_add_columns(table, &column, 1);
}

void missing_systems_set(struct table *table, const struct port_verdict *ports, size_t count)
{
    key_list systems = {0};
    for (const struct port_verdict *port = ports; port < ports + count; port++)
        for (size_t i = 0; i < port->missing.count; i++)
            APPEND(systems, port->missing.items[i]);
    set_systems(table, "missing_systems", systems);
}

static void set_identity(struct table *table, const struct port_view *view)
{
    const struct planned_port *port = view->port;
    model_set_description(table, &port->key);
    table_set(table, "type", name_value(function_type_names, port->type));
    table_set(table, "label", value_text(port_label(port)));
    table_set(
        table, "pnet_id",
        value_text(port->measured ? port->measured->port->pnet_id : view->pool->service.network));
    table_set(table, "speed_gbps", value_real(port->speed.gbps));
    table_set(table, "speed_source", value_text(speed_source_names[port->speed.source]));
}

static void set_measured(struct table *table, const struct port_summary *measured)
{
    const struct port *port = measured->port;
    const struct statistics *figures = &measured->utilization;
    struct time_span extent = coverage_extent(&port->covered);
    key_list systems = {0};
    for (size_t i = 0; i < port->users.count; i++)
        APPEND(systems, &port->users.items[i]->key);
    set_systems(table, "systems", systems);
    table_set(table, "functions", value_count(measured->function_count));
    table_set(table, "peak_mb_per_s", value_real(measured->throughput.peak / 1e6));
    table_set(table, "mean_pct", value_real(figures->mean));
    table_set(table, "p95_pct", value_real(figures->p95));
    table_set(table, "peak_pct", value_real(figures->peak));
    table_set(table, "peak_time",
              time_value((figures->slots > 0 ? figures : &measured->throughput)->peak_time));
    table_set(table, "peak_hour_pct", value_real(figures->peak_hour));
    table_set(table, "peak_hour", time_value(figures->peak_hour_time));
    table_set(table, "zvm_share_pct", value_real(measured->zvm_share_pct));
    table_set(table, "history_days", value_real((double)(extent.end - extent.start) / DAY));
}

static void set_load(struct table *table, const struct port_view *view,
                     const struct settings *settings)
{
    const struct outlook *outlook = view->outlook;
    struct buffer reason = {0};
    append_reason(&reason, view);
    table_take_text(table, "reason", &reason);
    table_set(table, "status", value_text(port_status_names[view->verdict->status]));
    table_set(table, "recent_pct", value_real(outlook->recent_pct));
    table_set(table, "headroom_pct", value_real(settings->threshold_pct - outlook->recent_pct));
    table_set(table, "change_points", value_real(outlook->change_points));
    table_set(table, "current_peak_pct", value_real(outlook->peaks.highest.pct));
    table_set(table, "hours_over", value_real(outlook->hours_over));
    table_set(table, "assumed_pct", value_real(outlook->shares.assumed_pct));
    table_set(table, "coverage_pct", value_real(view->completeness.coverage_pct));
    if (outlook->shares.top_system) {
        table_set(table, "top_system", value_text(outlook->shares.top_system->key->system));
        table_set(table, "top_system_pct", value_real(outlook->shares.top_system_pct));
    }
}

static void set_forecast(struct table *table, const struct forecast *forecast,
                         const struct settings *settings)
{
    int64_t horizon = forecast->now + settings->horizon;
    table_set(table, "trend", value_text(trend_names[forecast->kind]));
    table_set(table, "trend_points_per_month", value_real(forecast_points_per_month(forecast)));
    table_set(table, "forecast_pct", value_real(forecast_at(forecast, horizon)));
    table_set(table, "forecast_low_pct", value_real(forecast_range(forecast, horizon).low));
    table_set(table, "forecast_high_pct", value_real(forecast_range(forecast, horizon).high));
    table_set(table, "threshold_date", date_value(forecast->reaches));
    table_set(table, "threshold_date_earliest", date_value(forecast->earliest));
    table_set(table, "threshold_date_latest", date_value(forecast->latest));
}

static void set_stranded(struct table *table, const struct concern *concern)
{
    struct buffer users = {0};
    key_list systems = {0};
    for (size_t i = 0; concern && i < concern->users.count; i++) {
        buffer_join(&users, " ", concern->users.items[i]->name.text);
        APPEND(systems, concern->users.items[i]->system->key);
    }
    table_take_text(table, "stranded_users", &users);
    set_systems(table, "stranded_systems", systems);
}

static void set_failover(struct table *table, const struct port_view *view)
{
    struct daily_peak highest = view->outlook->failover.highest;
    const struct concern *no_spare = view_concern(view, CONCERNS(NO_SPARE));
    table_set(table, "failover_peak_pct", value_real(highest.pct));
    if (highest.lost != NO_PORT)
        table_set(table, "failover_pchid",
                  identifier_value(view->pool->ports.items[highest.lost].key.pchid, 4));
    if (no_spare)
        table_set(table, "failover_date", value_date(no_spare->date));
    deciding_peak_set(table, &view->verdict->failover_peak);
}

static void set_before(struct table *table, const struct port_view *view)
{
    const struct outlook *before = &view->before->outlook;
    table_set(table, "before_recent_pct", value_real(before->recent_pct));
    table_set(table, "before_status", value_text(port_status_names[view->before->status]));
    table_set(table, "before_failover_peak_pct", value_real(before->failover.highest.pct));
}

void capacity_fill(struct table *table, const struct capacity *capacity)
{
    const struct settings *settings = capacity->settings;
    for (size_t i = 0; i < capacity->views.count; i++) {
        const struct port_view *view = &capacity->views.items[i];
        set_identity(table, view);
        if (view->port->measured)
            set_measured(table, view->port->measured);
        set_load(table, view, settings);
        set_forecast(table, &view->outlook->forecast, settings);
        set_stranded(table, view_concern(view, CONCERNS(STRANDED)));
        set_failover(table, view);
        missing_systems_set(table, view->verdict, 1);
        forecast_work_set(table, view->verdict, view->verdict->severity);
        if (view->before)
            set_before(table, view);
        table_end_row(table);
    }
}
