/* A hash map of fixed-size entries that begin with their key. Entries never move. */
#pragma once

#include "core/array.h"
#include "core/bytes.h"

struct map_slot {
    uint64_t hash;
    void *entry;
};

/* Keys are compared as bytes, so they must have no padding. */
struct map {
    size_t key_size, entry_size;
    ARRAY(void *) entries; /* in order of arrival; callers may sort them */
    struct map_slot *slots;
    size_t slot_count;
};

#define MAP_OF(key_type, entry_type) \
    ((struct map){.key_size = sizeof(key_type), .entry_size = sizeof(entry_type)})

uint64_t hash_bytes(const void *data, size_t length);

void *map_find(const struct map *map, const void *key);

/* The entry for `key`; a new one is zero apart from the key. NULL when memory runs out. */
void *map_obtain(struct map *map, const void *key);

void *map_obtain_hashed(struct map *map, const void *key, uint64_t hash);

/*
 * A faster map_obtain, for a map whose keys are `count` pointers. Such a map must not be searched
 * in any other way. It is inline because it is called several times for each row.
 */
static inline void *map_obtain_by_address(struct map *map, const void *const *key, size_t count)
{
    uint64_t hash = 0;
    for (size_t i = 0; i < count; i++)
        hash = (hash + (uintptr_t)key[i]) * 0x9E3779B97F4A7C15U;
    hash ^= hash >> 32;
    for (size_t index = hash; map->slots; index++) {
        const struct map_slot *slot = &map->slots[index & (map->slot_count - 1)];
        if (!slot->entry)
            break;
        if (slot->hash == hash && memcmp(slot->entry, key, count * sizeof *key) == 0)
            return slot->entry;
    }
    return map_obtain_hashed(map, key, hash);
}

/* Empties the map, first calling `release`, unless NULL, on each entry. It can be used again. */
void map_clear(struct map *map, void (*release)(void *entry));
