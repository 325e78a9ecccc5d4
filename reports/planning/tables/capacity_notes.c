/* The notes on what `capacity` could not know, or had to assume. */
#include "reports/planning/tables/tables.h"

#include "reports/planning/tables/concern_words.h"
#include "reports/planning/tables/wording.h"

static bool has_impossible_speed(const struct port_view *view)
{
    return view->port->speed.is_exceeded;
}

static bool lacks_network(const struct port_view *view)
{
    return pool_is_ethernet(view->pool) && !view->pool->service.network[0];
}

static bool lacks_forecast(const struct port_view *view)
{
    return view->port->measured && !isnan(view->outlook->recent_pct) &&
           view->outlook->forecast.kind == TREND_NONE;
}

static bool lacks_some_bytes(const struct port_view *view)
{
    return pool_is_ethernet(view->pool) && view->port->measured &&
           view->port->measured->lacks_some_bytes;
}

static bool lacks_link_time(const struct port_view *view)
{
    return view->port->type == FUNCTION_ZHYPERLINK && view->port->measured &&
           view->port->measured->port->link_covered.count == 0;
}

static const struct {
    bool (*applies)(const struct port_view *view);
    const char *before, *after;
} port_notes[] = {
    {view_lacks_speed, "the link speed of ", SPEED_UNKNOWN_REMEDY},
    {has_impossible_speed, "the speed of ",
     " cannot be right, since the traffic is above it; correct it with --adapters"},
    {lacks_network, "there is no physical network ID for ",
     ", so failover is unknown; give pnet_id with --adapters, or define one in the I/O "
     "configuration"},
    {lacks_some_bytes, "a system on ", " does not measure bytes, so its load is left out"},
    {lacks_link_time, "only the supplied systems' load is seen on ",
     "; Global Performance Reporting adds the whole machine's"},
    {lacks_forecast, "there is no forecast for ",
     "; it needs four weeks of data, or a yearly rate given with --growth"},
};

static void note_ports(const struct capacity *capacity)
{
    for (size_t note = 0; note < LENGTH_OF(port_notes); note++) {
        struct name_list ports = {0};
        for (size_t i = 0; i < capacity->views.count; i++) {
            const struct port_view *view = &capacity->views.items[i];
            if (!view_is_retired(view) && port_notes[note].applies(view))
                name_list_add(&ports, planned_port_title(view->port).text);
        }
        if (ports.count > 0)
            diagnose_note(&capacity->settings->diagnostics, "%s%s%s", port_notes[note].before,
                          name_list_text(&ports), port_notes[note].after);
        buffer_free(&ports.names);
    }
}

static void note_assumed(const struct capacity *capacity)
{
    struct buffer systems = {0};
    if (append_assumed(&systems, capacity->views.items, capacity->views.count))
        diagnose_note(&capacity->settings->diagnostics,
                      "recent data of %s is missing, so its load is assumed to be as in other "
                      "weeks (see assumed_pct); " MISSING_REMEDY,
                      buffer_text(&systems));
    buffer_free(&systems);
}

static void note_silences(const struct capacity *capacity)
{
    for (size_t i = 0; i < capacity->views.count; i++) {
        const struct port_view *view = &capacity->views.items[i];
        for (size_t j = 0; j < view->verdict->concerns.count; j++) {
            const struct concern *concern = &view->verdict->concerns.items[j];
            struct buffer text = {0};
            if (concern->kind != CONCERN_SILENT || silence_is_told(capacity, view, concern))
                continue;
            append_concern(&text, concern, view);
            diagnose_note(&capacity->settings->diagnostics, "%s", whole_text(&text));
            buffer_free(&text);
        }
    }
}

static void note_absences(const struct capacity *capacity)
{
    enum { MOST_LISTED = 10 };
    const struct diagnostics *diagnostics = &capacity->settings->diagnostics;
    size_t count = 0;
    for (size_t i = 0; i < capacity->views.count; i++) {
        const struct port_view *view = &capacity->views.items[i];
        if (view_is_incomplete(view) && ++count <= MOST_LISTED)
            diagnose_note(diagnostics,
                          "only %s%% of the slots of %s have data from all its systems, and %s is "
                          "missing most, which lowers the measured load; add its data, or narrow "
                          "--from and --to",
                          real_text(floor(view->completeness.coverage_pct), 0).text,
                          planned_port_title(view->port).text,
                          view->completeness.most_absent->key->system);
    }
    if (count > MOST_LISTED)
        diagnose_note(diagnostics, "%zu more ports lack data from some system; see coverage_pct",
                      count - MOST_LISTED);
}

static void note_ignored(const struct capacity *capacity)
{
    const struct settings *settings = capacity->settings;
    for (size_t i = 0; i < settings->ignored.count; i++) {
        struct time_span span = settings->ignored.items[i];
        if (coverage_seconds(&capacity->ports.covered, span.start, span.end) <= 0)
            diagnose_note(
                &settings->diagnostics,
                "--ignore leaves nothing out from %s to %s %s, since there is no data then",
                zone_text(&settings->zone, span.start).text,
                zone_text(&settings->zone, span.end).text, zone_name(&settings->zone));
    }
}

void capacity_give_notes(const struct capacity *capacity)
{
    const struct settings *settings = capacity->settings;
    ports_give_notes(&capacity->ports);
    if (capacity->views.count == 0)
        return;
    roster_note_systems(&capacity->roster);
    roster_note_moves(&capacity->roster);
    note_silences(capacity);
    note_ports(capacity);
    note_assumed(capacity);
    note_absences(capacity);
    note_ignored(capacity);
    if (HOUR % settings->every != 0)
        diagnose_note(
            &settings->diagnostics,
            "the busiest hour is unknown, since it needs an --every that divides an hour");
    diagnose_note(&settings->diagnostics, CAPACITY_BLIND_SPOTS);
}
