/* When each system should have supplied data. Every report that names a missing one asks here. */
#include "reports/measured/roster.h"

#define NEVER (INT64_MAX / 2)

int64_t system_retirement(const struct system *system, const struct settings *settings)
{
    int64_t date =
        settings->site ? site_system(settings->site, system->key->system).retired : UNKNOWN;
    return date == UNKNOWN ? NEVER : zone_instant(&settings->zone, date);
}

/* z/VM's monitor is often started by hand, so data that comes now and then says nothing there. */
static bool seldom_runs(const struct system *system)
{
    const coverage *covered = &system->covered;
    size_t first = 0;
    for (size_t i = 0; i < covered->count; i++) {
        if (i > 0 && covered->items[i].start - covered->items[i - 1].end > TIME_BETWEEN_DRILLS)
            first = i;
        if (covered->items[i].end - covered->items[first].start >= LONGEST_DRILL)
            return false;
    }
    return first > 0 && system->key->platform == PLATFORM_ZOS;
}

/* Guests that had stopped long before the system's data did are not waited for. */
static bool have_guests_moved(const struct roster *roster, const struct system *system)
{
    int64_t end = coverage_extent(&system->covered).end;
    bool has_one_moved = false;
    for (size_t i = 0; system->key->platform == PLATFORM_ZVM && i < roster->users.count; i++) {
        const struct user *user = roster->users.items[i];
        if (user->system == system && end - user->life.end <= LONGEST_REST)
            return false;
        for (; user->predecessor; user = user->predecessor)
            has_one_moved |= user->predecessor->system == system;
    }
    return has_one_moved;
}

/* Reports use a Linux guest's rows only where z/VM has none, so they have gaps by design. */
static bool is_measured_by_host(const struct roster *roster, const struct description *guest)
{
    for (size_t i = 0; i < grouping_count(&roster->ports->systems); i++) {
        const struct description *host = grouping_at(&roster->ports->systems, i);
        if (host->platform == PLATFORM_ZVM && strcmp(host->machine, guest->machine) == 0 &&
            strcmp(host->lpar, guest->lpar) == 0)
            return true;
    }
    return false;
}

static enum system_fate fate_of(const struct roster *roster, const struct system *system,
                                int64_t retirement)
{
    struct time_span life = coverage_extent(&system->covered);
    int64_t now = MAXIMUM(ports_now(roster->ports), roster->ports->grid.settings->as_of);
    if (retirement <= now && life.end <= retirement + DAY)
        return SYSTEM_RETIRED;
    if (system->fate == SYSTEM_SUPERSEDED)
        return SYSTEM_SUPERSEDED;
    if (seldom_runs(system))
        return SYSTEM_SELDOM_RUNS;
    bool was_short_lived = life.end - life.start < SHORT_LIFE && now - life.end > LONGEST_REST;
    if (system->runs.items[0]->is_guest &&
        (was_short_lived || is_measured_by_host(roster, system->key)))
        return SYSTEM_IS_GUEST;
    return have_guests_moved(roster, system) ? SYSTEM_GUESTS_MOVED : SYSTEM_EXPECTED;
}

/*
 * Whether the system stopped at the start of `gap` to go on in another place or under a new name.
 */
static bool is_handover(const struct roster *roster, const struct system *system,
                        struct time_span gap)
{
    bool is_found = false;
    for (size_t i = 0; i + 1 < system->runs.count; i++)
        is_found |= coverage_extent(&system->runs.items[i]->covered).end == gap.start;
    for (size_t i = 0; i < roster->ports->renames.count; i++) {
        struct rename rename = roster->ports->renames.items[i];
        renames_apply(&roster->ports->renames, &rename.to);
        is_found |=
            rename.pause.start == gap.start && system_names_compare(&rename.to, system->key) == 0;
    }
    return is_found && gap.end - gap.start <= TIME_TO_MOVE;
}

/* A gap that is shorter than half a slot cannot leave one empty. */
static void find_gaps(const struct roster *roster, struct system *system)
{
    const coverage *covered = &system->covered;
    int64_t shortest = MINIMUM(roster->ports->grid.settings->every / 2, HOUR);
    for (size_t i = 0; i < covered->count; i++) {
        bool is_last = i + 1 == covered->count;
        struct time_span gap = {covered->items[i].end,
                                is_last ? system->expected.end : covered->items[i + 1].start};
        if (gap.end - gap.start < shortest)
            continue;
        coverage_add(!is_last && is_handover(roster, system, gap) ? &system->paused
                                                                  : &system->missing,
                     gap.start, gap.end);
    }
}

void roster_find_missing(struct roster *roster)
{
    for (size_t i = 0; i < roster->systems.count; i++) {
        struct system *system = roster->systems.items[i];
        int64_t retirement = system_retirement(system, roster->ports->grid.settings);
        system->fate = fate_of(roster, system, retirement);
        system->expected = coverage_extent(&system->covered);
        if (system->fate == SYSTEM_EXPECTED)
            system->expected.end += PEAK_TIME;
        else if (system->fate == SYSTEM_RETIRED && !seldom_runs(system))
            system->expected.end = MAXIMUM(system->expected.end, retirement);
        if (!seldom_runs(system) && system->fate != SYSTEM_IS_GUEST)
            find_gaps(roster, system);
    }
    /* A system whose functions are all in error has supplied its data. */
    for (size_t i = 0; i < grouping_count(&roster->ports->failing); i++) {
        const struct system_data *failing = grouping_at(&roster->ports->failing, i);
        struct system *system = (struct system *)roster_find_system(roster, &failing->key);
        if (system)
            coverage_remove(&system->missing, &failing->covered);
    }
}

void system_add_missing(coverage *missing, const struct system *system, const coverage *used)
{
    coverage found = {0};
    for (size_t i = 0; i < system->missing.count; i++) {
        struct time_span gap = system->missing.items[i];
        if (coverage_seconds(used, gap.start - TIME_TO_MOVE, gap.start) > 0 ||
            coverage_seconds(used, gap.end, gap.end + TIME_TO_MOVE) > 0)
            coverage_add(&found, gap.start, gap.end);
    }
    if (found.count > 0)
        coverage_merge(missing, &found);
    free(found.items);
}

int64_t system_silence(const struct system *system, const struct ports *ports)
{
    const coverage *missing = &system->missing;
    int64_t now = ports_now(ports);
    if (system->fate != SYSTEM_EXPECTED || missing->count == 0 || now > system->expected.end)
        return 0;
    return MAXIMUM(now - missing->items[missing->count - 1].start, 0);
}
