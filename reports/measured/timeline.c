#include "reports/measured/timeline.h"

#include "mapping/model/model.h"
#include "reports/measured/port_load.h"
#include "reports/statistics/peaks.h"

void timeline_table(struct table *table, struct timeline_choice choice)
{
    static const struct column start = COLUMN("start", INSTANT, NONE, "Start of the slot"),
                               label = COLUMN("label", TEXT, NONE, "The port's name in --adapters"),
                               user = COLUMN("user", TEXT, NONE, "A system, or SYSTEM:GUEST");
    static const struct column load[] = {
        COLUMN("utilization_pct", REAL, PERCENT,
               "At the link speed then in force; a user's is its part of the port's"),
        COLUMN("mb_in_per_s", REAL, MEGABYTES_PER_SECOND, "Throughput into memory"),
        COLUMN("mb_out_per_s", REAL, MEGABYTES_PER_SECOND, "Throughput out of memory"),
    };
    static const struct column top[] = {
        COLUMN("top_user", TEXT, NONE, "The user with most of the load"),
        COLUMN("top_user_pct", REAL, PERCENT,
               "Its share of the busier direction, or of the time busy"),
    };
    static const struct column missing =
        COLUMN("missing_systems", TEXT, NONE,
               "The port's systems that have no data in this slot, so that its load is too low");
    table_init(table, "timeline",
               "!start,?machine,!pchid,?port,!user,!utilization_pct,!missing_systems,top_user,top_"
               "user_pct,mb_out_per_s,mb_in_per_s,label,type");
    table_add_columns(table, &start, 1);
    model_add_columns(table, "machine,pchid,port,type");
    table_add_columns(table, &label, 1);
    table_add_columns(table, &user, choice.by_user);
    TABLE_ADD_COLUMNS(table, load);
    table_add_columns(table, top, choice.by_user ? 0 : LENGTH_OF(top));
    table_add_columns(table, &missing, 1);
}

/* The time for which one system's load on the port is not known. */
struct absence {
    const struct system *system;
    coverage missing, unmeasured;
};

struct timeline {
    struct table *table;
    const struct grid *grid;
    struct timeline_choice choice;
    struct port_load load;
    struct map absences; /* of that port */
    struct map *named;   /* the systems that any row has named */
};

static void find_absences(struct timeline *timeline, const struct port *port,
                          const struct roster *roster)
{
    for (size_t i = 0; i < port->users.count; i++) {
        const struct port_user *rows = port->users.items[i];
        const struct system *system = roster_system(roster, rows);
        struct absence *absence = map_entry(&timeline->absences, &system);
        system_add_missing(&absence->missing, system, &rows->covered);
        coverage_merge(&absence->unmeasured, &rows->unmeasured);
    }
}

static void release_absence(void *entry)
{
    free(((struct absence *)entry)->missing.items);
    free(((struct absence *)entry)->unmeasured.items);
}

/* A thin slot, as at the very end of the data, is no reason for a note. */
static void set_missing(const struct timeline *timeline, const struct slot *slot)
{
    struct buffer names = {0};
    for (size_t i = 0; i < timeline->absences.entries.count; i++) {
        const struct absence *absence = timeline->absences.entries.items[i];
        if (!system_lacks_slot(absence->system, &absence->missing, slot) &&
            slot_is_thin(slot, coverage_seconds(&absence->unmeasured, slot->start, slot->end)))
            continue;
        buffer_join(&names, " ", absence->system->key->system);
        if (!slot_is_thin(slot,
                          coverage_seconds(&timeline->load.port->covered, slot->start, slot->end)))
            map_entry(timeline->named, &absence->system);
    }
    table_take_text(timeline->table, "missing_systems", &names);
}

static void note_missing(const struct map *named, const struct diagnostics *diagnostics)
{
    struct name_list names = {0};
    for (size_t i = 0; i < named->entries.count; i++)
        name_list_add(&names, (*(const struct system **)named->entries.items[i])->key->system);
    if (names.count > 0)
        diagnose_note(diagnostics,
                      "some slots lack the load of %s, as missing_systems shows; " MISSING_REMEDY,
                      name_list_text(&names));
    buffer_free(&names.names);
}

/* `series` is of the port or of one user. */
static void set_slot(const struct timeline *timeline, size_t index, const struct series *series,
                     double utilization)
{
    static const char *const rates[] = {
        [LOAD_BYTES_IN] = "mb_in_per_s", [LOAD_BYTES_OUT] = "mb_out_per_s"};
    const struct slot *slot = &timeline->grid->slots.items[index];
    const struct port *port = timeline->load.port;
    struct table *table = timeline->table;
    model_set_description(table, &port->key);
    table_set(table, "start", value_instant(slot->start));
    table_set(table, "type", name_value(function_type_names, port->type));
    table_set(table, "label", value_text(port->site.label));
    set_missing(timeline, slot);
    if (timeline->load.utilization[index].seconds > 0)
        table_set(table, "utilization_pct", value_real(utilization));
    for (size_t kind = 0; kind < LENGTH_OF(rates); kind++)
        if (coverage_seconds(&series[kind].covered, slot->start, slot->end) > 0)
            table_set(table, rates[kind],
                      value_real(series_amount(&series[kind], index) /
                                 timeline->load.throughput[index].seconds / 1e6));
}

static void add_users(const struct timeline *timeline, size_t index)
{
    const struct slot *slot = &timeline->grid->slots.items[index];
    enum load_kind kind = timeline->load.port->is_by_time ? LOAD_BUSY_SECONDS : LOAD_BYTES_OUT;
    for (size_t i = 0; i < timeline->load.port->users.count; i++) {
        const struct port_user *user = timeline->load.port->users.items[i];
        if (coverage_seconds(&user->covered, slot->start, slot->end) <= 0)
            continue;
        bool is_measured =
            coverage_seconds(&user->series[kind].covered, slot->start, slot->end) > 0;
        set_slot(timeline, index, user->series,
                 is_measured ? port_load_of(&timeline->load, user, index) : NAN);
        table_set(timeline->table, "user", value_text(user_name(&user->key).text));
        table_end_row(timeline->table);
    }
}

static void add_port(const struct timeline *timeline, size_t slot)
{
    const struct port_load *load = &timeline->load;
    struct top_user top = port_load_top_user(load, slot);
    set_slot(timeline, slot, load->sums, load->utilization[slot].value);
    table_set(timeline->table, "top_user", value_text(top.name.text));
    table_set(timeline->table, "top_user_pct", value_real(top.share_pct));
    table_end_row(timeline->table);
}

static void add_port_rows(const struct timeline *timeline)
{
    void (*add)(const struct timeline *, size_t) = timeline->choice.by_user ? add_users : add_port;
    const struct port_load *load = &timeline->load;
    if (timeline->choice.peaks == 0) {
        for (size_t slot = 0; !timeline->table->failed && slot < timeline->grid->slots.count;
             slot++)
            if (load->throughput[slot].seconds > 0 || load->utilization[slot].seconds > 0)
                add(timeline, slot);
        return;
    }
    day_list days = {0};
    day_peaks_find(&days, port_load_profile(load), timeline->grid);
    day_peaks_keep_highest(&days, timeline->choice.peaks);
    for (size_t i = 0; i < days.count; i++)
        add(timeline, days.items[i].slot);
    free(days.items);
}

void timeline_fill(struct table *table, const struct roster *roster, struct timeline_choice choice)
{
    const struct ports *ports = roster->ports;
    struct map named = MAP_OF(void *, void *);
    struct timeline timeline = {table, &ports->grid, choice, {0}, MAP_OF(void *, struct absence),
                                &named};
    struct name_list without_speed = {0};

    for (size_t i = 0; !table->failed && i < ports_count(ports); i++) {
        const struct port *port = ports_at(ports, i);
        if (!port->is_shown)
            continue;
        port_load_make(&timeline.load, port, &ports->grid);
        find_absences(&timeline, port, roster);
        add_port_rows(&timeline);
        map_clear(&timeline.absences, release_absence);
        if (choice.gives_notes && type_is_ethernet(port->type) && !timeline.load.has_utilization)
            name_list_add(&without_speed, port_title(&port->key, port->type).text);
        port_load_free(&timeline.load);
    }
    if (without_speed.count > 0)
        diagnose_note(&ports->grid.settings->diagnostics,
                      "the link speed of %s" SPEED_UNKNOWN_REMEDY, name_list_text(&without_speed));
    buffer_free(&without_speed.names);
    if (choice.gives_notes) {
        note_missing(&named, &ports->grid.settings->diagnostics);
        roster_note_systems(roster);
        ports_give_notes(ports);
    }
    map_clear(&named, NULL);
}
