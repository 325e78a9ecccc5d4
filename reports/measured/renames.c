#include "reports/measured/renames.h"

#include "core/text.h"
#include "reports/limits.h"
#include "reports/measured/ports.h"

/* A system's name, over all machines. */
struct named_system {
    struct description key;
    struct time_span life;
    ARRAY(const struct port_member *) members;
};

int system_names_compare(const struct description *left, const struct description *right)
{
    int order = strcmp(left->system, right->system);
    order = order ? order : ORDER_OF(left->platform, right->platform);
    order = order ? order : strcmp(left->sysplex, right->sysplex);
    return order ? order : strcmp(left->smf_id, right->smf_id);
}

static void take_names(struct description *description, const struct description *from)
{
    TEXT_COPY(description->system, from->system);
    TEXT_COPY(description->sysplex, from->sysplex);
    TEXT_COPY(description->smf_id, from->smf_id);
}

static void add_member(struct map *systems, const struct port_member *member)
{
    struct description key = description_key(&member->key, PART_PLATFORM);
    take_names(&key, &member->key);
    struct named_system *system = map_entry(systems, &key);
    struct time_span own = coverage_extent(&member->covered);
    if (system->members.count > 0)
        own = (struct time_span){MINIMUM(own.start, system->life.start),
                                 MAXIMUM(own.end, system->life.end)};
    system->life = own;
    APPEND(system->members, member);
}

/* Linux guests share a partition, and their function IDs may be virtual. */
static bool is_same_place(const struct description *left, const struct description *right)
{
    if (!left->machine[0] || strcmp(left->machine, right->machine) != 0 ||
        (left->platform == PLATFORM_LINUX && strcmp(left->owner, right->owner) != 0))
        return false;
    return (left->lpar[0] && strcmp(left->lpar, right->lpar) == 0) ||
           (left->pfid == right->pfid && left->pchid == right->pchid);
}

/* The old name's last functions are held against the new one's first. */
static bool takes_place_of(const struct named_system *later, const struct named_system *earlier)
{
    int64_t pause = later->life.start - earlier->life.end;
    if (later->key.platform != earlier->key.platform || pause < -MEETING_OVERLAP ||
        pause > TIME_TO_MOVE || later->life.start <= earlier->life.start ||
        later->life.end <= earlier->life.end)
        return false;
    for (size_t i = 0; i < earlier->members.count; i++) {
        const struct port_member *old = earlier->members.items[i];
        for (size_t j = 0; earlier->life.end - coverage_extent(&old->covered).end <= TIME_TO_MOVE &&
                           j < later->members.count;
             j++) {
            const struct port_member *new = later->members.items[j];
            if (coverage_extent(&new->covered).start - later->life.start <= TIME_TO_MOVE &&
                is_same_place(old->latest, new->latest))
                return true;
        }
    }
    return false;
}

/* The site's word comes first. Without it, two systems that could be the successor are none. */
static const struct named_system *
find_successor(const struct map *systems, const struct named_system *earlier, struct site *site)
{
    const struct named_system *named = NULL, *found = NULL;
    size_t count = 0;
    for (size_t i = 0; i < systems->entries.count; i++) {
        const struct named_system *later = systems->entries.items[i];
        const char *formerly = site ? site_system(site, later->key.system).formerly : NULL;
        if (later == earlier || later->key.platform != earlier->key.platform)
            continue;
        if (formerly && text_same(formerly, earlier->key.system)) {
            named = named && named->life.end > later->life.end ? named : later;
        } else if (!formerly && takes_place_of(later, earlier)) {
            found = later;
            count++;
        }
    }
    bool is_retired = site && site_system(site, earlier->key.system).retired != UNKNOWN;
    return named ? named : count == 1 && !is_retired ? found : NULL;
}

static void release_system(void *entry)
{
    free(((struct named_system *)entry)->members.items);
}

rename_list renames_find(const struct grouping *members, struct site *site)
{
    struct map systems = MAP_OF(struct description, struct named_system);
    rename_list renames = {0};
    for (size_t i = 0; i < grouping_count(members); i++)
        add_member(&systems, grouping_at(members, i));
    for (size_t i = 0; i < systems.entries.count; i++) {
        const struct named_system *earlier = systems.entries.items[i],
                                  *later = find_successor(&systems, earlier, site);
        if (later && later->life.end > earlier->life.end)
            APPEND(renames, ((struct rename){
                                earlier->key, later->key, {earlier->life.end, later->life.start}}));
    }
    map_clear(&systems, release_system);
    return renames;
}

/* Each name ends later than the one before it, so there is no circle. */
void renames_apply(const rename_list *renames, struct description *function)
{
    for (size_t i = 0; i < renames->count;) {
        bool applies = system_names_compare(&renames->items[i].from, function) == 0;
        if (applies)
            take_names(function, &renames->items[i].to);
        i = applies ? 0 : i + 1;
    }
}
