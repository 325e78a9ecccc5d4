#include "mapping/model/grouping.h"

struct known {
    const struct description *description;
    void *group;
};

struct grouping grouping_make(unsigned parts, size_t group_size)
{
    return (struct grouping){
        .parts = parts,
        .groups = {.key_size = sizeof(struct description), .entry_size = group_size},
        .known = MAP_OF(void *, struct known),
    };
}

void *grouping_obtain(struct grouping *grouping, const struct description *description)
{
    struct known *known = map_obtain_by_address(&grouping->known, (const void *[]){description}, 1);
    if (known && !known->group) {
        struct description key = description_key(description, grouping->parts);
        known->group = map_obtain(&grouping->groups, &key);
    }
    return known ? known->group : NULL;
}

static int compare_groups(const void *left, const void *right)
{
    return description_compare(*(void *const *)left, *(void *const *)right);
}

void grouping_sort(struct grouping *grouping)
{
    ARRAY_SORT(grouping->groups.entries, compare_groups);
}

void grouping_free(struct grouping *grouping, void (*release)(void *group))
{
    map_clear(&grouping->groups, release);
    map_clear(&grouping->known, NULL);
}
