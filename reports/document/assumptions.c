/* What the report takes for granted, and what it lacks. */
#include "reports/document/report.h"

#include "core/text.h"
#include "reports/document/sentences.h"

void assumptions_table(struct table *table)
{
    static const struct column columns[] = {
        COLUMN("subject", TEXT, NONE, "What the assumption is about"),
        COLUMN("assumption", TEXT, NONE, "What was assumed"),
    };
    table_init(table, "assumptions", "subject,assumption");
    TABLE_ADD_COLUMNS(table, columns);
}

static void assume(struct table *table, const char *subject, struct buffer *text)
{
    end_sentence(text, 0);
    table_set(table, "subject", value_text(subject));
    table_take_text(table, "assumption", text);
    table_end_row(table);
}

/* `the last 28 days`, or what there is of them. */
static void append_recent_time(struct buffer *text, const struct capacity *capacity)
{
    const coverage *covered = &capacity->ports.covered;
    int64_t length = covered->count > 0
                         ? coverage_extent(covered).end - coverage_extent(covered).start
                         : RECENT_TIME;
    buffer_format(text, length < RECENT_TIME ? "the %s of data" : "the last %s",
                  length_title(MINIMUM(length, RECENT_TIME)).text);
}

static void assume_about_load(struct table *table, const struct capacity *capacity)
{
    const struct settings *settings = capacity->settings;
    struct buffer text = {0};
    buffer_format(
        &text,
        "load is averaged over steps of %s (slots) and added up before any peak is taken; "
        "a step without data is a gap, not zero load",
        duration_text(settings->every).text);
    assume(table, "Slots", &text);
    buffer_format(&text, "days, hours and dates are in %s; ", zone_name(&settings->zone));
    if (settings->shift.days)
        buffer_format(&text, "only time in the shift %s counts", settings->shift.text);
    else
        buffer_append_text(&text, "all hours of the week count");
    assume(table, "Time", &text);
    buffer_format(&text, "the recent load that plans rest on is the %s of ",
                  basis_title(settings->basis));
    append_recent_time(&text, capacity);
    buffer_format(&text, ", against a threshold of %s%%; IBM publishes no threshold",
                  real_text(settings->threshold_pct, 1).text);
    assume(table, "Basis", &text);
    buffer_append_text(&text,
                       "plans are for the site as it is now: each user's past load is put on "
                       "the ports that it has today, at today's speeds, and a system whose "
                       "data is missing is taken to run as in the nearest week with data");
    assume(table, "Replay", &text);
}

static void assume_what_the_site_says(struct table *table, const struct capacity *capacity)
{
    const struct settings *settings = capacity->settings;
    struct buffer text = {0};
    for (size_t i = 0; i < settings->ignored.count; i++) {
        struct time_span span = settings->ignored.items[i];
        buffer_format(&text, "%s from %s to %s", i > 0 ? ", and" : "plans leave out the time",
                      zone_text(&settings->zone, span.start).text,
                      zone_text(&settings->zone, span.end).text);
    }
    if (text.length > 0)
        assume(table, "Ignored", &text);
    for (size_t i = 0; i < capacity->roster.users.count; i++)
        if (capacity->roster.users.items[i]->needs_no_spare)
            buffer_format(
                &text, "%s%s",
                text.length > 0 ? ", " : "these users have one card on purpose, and get no spare: ",
                capacity->roster.users.items[i]->name.text);
    if (text.length > 0)
        assume(table, "One card", &text);
}

void assumptions_fill(struct table *table, const struct report *report)
{
    const struct settings *settings = report->settings;
    struct buffer text = {0};
    if (filter_has_lists(&settings->shown)) {
        buffer_append_text(&text, "only the ports that ");
        filter_describe(&settings->shown, &text);
        buffer_append_text(&text, " chooses are shown, each with the load of all its users");
        assume(table, "Filter", &text);
    }
    assume_what_the_site_says(table, &report->capacity);
    assume_about_load(table, &report->capacity);
    if (isnan(settings->growth_pct))
        buffer_format(
            &text,
            "the load is fitted by a line with the fewest steps, bends and episodes, and the %s "
            "grows with that line if its slope stands out from the noise; with 56 weeks of data it "
            "has seasons, and the range is meant to hold four times in five",
            basis_title(settings->basis));
    else
        buffer_format(&text, "growth of %s%% a year, compounded",
                      real_text(settings->growth_pct, 1).text);
    assume(table, "Forecast", &text);
    buffer_append_text(
        &text,
        "a peak is expected again if two of the last three matching weeks, fortnights, months or "
        "quarters had it, or if it was a season last year; it is scaled from the level of its own "
        "time to that expected then, and a single day that fits no period is not expected again");
    assume(table, "Peaks", &text);
    buffer_append_text(&text,
                       "when a card is lost, each system's or guest's traffic spreads evenly "
                       "over its remaining ports on the same network and machine");
    assume(table, "Failover", &text);
    window_describe(&report->past.platforms.by[COMPARE_BY_TYPE].window, settings, &text);
    assume(table, "Comparison", &text);
    buffer_append_text(&text, CAPACITY_BLIND_SPOTS);
    assume(table, "Not seen", &text);
}

void report_caveats(const struct report *report, struct buffer *text)
{
    static const char *const meanings[] = {[BASIS_P95] =
                                               "the level that a port stayed under for 95% of",
                                           [BASIS_PEAK_HOUR] = "a port's busiest hour in",
                                           [BASIS_PEAK] = "a port's highest value in"};
    const struct settings *settings = report->settings;
    buffer_format(text, "Load is %s ", meanings[settings->basis]);
    append_recent_time(text, &report->capacity);
    buffer_format(text, ", in averages over %s", length_title(settings->every).text);
    if (settings->shift.days)
        buffer_format(text, " and within %s", settings->shift.text);
    buffer_format(text, "; %s%% counts as full. ", real_text(settings->threshold_pct, 1).text);
    if (isnan(settings->growth_pct))
        buffer_append_text(text, "Past peaks are expected again, grown as the load has grown; "
                                 "plans that the data does not show are not known. ");
    else
        buffer_format(text, "Forecasts assume growth of %s%% a year. ",
                      real_text(settings->growth_pct, 1).text);
    buffer_append_text(
        text, "Traffic is taken to spread evenly when a card is lost. Partitions whose data was "
              "not supplied, and OSA traffic on Network Express, are not seen.");
    if (filter_has_lists(&settings->shown))
        add_sentence(text, "Only the ports that the filter chooses are considered.");
    if (settings->ignored.count > 0)
        add_sentence(text, "Some time is left out with --ignore; see the assumptions.");
}

static bool has_guessed_speed(const struct port_view *view)
{
    return view->port->speed.source == SPEED_FROM_TRAFFIC;
}

static void count_ports(struct buffer *text, const struct capacity *capacity,
                        bool (*applies)(const struct port_view *), const char *before)
{
    size_t count = 0;
    for (size_t i = 0; i < capacity->views.count; i++)
        count += !view_is_retired(&capacity->views.items[i]) && applies(&capacity->views.items[i]);
    if (count > 0)
        add_sentence(text, "%s %s port%s.", before, count_text(count).text, plural(count));
}

/*
 * The systems that lack data on a port that is shown: at its end, or for a notable part of its
 * time.
 */
static void name_incomplete_systems(struct name_list *names, const struct capacity *capacity)
{
    struct map seen = MAP_OF(void *, void *);
    for (const struct port_view *view = capacity->views.items; view != ARRAY_END(capacity->views);
         view++) {
        for (size_t i = 0; i < view->verdict->missing.count; i++)
            map_entry(&seen, &view->verdict->missing.items[i]);
        if (view_is_incomplete(view))
            map_entry(&seen, &view->completeness.most_absent->key);
    }
    for (size_t i = 0; i < seen.entries.count; i++)
        name_list_add(names, (*(const struct description **)seen.entries.items[i])->system);
    map_clear(&seen, NULL);
}

void report_missing(const struct report *report, struct buffer *text)
{
    const struct capacity *capacity = &report->capacity;
    struct name_list incomplete = {0};
    struct buffer assumed = {0};
    name_incomplete_systems(&incomplete, capacity);
    if (incomplete.count > 0)
        add_sentence(text, "Some data of %s is missing.", name_list_text(&incomplete));
    if (append_assumed(&assumed, capacity->views.items, capacity->views.count))
        add_sentence(text, "Some recent load of %s is assumed.", whole_text(&assumed));
    count_ports(text, capacity, view_lacks_speed, "The link speed is unknown for");
    count_ports(text, capacity, has_guessed_speed,
                "The link speed is guessed from the traffic for");
    buffer_free(&incomplete.names);
    buffer_free(&assumed);
}
