/* The four questions that a capacity meeting asks, each with a headline and a sentence. */
#include "reports/document/report.h"

#include "core/text.h"
#include "reports/document/sentences.h"

struct answer {
    enum gravity gravity;
    struct buffer headline, detail;
};

/* Full ports first, then those with a date, then the fullest. */
static bool fills_sooner(const struct port *port, const struct port *other)
{
    if ((port->status == PORT_OVER) != (other->status == PORT_OVER))
        return port->status == PORT_OVER;
    if (port->status != PORT_OVER && port->forecast.reaches != other->forecast.reaches)
        return (uint64_t)port->forecast.reaches < (uint64_t)other->forecast.reaches;
    return port->recent_pct > other->recent_pct;
}

static const struct port *first_to_fill(const struct capacity *capacity)
{
    const struct port *first = NULL;
    for (size_t i = 0; i < grouping_count(&capacity->ports); i++) {
        const struct port *port = grouping_at(&capacity->ports, i);
        if (!isnan(port->recent_pct) && (!first || fills_sooner(port, first)))
            first = port;
    }
    return first;
}

static void say(struct answer *answer, enum gravity gravity, const char *headline,
                const char *detail)
{
    answer->gravity = gravity;
    buffer_append_text(&answer->headline, headline);
    buffer_append_text(&answer->detail, detail);
}

static void answer_when(struct answer *answer, const struct report *report)
{
    const struct settings *settings = report->settings;
    const struct port *port = first_to_fill(&report->capacity);
    if (!port) {
        say(answer, GRAVITY_INFO, "Unknown",
            "no port has a known utilization; the notes at the end say what is missing");
        return;
    }
    const struct forecast *forecast = &port->forecast;
    if (port_is_full(port))
        say(answer, port->status == PORT_OVER ? GRAVITY_CRITICAL : GRAVITY_WARNING, "Full now", "");
    else if (forecast->reaches != UNKNOWN)
        say(answer, port_fills_soon(port) ? GRAVITY_WARNING : GRAVITY_GOOD,
            date_title(forecast_date(forecast, &settings->zone)).text, "");
    else
        say(answer, forecast->is_known ? GRAVITY_GOOD : GRAVITY_INFO,
            forecast->is_known ? "None within five years" : "No forecast yet", "the fullest, ");
    append_port(&answer->detail, port);
    buffer_format(&answer->detail, "%s runs at %s%% against a threshold of %s%%",
                  port_is_full(port) || forecast->reaches != UNKNOWN ? "" : ",",
                  percent_text(port->recent_pct, settings).text,
                  real_text(settings->threshold_pct, 1).text);
    if (forecast->points_per_month >= 0.05 && forecast->points_per_month < 0x1p100)
        buffer_format(&answer->detail, " and grows by %s points a month",
                      real_text(forecast->points_per_month, 1).text);
    if (!forecast->is_known)
        buffer_append_text(&answer->detail, "; a forecast needs four weeks of data");
}

static void answer_who(struct answer *answer, const struct report *report)
{
    const struct port *port = first_to_fill(&report->capacity);
    if (!port || !port->driver) {
        say(answer, GRAVITY_INFO, "Unknown", "no load was measured");
        return;
    }
    const struct description *system = &port->driver->key;
    answer->gravity = GRAVITY_INFO;
    buffer_append_text(&answer->headline, system->system);
    buffer_format(&answer->detail, "the %s system %s has %s%% of that port's recent load",
                  platform_titles[system->platform], system->system,
                  real_text(port->driver->share_pct, 0).text);
    for (size_t i = 0; i < port->owners.count; i++) {
        const struct description *owner = &port->owners.items[i].key;
        if (strcmp(owner->system, system->system) == 0 && owner->owner[0]) {
            buffer_format(&answer->detail, "; its largest user is %s", owner->owner);
            return;
        }
    }
}

static void describe_failover(struct answer *answer, const struct port *worst,
                              const struct port *sole, size_t sole_count,
                              const struct settings *settings)
{
    if (worst) {
        buffer_format(&answer->detail, "without card 0x%04X, ",
                      (unsigned)worst->failover_cause->key.pchid);
        append_port(&answer->detail, worst);
        buffer_format(&answer->detail, " would peak at %s%%%s",
                      percent_text(worst->failover_peak_pct, settings).text, sole ? "; " : "");
    }
    if (sole)
        buffer_format(&answer->detail, "%s has only one card on %s",
                      sole->stranded.items[0]->system, sole->pnet_id);
    if (sole_count > 1)
        buffer_format(&answer->detail, ", with %zu more such case%s", sole_count - 1,
                      plural(sole_count - 1));
}

static void answer_failover(struct answer *answer, const struct report *report)
{
    const struct port *worst = NULL, *sole = NULL;
    size_t sole_count = 0, unknown_count = 0;
    for (size_t i = 0; i < grouping_count(&report->capacity.ports); i++) {
        const struct port *port = grouping_at(&report->capacity.ports, i);
        if (port->failover_cause && (!worst || port->failover_peak_pct > worst->failover_peak_pct))
            worst = port;
        sole = sole || port->stranded.count == 0 ? sole : port;
        sole_count += port->stranded.count;
        unknown_count +=
            port_is_ethernet(port) && !port->failover_cause && port->stranded.count == 0;
    }
    if (worst && worst->failover_peak_pct > 100)
        say(answer, GRAVITY_CRITICAL, "Not at peak", "");
    else if (sole)
        say(answer, GRAVITY_WARNING, "Not every system", "");
    else if (!worst)
        say(answer, GRAVITY_INFO, "Unknown",
            "this needs Ethernet ports with a physical network ID and a known speed");
    else if (unknown_count > 0)
        say(answer, GRAVITY_INFO, "Partly unknown",
            "some ports lack a network ID or a speed; of the rest, ");
    else if (worst->failover_peak_pct >= report->settings->threshold_pct)
        say(answer, GRAVITY_WARNING, "Yes, narrowly", "");
    else
        say(answer, GRAVITY_GOOD, "Yes", "");
    describe_failover(answer, worst, sole, sole_count, report->settings);
}

/* z/VM's part of a type's data in the common window; NaN unless both platforms measure it. */
static double zvm_share(const struct comparison *comparison, const struct compared_group *group)
{
    enum metric first = group->type == FUNCTION_ZEDC ? METRIC_WORK_UNITS : METRIC_BYTES_IN;
    enum metric last = group->type == FUNCTION_ZEDC ? METRIC_WORK_UNITS : METRIC_BYTES_OUT;
    long double totals[PLATFORM_COUNT] = {0};
    for (size_t platform = 0; platform < PLATFORM_COUNT; platform++) {
        size_t slots = 0;
        for (enum metric metric = first; metric <= last; metric++) {
            struct side_figures figures;
            if (!comparison_figures(comparison, &group->series[platform][metric], &figures))
                return NAN;
            totals[platform] += figures.total;
            slots += figures.rate.slots;
        }
        if (slots == 0)
            return NAN;
    }
    return (double)(100 * totals[PLATFORM_ZVM] / (totals[PLATFORM_ZOS] + totals[PLATFORM_ZVM]));
}

static void add_one_sided(struct answer *answer, const struct comparison *comparison,
                          enum platform platform)
{
    size_t count = 0;
    for (size_t i = 0; i < grouping_count(&comparison->groups); i++) {
        const struct compared_group *group = grouping_at(&comparison->groups, i);
        size_t own = 0;
        while (own < group->systems.count && group->systems.items[own]->platform == platform)
            own++;
        if (own < group->systems.count)
            continue;
        if (count++ == 0)
            buffer_format(&answer->detail, "%sonly %s uses ", answer->detail.length ? "; " : "",
                          platform_titles[platform]);
        buffer_format(&answer->detail, "%s%s", count > 1 ? ", " : "",
                      group->type == FUNCTION_OTHER ? "other adapters"
                                                    : function_type_titles[group->type]);
    }
}

static void answer_platforms(struct answer *answer, const struct report *report)
{
    const struct comparison *comparison = &report->by_type;
    answer->gravity = GRAVITY_INFO;
    for (size_t i = 0; comparison->has_common_window && i < grouping_count(&comparison->groups);
         i++) {
        const struct compared_group *group = grouping_at(&comparison->groups, i);
        double share = zvm_share(comparison, group);
        if (isnan(share))
            continue;
        if (answer->headline.length == 0)
            buffer_format(&answer->headline, "%s%% of %s", real_text(share, 0).text,
                          function_type_titles[group->type]);
        buffer_format(&answer->detail, "%s%s%% of %s %s",
                      answer->detail.length ? ", " : "z/VM has ", real_text(share, 0).text,
                      function_type_titles[group->type],
                      group->type == FUNCTION_ZEDC ? "work" : "data");
    }
    if (answer->headline.length == 0)
        say(answer, GRAVITY_INFO, "No common figures",
            "z/OS and z/VM were not measured on the same type of adapter at the same time");
    for (enum platform platform = 0; comparison->has_common_window && platform < PLATFORM_COUNT;
         platform++)
        add_one_sided(answer, comparison, platform);
}

void answers_table(struct table *table)
{
    static const struct column columns[] = {
        COLUMN("severity", TEXT, NONE, "critical, warning, info or good"),
        COLUMN("question", TEXT, NONE, "One of the four questions"),
        COLUMN("headline", TEXT, NONE, "The short answer"),
        COLUMN("detail", TEXT, NONE, "The answer as a sentence"),
    };
    table_init(table, "answers", "severity,question,headline,detail");
    TABLE_ADD_COLUMNS(table, columns);
}

bool answers_fill(struct table *table, const struct report *report)
{
    static const struct {
        const char *question;
        void (*answer)(struct answer *answer, const struct report *report);
    } questions[] = {
        {"Which card fills first, and when?", answer_when},
        {"Who drives it?", answer_who},
        {"Do we survive losing a card?", answer_failover},
        {"How does z/VM differ from z/OS?", answer_platforms},
    };
    for (size_t i = 0; i < LENGTH_OF(questions); i++) {
        struct answer answer = {0};
        questions[i].answer(&answer, report);
        table_set(table, "severity", value_text(gravity_names[answer.gravity]));
        table_set(table, "question", value_text(questions[i].question));
        table_set(table, "headline", value_text(buffer_text(&answer.headline)));
        table_set(table, "detail", value_text(finish_sentence(&answer.detail)));
        table->failed |= answer.headline.failed || answer.detail.failed;
        table_end_row(table);
        buffer_free(&answer.headline);
        buffer_free(&answer.detail);
    }
    return !table->failed;
}
