/* The notes on what the roster has concluded. */
#include "reports/measured/roster.h"

static const char *machine_title(const struct system_data *run)
{
    return run->key.machine[0] ? run->key.machine : "an unknown machine";
}

static void note_moved_guests(const struct roster *roster, const struct settings *settings)
{
    struct name_list guests = {0};
    for (size_t i = 0; i < roster->users.count; i++) {
        const struct user *user = roster->users.items[i];
        struct buffer move = {0};
        if (!user->predecessor)
            continue;
        buffer_format(&move, "%s (from %s)", user->name.text, user->predecessor->key.system);
        name_list_add(&guests, whole_text(&move));
        buffer_free(&move);
    }
    if (guests.count > 0)
        diagnose_note(&settings->diagnostics,
                      "%s moved to another z/VM system, and the earlier load is planned there",
                      name_list_text(&guests));
    buffer_free(&guests.names);
}

static void note_moved_system(const struct system *system, const struct settings *settings)
{
    for (size_t run = 1; run < system->runs.count; run++) {
        const struct system_data *from = system->runs.items[run - 1], *to = system->runs.items[run];
        size_t arrival = ARRAY_COUNT_UNTIL(to->covered, end, coverage_extent(&from->covered).end);
        if (strcmp(from->key.machine, to->key.machine) == 0 || arrival == to->covered.count)
            continue;
        diagnose_note(&settings->diagnostics,
                      "%s moved from %s to %s on %.10s, and its earlier load is planned there",
                      system->key->system, machine_title(from), machine_title(to),
                      zone_text(&settings->zone, to->covered.items[arrival].start).text);
    }
}

static void note_renamed_networks(const struct ports *ports)
{
    struct map told = {.key_size = MESSAGE_SIZE, .entry_size = MESSAGE_SIZE};
    for (size_t i = 0; i < ports_count(ports); i++) {
        const struct port *port = ports_at(ports, i);
        const char *earlier = port->later_network[0] ? port->pnet_id : port->first_pnet_id,
                   *later = port->later_network[0] ? port->later_network : port->recorded_pnet_id;
        char text[MESSAGE_SIZE] = "";
        if (!later || (earlier && strcmp(earlier, later) == 0) || !type_is_ethernet(port->type))
            continue;
        snprintf(text, sizeof text,
                 "the network %s of %s goes on as %s, and is planned with its history",
                 earlier && *earlier ? earlier : "without a name",
                 port->key.machine[0] ? port->key.machine : port->key.system, later);
        if (!map_find(&told, text) && map_entry(&told, text))
            diagnose_note(&ports->grid.settings->diagnostics, "%s", text);
    }
    map_clear(&told, NULL);
}

void roster_note_moves(const struct roster *roster)
{
    const struct settings *settings = roster->ports->grid.settings;
    note_moved_guests(roster, settings);
    for (size_t i = 0; i < roster->systems.count; i++)
        note_moved_system(roster->systems.items[i], settings);
    note_renamed_networks(roster->ports);
}

void roster_note_systems(const struct roster *roster)
{
    const struct settings *settings = roster->ports->grid.settings;
    for (size_t i = 0; i < roster->ports->renames.count; i++) {
        const struct rename *rename = &roster->ports->renames.items[i];
        diagnose_note(
            &settings->diagnostics, "%s goes on as %s%s from %.10s, so the two count as one system",
            rename->from.system, rename->to.system,
            strcmp(rename->from.system, rename->to.system) == 0 ? " with another sysplex or SMF ID"
                                                                : "",
            zone_text(&settings->zone, rename->pause.end).text);
    }
    for (size_t i = 0; i < roster->systems.count; i++) {
        const struct system *system = roster->systems.items[i];
        if (system->fate == SYSTEM_SELDOM_RUNS)
            diagnose_note(&settings->diagnostics,
                          "%s seldom runs, as a recovery system does, so between its runs it "
                          "counts as stopped and not as missing",
                          system->key->system);
        else if (system->fate != SYSTEM_RETIRED &&
                 system_retirement(system, settings) + DAY < coverage_extent(&system->covered).end)
            diagnose_note(&settings->diagnostics,
                          "%s has data after its retired date, so that date is not used; correct "
                          "it in the file of --systems",
                          system->key->system);
    }
}
