/* What a planner should know, in plain sentences, worst first. */
#include "reports/document/report.h"

#include "core/text.h"
#include "mapping/model/model.h"
#include "reports/document/sentences.h"

/* Within one gravity, findings come in this order. */
enum finding_kind {
    FINDING_FULL,
    FINDING_FORECAST,
    FINDING_FAILOVER,
    FINDING_SINGLE_CARD,
    FINDING_PEAK,
    FINDING_ERROR,
    FINDING_WEAR,
    FINDING_DATA,
    FINDING_IDLE
};

static const char *const kind_names[] = {"over_threshold", "forecast", "failover",
                                         "single_card",    "peak",     "error",
                                         "wear",           "data",     "idle"};

struct finding {
    enum gravity gravity;
    enum finding_kind kind;
    double urgency; /* among those of its kind; highest first */
    const struct description *subject;
    size_t arrival;
    struct buffer text;
};

struct finder {
    const struct settings *settings;
    ARRAY(struct finding) findings;
    struct buffer text; /* of the finding being written */
    bool failed;
};

static void keep(struct finder *finder, enum gravity gravity, enum finding_kind kind,
                 double urgency, const struct description *subject)
{
    finish_sentence(&finder->text);
    struct finding finding = {gravity,     kind, urgency, subject, finder->findings.count,
                              finder->text};
    if (finder->text.failed || !ARRAY_PUSH(finder->findings, finding)) {
        finder->failed = true;
        buffer_free(&finder->text);
    }
    finder->text = (struct buffer){0};
}

static void find_load(struct finder *finder, const struct port *port)
{
    const struct settings *settings = finder->settings;
    struct buffer *text = &finder->text;
    struct number_text threshold = real_text(settings->threshold_pct, 1);
    int64_t reaches = port->forecast.reaches;
    if (port->status != PORT_OVER && reaches == UNKNOWN &&
        !(port->figures.peak >= settings->threshold_pct))
        return;
    append_port(text, port);
    if (port->status == PORT_OVER) {
        buffer_format(text, " runs at %s%%, at or over the %s%% threshold",
                      percent_text(port->recent_pct, settings).text, threshold.text);
        append_driver(text, port);
        keep(finder, GRAVITY_CRITICAL, FINDING_FULL, port->recent_pct, &port->key);
    } else if (reaches != UNKNOWN) {
        if (port_is_full(port))
            buffer_format(text, " has reached %s%% by its trend", threshold.text);
        else
            buffer_format(text, " reaches %s%% around %s", threshold.text,
                          date_title(forecast_date(&port->forecast, &settings->zone)).text);
        append_driver(text, port);
        keep(finder, port_fills_soon(port) ? GRAVITY_WARNING : GRAVITY_INFO, FINDING_FORECAST,
             -(double)reaches, &port->key);
    } else {
        buffer_format(text, " peaked at %s%% on %s, though it usually stays below %s%%",
                      percent_text(port->figures.peak, settings).text,
                      date_title(zone_local(&settings->zone, port->figures.peak_time)).text,
                      threshold.text);
        keep(finder, GRAVITY_WARNING, FINDING_PEAK, port->figures.peak, &port->key);
    }
}

static void find_failover(struct finder *finder, const struct port *port)
{
    struct buffer *text = &finder->text;
    if (port->failover_peak_pct >= finder->settings->threshold_pct &&
        port->failover_peak_pct > port->figures.peak * (1 + 1e-9)) {
        buffer_format(text, "if card 0x%04X is lost, ", (unsigned)port->failover_cause->key.pchid);
        append_port(text, port);
        buffer_format(text, " would peak at %s%%%s",
                      percent_text(port->failover_peak_pct, finder->settings).text,
                      port->failover_peak_pct > 100 ? ", more than it can carry" : "");
        keep(finder, port->failover_peak_pct > 100 ? GRAVITY_CRITICAL : GRAVITY_WARNING,
             FINDING_FAILOVER, port->failover_peak_pct, &port->key);
    }
    if (port->stranded.count == 0)
        return;
    append_port(text, port);
    buffer_format(text, " is the only card on network %s for ", port->pnet_id);
    for (size_t i = 0; i < port->stranded.count; i++)
        buffer_format(text, "%s%s",
                      i == 0                         ? ""
                      : i + 1 < port->stranded.count ? ", "
                                                     : " and ",
                      port->stranded.items[i]->system);
    keep(finder, GRAVITY_WARNING, FINDING_SINGLE_CARD, (double)port->stranded.count, &port->key);
}

static void find_missing_data(struct finder *finder, const struct port *port)
{
    if (port_lacks_speed(port)) {
        append_port(&finder->text, port);
        buffer_append_text(
            &finder->text,
            " has no known link speed, so its utilization is unknown; give it with --adapters");
        keep(finder, GRAVITY_INFO, FINDING_DATA, 100, &port->key);
    } else if (port->coverage_pct < ENOUGH_COVERAGE_PCT) {
        append_port(&finder->text, port);
        buffer_format(&finder->text,
                      " has data from all its systems for only %s%% of the time, with %s missing "
                      "most, so its load may be higher than shown",
                      real_text(floor(port->coverage_pct), 0).text, port->most_absent->key.system);
        keep(finder, GRAVITY_INFO, FINDING_DATA, -port->coverage_pct, &port->key);
    }
}

static void append_function(struct buffer *text, const struct description *function)
{
    buffer_format(text, "%s function 0x%08X of %s", function_type_titles[function->type],
                  (unsigned)function->pfid, function->system);
    if (function->owner[0])
        buffer_format(text, " (%s)", function->owner);
}

static void find_wear(struct finder *finder, const struct function_health *drive)
{
    enum { WORN_PCT = 80, LOW_SPARE_PCT = 20 };
    bool is_critical = drive->critical_warning > 0 || drive->life_used_pct >= 100;
    if (!is_critical && !(drive->life_used_pct >= WORN_PCT) &&
        !(drive->spare_pct <= LOW_SPARE_PCT) && !(drive->media_errors > 0))
        return;
    append_function(&finder->text, drive->latest);
    if (!isnan(drive->life_used_pct + drive->spare_pct))
        buffer_format(&finder->text, " has used %s%% of its life, with %s%% spare left",
                      real_text(drive->life_used_pct, 0).text, real_text(drive->spare_pct, 0).text);
    else
        buffer_append_text(&finder->text, " is wearing out");
    if (drive->media_errors > 0 && drive->media_errors < 0x1p127)
        buffer_format(&finder->text, " and %s media error%s",
                      real_text(drive->media_errors, 0).text, drive->media_errors > 1 ? "s" : "");
    if (drive->critical_warning > 0)
        buffer_append_text(&finder->text, "; the drive reports a critical warning");
    keep(finder, is_critical ? GRAVITY_CRITICAL : GRAVITY_WARNING, FINDING_WEAR,
         fmax(drive->life_used_pct, 0), drive->latest);
}

static void find_health(struct finder *finder, const struct function_health *function)
{
    if (function->rows_in_error > 0) {
        bool still = function_is_in_error(function);
        append_function(&finder->text, function->latest);
        buffer_format(&finder->text, " was in error in %llu interval%s, last at %s%s",
                      (unsigned long long)function->rows_in_error, plural(function->rows_in_error),
                      zone_text(&finder->settings->zone, function->last_error).text,
                      still ? ", and had not recovered when its data ends" : "");
        keep(finder, still ? GRAVITY_CRITICAL : GRAVITY_WARNING, FINDING_ERROR,
             (double)function->rows_in_error, function->latest);
    } else if (function_is_idle(function)) {
        append_function(&finder->text, function->latest);
        buffer_append_text(&finder->text, " was idle throughout");
        keep(finder, GRAVITY_INFO, FINDING_IDLE, 0, function->latest);
    }
    find_wear(finder, function);
}

void findings_table(struct table *table)
{
    static const struct column columns[] = {
        COLUMN("severity", TEXT, NONE, "critical, warning or info"),
        COLUMN("kind", TEXT, NONE,
               "over_threshold, forecast, failover, single_card, peak, error, wear, data or idle"),
        COLUMN("finding", TEXT, NONE, "The finding, as a sentence"),
    };
    table_init(table, "findings", "severity,finding");
    TABLE_ADD_COLUMNS(table, columns);
    model_add_columns(table, "machine,pchid,port,system,pfid");
}

static int compare_findings(const void *left, const void *right)
{
    const struct finding *first = left, *second = right;
    if (first->gravity != second->gravity)
        return ORDER_OF(first->gravity, second->gravity);
    if (first->kind != second->kind)
        return ORDER_OF(first->kind, second->kind);
    int order = ORDER_OF(second->urgency, first->urgency);
    return order ? order : ORDER_OF(first->arrival, second->arrival);
}

bool findings_fill(struct table *table, const struct report *report)
{
    struct finder finder = {.settings = report->settings};
    for (size_t i = 0; i < grouping_count(&report->capacity.ports); i++) {
        const struct port *port = grouping_at(&report->capacity.ports, i);
        find_load(&finder, port);
        find_failover(&finder, port);
        find_missing_data(&finder, port);
    }
    for (size_t i = 0; i < grouping_count(&report->health.functions); i++)
        find_health(&finder, grouping_at(&report->health.functions, i));
    ARRAY_SORT(finder.findings, compare_findings);
    for (size_t i = 0; i < finder.findings.count; i++) {
        struct finding *finding = &finder.findings.items[i];
        model_set_description(table, finding->subject);
        table_set(table, "severity", value_text(gravity_names[finding->gravity]));
        table_set(table, "kind", value_text(kind_names[finding->kind]));
        table_set(table, "finding", value_text(buffer_text(&finding->text)));
        table_end_row(table);
        buffer_free(&finding->text);
    }
    free(finder.findings.items);
    return !finder.failed && !table->failed;
}
