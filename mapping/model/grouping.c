#include "mapping/model/grouping.h"

struct position {
    const struct description *description;
    size_t after; /* its index in `known` plus 1 */
};

struct grouping grouping_make(unsigned parts, size_t group_size)
{
    return (struct grouping){
        .parts = parts,
        .groups = {.key_size = sizeof(struct description), .entry_size = group_size},
        .positions = MAP_OF(void *, struct position),
    };
}

/* Sets `next` to the index of the description in `known`, to which it is added if it is new. */
static bool find_known(struct grouping *grouping, const struct description *description)
{
    struct position *position =
        map_obtain_by_address(&grouping->positions, (const void *[]){description}, 1);
    if (position && position->after == 0) {
        struct description key = description_key(description, grouping->parts);
        struct known_group known = {description, map_obtain(&grouping->groups, &key)};
        if (known.group && ARRAY_PUSH(grouping->known, known))
            position->after = grouping->known.count;
    }
    if (!position || position->after == 0)
        return false;
    grouping->next = position->after - 1;
    return true;
}

/*
 * Each interval repeats the functions in the same order, so the next is tried first. With thousands
 * of functions, a search for each would miss the processor's cache.
 */
void *grouping_obtain(struct grouping *grouping, const struct description *description)
{
    if (grouping->next + PREFETCH_DISTANCE < grouping->known.count)
        __builtin_prefetch(&grouping->known.items[grouping->next + PREFETCH_DISTANCE]);
    bool is_next = grouping->next < grouping->known.count &&
                   grouping->known.items[grouping->next].description == description;
    return is_next || find_known(grouping, description)
               ? grouping->known.items[grouping->next++].group
               : NULL;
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
    map_clear(&grouping->positions, NULL);
    free(grouping->known.items);
    *grouping = grouping_make(grouping->parts, grouping->groups.entry_size);
}
