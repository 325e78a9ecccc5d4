#include "mapping/dataset/host_names.h"

#include "core/text.h"

struct name_use {
    struct description key;
    bool is_seen;
    int64_t first, last;
};

struct place {
    struct description key;
    const struct name_use *latest;
};

struct arrival {
    struct host_name {
        char text[sizeof blank_description.system];
    } name;
    int64_t time;
};

void host_names_init(struct host_names *names)
{
    *names = (struct host_names){
        grouping_make(PARTS_OF_SYSTEM, sizeof(struct name_use)),
        grouping_make(PARTS_OF_SYSTEM | PART_ANY_HOST_NAME, sizeof(struct place)),
        MAP_OF(struct host_name, struct arrival)};
}

static bool extend(struct name_use *use, int64_t first, int64_t last)
{
    if (!use)
        return false;
    use->first = use->is_seen ? MINIMUM(use->first, first) : first;
    use->last = use->is_seen ? MAXIMUM(use->last, last) : last;
    use->is_seen = true;
    return true;
}

bool host_names_add(struct host_names *names, const struct description *function, int64_t time)
{
    return extend(grouping_obtain(&names->uses, function), time, time);
}

bool host_names_merge(struct host_names *names, const struct host_names *other)
{
    for (size_t i = 0; i < grouping_count(&other->uses); i++) {
        const struct name_use *use = grouping_at(&other->uses, i);
        if (!extend(map_obtain(&names->uses.groups, &use->key), use->first, use->last))
            return false;
    }
    return true;
}

static struct host_name name_of(const struct description *description)
{
    struct host_name name;
    TEXT_COPY(name.text, description->system);
    return name;
}

bool host_names_finish(struct host_names *names)
{
    /* So that a tie does not depend on the order of the files. */
    grouping_sort(&names->uses);
    for (size_t i = 0; i < grouping_count(&names->uses); i++) {
        const struct name_use *use = grouping_at(&names->uses, i);
        struct place *place = grouping_obtain(&names->places, &use->key);
        if (!place)
            return false;
        if (!place->latest || use->last > place->latest->last)
            place->latest = use;
    }
    for (size_t i = 0; i < grouping_count(&names->places); i++) {
        const struct place *place = grouping_at(&names->places, i);
        struct host_name name = name_of(&place->latest->key);
        struct arrival *arrival = map_obtain(&names->arrivals, &name);
        if (!arrival)
            return false;
        arrival->time = MAXIMUM(arrival->time, place->latest->first);
    }
    return true;
}

/* A name that stops here and starts elsewhere has moved. What follows it here is another system. */
const char *reported_system_name(const struct host_names *names, const struct description *function)
{
    struct description own = description_key(function, names->uses.parts),
                       where = description_key(function, names->places.parts);
    struct host_name name = name_of(function);
    const struct name_use *use = map_find(&names->uses.groups, &own);
    const struct place *place = map_find(&names->places.groups, &where);
    const struct arrival *arrival = map_find(&names->arrivals, &name);
    if (!use || !place || (arrival && arrival->time > use->last))
        return function->system;
    return place->latest->key.system;
}

void host_names_free(struct host_names *names)
{
    grouping_free(&names->uses, NULL);
    grouping_free(&names->places, NULL);
    map_clear(&names->arrivals, NULL);
}
