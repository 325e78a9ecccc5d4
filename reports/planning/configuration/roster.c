#include "reports/planning/configuration/roster.h"

#include "core/text.h"

/* Intervals that meet can overlap by this much. */
#define OVERLAP_SECONDS 60

struct system_entry {
    struct description key;
    struct system *system;
};

struct user_entry {
    struct user_key {
        const struct system *system;
        char owner[sizeof blank_description.owner];
    } key;
    struct user user;
};

static int compare_names(const struct description *left, const struct description *right)
{
    int order = strcmp(left->system, right->system);
    order = order ? order : ORDER_OF(left->platform, right->platform);
    order = order ? order : strcmp(left->sysplex, right->sysplex);
    return order ? order : strcmp(left->smf_id, right->smf_id);
}

static int compare_runs(const void *left, const void *right)
{
    const struct system_data *first = *(void *const *)left, *second = *(void *const *)right;
    int order = compare_names(&first->key, &second->key);
    if (order == 0)
        order =
            ORDER_OF(coverage_extent(&first->covered).end, coverage_extent(&second->covered).end);
    return order ? order : description_compare(&first->key, &second->key);
}

/* Namesakes stand together at the end of the list. NULL if each ran at the same time as `run`. */
static struct system *find_predecessor(const struct roster *roster, const struct system_data *run)
{
    for (size_t i = roster->systems.count; i-- > 0;) {
        struct system *system = roster->systems.items[i];
        if (compare_names(system->key, &run->key) != 0)
            break;
        if (coverage_overlap(&system->covered, &run->covered) <= OVERLAP_SECONDS)
            return system;
    }
    return NULL;
}

static void add_run(struct roster *roster, const struct system_data *run)
{
    struct system *system = find_predecessor(roster, run);
    if (!system) {
        system = allocate(1, sizeof *system);
        APPEND(roster->systems, system);
    }
    system->key = &run->key;
    struct system_entry *entry = map_entry(&roster->by_system, &run->key);
    entry->system = system;
    APPEND(system->runs, run);
    coverage_merge(&system->covered, &run->covered);
}

/*
 * Two systems of one name at one time are two. If one of them ends within a week of that, it was a
 * recovery test or has been taken over, and its silence afterwards is no missing data.
 */
static bool is_superseded_by(const struct system *system, const struct system *namesake)
{
    struct time_span own = coverage_extent(&system->covered),
                     other = coverage_extent(&namesake->covered);
    return other.end - own.end > TIME_TO_MOVE &&
           own.end - MAXIMUM(own.start, other.start) < SHORT_LIFE;
}

static void find_systems(struct roster *roster, const struct ports *ports)
{
    ARRAY(const struct system_data *) runs = {0};
    for (size_t i = 0; i < grouping_count(&ports->systems); i++)
        APPEND(runs, grouping_at(&ports->systems, i));
    ARRAY_SORT(runs, compare_runs);
    for (size_t i = 0; i < runs.count; i++)
        add_run(roster, runs.items[i]);
    free(runs.items);
    struct system **systems = roster->systems.items;
    for (size_t i = 0; i < roster->systems.count; i++) {
        for (size_t j = i; j-- > 0 && compare_names(systems[i]->key, systems[j]->key) == 0;) {
            systems[i]->is_superseded |= is_superseded_by(systems[i], systems[j]);
            systems[j]->is_superseded |= is_superseded_by(systems[j], systems[i]);
        }
    }
}

static struct user_key key_of(const struct roster *roster, const struct port_user *rows)
{
    struct description system = description_key(&rows->key, PARTS_OF_SYSTEM);
    const struct system_entry *entry = map_find(&roster->by_system, &system);
    struct user_key key = {entry->system, ""};
    TEXT_COPY(key.owner, rows->key.owner);
    return key;
}

static void add_user(struct roster *roster, const struct port_user *rows)
{
    struct user_key key = key_of(roster, rows);
    struct user_entry *entry = map_entry(&roster->by_user, &key);
    struct user *user = &entry->user;
    struct time_span span = coverage_extent(&rows->covered);
    if (!user->system) {
        *user = (struct user){key.system, rows->key, user_name(&rows->key), span};
        APPEND(roster->users, user);
    }
    user->life = (struct time_span){MINIMUM(user->life.start, span.start),
                                    MAXIMUM(user->life.end, span.end)};
}

int user_compare(const void *left, const void *right)
{
    const struct user *first = *(void *const *)left, *second = *(void *const *)right;
    int order = strcmp(first->name.text, second->name.text);
    return order ? order : description_compare(first->system->key, second->system->key);
}

void roster_make(struct roster *roster, const struct ports *ports)
{
    *roster = (struct roster){.by_system = MAP_OF(struct description, struct system_entry),
                              .by_user = MAP_OF(struct user_key, struct user_entry)};
    find_systems(roster, ports);
    for (size_t i = 0; i < ports_count(ports); i++)
        for (size_t j = 0; j < ports_at(ports, i)->users.count; j++)
            add_user(roster, ports_at(ports, i)->users.items[j]);
    ARRAY_SORT(roster->users, user_compare);
}

const struct user *roster_user(const struct roster *roster, const struct port_user *rows)
{
    struct user_key key = key_of(roster, rows);
    return &((const struct user_entry *)map_find(&roster->by_user, &key))->user;
}

static const char *machine_title(const struct system_data *run)
{
    return run->key.machine[0] ? run->key.machine : "an unknown machine";
}

void roster_note_moves(const struct roster *roster, const struct settings *settings)
{
    for (size_t i = 0; i < roster->systems.count; i++) {
        const struct system *system = roster->systems.items[i];
        for (size_t run = 1; run < system->runs.count; run++) {
            const struct system_data *from = system->runs.items[run - 1],
                                     *to = system->runs.items[run];
            size_t arrival =
                ARRAY_COUNT_UNTIL(to->covered, end, coverage_extent(&from->covered).end);
            if (strcmp(from->key.machine, to->key.machine) == 0 || arrival == to->covered.count)
                continue;
            diagnose_note(&settings->diagnostics,
                          "%s moved from %s to %s on %.10s, and its earlier load is planned there",
                          system->key->system, machine_title(from), machine_title(to),
                          zone_text(&settings->zone, to->covered.items[arrival].start).text);
        }
    }
}

void roster_free(struct roster *roster)
{
    for (size_t i = 0; i < roster->systems.count; i++) {
        free(roster->systems.items[i]->runs.items);
        free(roster->systems.items[i]->covered.items);
        free(roster->systems.items[i]);
    }
    free(roster->systems.items);
    free(roster->users.items);
    map_clear(&roster->by_system, NULL);
    map_clear(&roster->by_user, NULL);
}
