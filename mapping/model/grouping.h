/* Finds a sample's group by parts of its description, in one short look-up. */
#pragma once

#include "mapping/model/description.h"

/* How many groups to fetch into the cache before they are needed. */
enum { PREFETCH_DISTANCE = 16 };

struct known_group {
    const struct description *description;
    void *group;
};

/* A group is any struct that begins with a `struct description`, its key. */
struct grouping {
    unsigned parts;
    struct map groups;
    ARRAY(struct known_group) known; /* in the order in which they first came */
    struct map positions;            /* from the address of a description to its place in `known` */
    size_t next;                     /* the place after the last that was asked for */
};

struct grouping grouping_make(unsigned parts, size_t group_size);

/* A new group is zero apart from its key. `description` must outlive the grouping. */
void *grouping_obtain(struct grouping *grouping, const struct description *description);

/*
 * The groups of thousands of functions do not fit in the processor's cache. Call this after each
 * grouping_obtain. It passes the groups that are likely to come next to `prefetch`, several at a
 * time, so that the waits for their memory overlap.
 */
static inline void grouping_prefetch(const struct grouping *grouping,
                                     void (*prefetch)(const void *group))
{
    if (grouping->next % PREFETCH_DISTANCE != 0)
        return;
    for (size_t i = grouping->next;
         i < MINIMUM(grouping->next + PREFETCH_DISTANCE, grouping->known.count); i++)
        prefetch(grouping->known.items[i].group);
}

/* Puts the groups in the order of description_compare. */
void grouping_sort(struct grouping *grouping);

static inline size_t grouping_count(const struct grouping *grouping)
{
    return grouping->groups.entries.count;
}

static inline void *grouping_at(const struct grouping *grouping, size_t index)
{
    return grouping->groups.entries.items[index];
}

void grouping_free(struct grouping *grouping, void (*release)(void *group));
