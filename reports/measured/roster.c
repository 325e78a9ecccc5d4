#include "reports/measured/roster.h"

#include "core/text.h"
#include "reports/measured/networks.h"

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
    struct user_entry *successor; /* the same guest under its next z/VM system, or NULL */
};

struct invented_entry {
    struct description key;
    struct system system;
    struct user user;
};

static int compare_runs(const void *left, const void *right)
{
    const struct system_data *first = *(void *const *)left, *second = *(void *const *)right;
    int order = system_names_compare(&first->key, &second->key);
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
        if (system_names_compare(system->key, &run->key) != 0)
            break;
        if (coverage_overlap(&system->covered, &run->covered) * SECOND <= MEETING_OVERLAP)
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
        for (size_t j = i;
             j-- > 0 && system_names_compare(systems[i]->key, systems[j]->key) == 0;) {
            if (is_superseded_by(systems[i], systems[j]))
                systems[i]->fate = SYSTEM_SUPERSEDED;
            if (is_superseded_by(systems[j], systems[i]))
                systems[j]->fate = SYSTEM_SUPERSEDED;
        }
    }
}

const struct system *roster_find_system(const struct roster *roster,
                                        const struct description *function)
{
    struct description key = description_key(function, PARTS_OF_SYSTEM);
    renames_apply(&roster->ports->renames, &key);
    const struct system_entry *entry = map_find(&roster->by_system, &key);
    return entry ? entry->system : NULL;
}

const struct system *roster_system(const struct roster *roster, const struct port_user *rows)
{
    return roster_find_system(roster, &rows->key);
}

static struct user_key key_of(const struct roster *roster, const struct port_user *rows)
{
    struct user_key key = {roster_system(roster, rows), ""};
    TEXT_COPY(key.owner, rows->key.platform == PLATFORM_LINUX ? "" : rows->key.owner);
    return key;
}

static void add_user(struct roster *roster, const struct port_user *rows)
{
    struct user_key key = key_of(roster, rows);
    struct user *user = &((struct user_entry *)map_entry(&roster->by_user, &key))->user;
    if (!user->system) {
        *user =
            (struct user){.system = key.system, .key = rows->key, .name = user_name(&rows->key)};
        TEXT_COPY(user->key.owner, key.owner);
        coverage_merge(&user->supplied, &key.system->covered);
    }
    coverage_merge(&user->covered, &rows->covered);
    coverage_merge(&user->unmeasured, &rows->unmeasured);
    user->life = coverage_extent(&user->covered);
}

/*
 * Whether a guest stopped under one z/VM system and started under another. Guests of one name that
 * run side by side for a day, or for half of what little data there is, are two.
 */
static bool has_moved(const struct user *from, const struct user *to)
{
    double together = coverage_overlap(&from->covered, &to->covered);
    double shorter = fmin(coverage_seconds(&from->covered, INT64_MIN, INT64_MAX),
                          coverage_seconds(&to->covered, INT64_MIN, INT64_MAX));
    return together * SECOND <= TIME_TO_MOVE && 2 * together < shorter &&
           coverage_seconds(&to->covered, from->life.end - TIME_TO_MOVE,
                            from->life.end + LONGEST_REST) > 0;
}

/* Until the move, it is the earlier system whose silence means that the guest's data is missing. */
static void take_history(struct user *to, const struct user *from)
{
    coverage supplied = {0};
    coverage_add_part(&supplied, &from->supplied, (struct time_span){INT64_MIN, from->life.end}, 0);
    coverage_add_part(&supplied, &to->supplied, (struct time_span){from->life.end, INT64_MAX}, 0);
    coverage_merge(&to->covered, &from->covered);
    coverage_merge(&to->unmeasured, &from->unmeasured);
    coverage_merge(&supplied, &to->covered);
    free(to->supplied.items);
    to->supplied = supplied;
    to->life = coverage_extent(&to->covered);
    to->predecessor = from;
}

static int compare_guests(const void *left, const void *right)
{
    const struct user *first = &(*(const struct user_entry *const *)left)->user,
                      *second = &(*(const struct user_entry *const *)right)->user;
    int order = strcmp(first->key.owner, second->key.owner);
    order = order ? order : ORDER_OF(first->life.end, second->life.end);
    return order ? order : user_compare(&first, &second);
}

/* Guests of one name are put in order of their end, and each is tried against the later ones. */
static void follow_guests(struct roster *roster)
{
    ARRAY_SORT(roster->by_user.entries, compare_guests);
    struct user_entry *const *entries = (struct user_entry *const *)roster->by_user.entries.items;
    size_t count = roster->by_user.entries.count;
    for (size_t i = 0; i < count; i++) {
        struct user_entry *from = entries[i];
        for (size_t j = i + 1; from->key.owner[0] && !from->successor && j < count &&
                               strcmp(entries[j]->key.owner, from->key.owner) == 0;
             j++)
            if (!entries[j]->user.predecessor && has_moved(&from->user, &entries[j]->user))
                from->successor = entries[j];
        if (from->successor)
            take_history(&from->successor->user, &from->user);
        else
            APPEND(roster->users, &from->user);
    }
}

int user_compare(const void *left, const void *right)
{
    const struct user *first = *(void *const *)left, *second = *(void *const *)right;
    int order = strcmp(first->name.text, second->name.text);
    return order ? order : description_compare(first->system->key, second->system->key);
}

/* Linux guests go by their host name, unless several have the same. The users are in order. */
static void tell_clones_apart(struct roster *roster)
{
    struct user **users = roster->users.items;
    for (size_t i = 0; i < roster->users.count; i++) {
        const struct description *system = users[i]->system->key;
        bool has_namesake =
            (i > 0 && system_names_compare(system, users[i - 1]->system->key) == 0) ||
            (i + 1 < roster->users.count &&
             system_names_compare(system, users[i + 1]->system->key) == 0);
        if (system->platform == PLATFORM_LINUX && has_namesake) {
            TEXT_COPY(users[i]->key.owner, system->owner);
            users[i]->name = guest_name(&users[i]->key);
        }
    }
}

void roster_make(struct roster *roster, struct ports *ports)
{
    *roster = (struct roster){ports, .by_system = MAP_OF(struct description, struct system_entry),
                              .by_user = MAP_OF(struct user_key, struct user_entry),
                              .invented = MAP_OF(struct description, struct invented_entry)};
    find_systems(roster, ports);
    for (size_t i = 0; i < ports_count(ports); i++)
        for (size_t j = 0; j < ports_at(ports, i)->users.count; j++)
            add_user(roster, ports_at(ports, i)->users.items[j]);
    follow_guests(roster);
    ARRAY_SORT(roster->users, user_compare);
    tell_clones_apart(roster);
    ARRAY_SORT(roster->users, user_compare);
    for (size_t i = 0; i < roster->users.count; i++)
        roster->users.items[i]->number = i;
    roster_find_missing(roster);
    networks_follow(ports, roster);
}

const struct user *roster_user(const struct roster *roster, const struct port_user *rows)
{
    struct user_key key = key_of(roster, rows);
    const struct user_entry *entry = map_find(&roster->by_user, &key);
    while (entry->successor)
        entry = entry->successor;
    return &entry->user;
}

const struct user *roster_invent(struct roster *roster, const char *name,
                                 const struct description *place, int64_t starting)
{
    struct description key = blank_description;
    TEXT_COPY(key.system, name);
    TEXT_COPY(key.machine, place->machine);
    struct invented_entry *entry = map_entry(&roster->invented, &key);
    if (!entry->user.system) {
        entry->system.key = &entry->key;
        entry->user = (struct user){&entry->system,
                                    key,
                                    user_name(&key),
                                    .life = {0, INT64_MAX},
                                    .number = roster->users.count,
                                    .starting = starting};
        APPEND(roster->users, &entry->user);
        ARRAY_SORT(roster->users, user_compare);
    }
    entry->user.starting = MINIMUM(entry->user.starting, starting);
    return &entry->user;
}

static void release_user(void *entry)
{
    struct user *user = &((struct user_entry *)entry)->user;
    free(user->covered.items);
    free(user->supplied.items);
    free(user->unmeasured.items);
}

void roster_free(struct roster *roster)
{
    for (size_t i = 0; i < roster->systems.count; i++) {
        free(roster->systems.items[i]->runs.items);
        free(roster->systems.items[i]->covered.items);
        free(roster->systems.items[i]->missing.items);
        free(roster->systems.items[i]->paused.items);
        free(roster->systems.items[i]);
    }
    free(roster->systems.items);
    free(roster->users.items);
    map_clear(&roster->by_system, NULL);
    map_clear(&roster->by_user, release_user);
    map_clear(&roster->invented, NULL);
}
