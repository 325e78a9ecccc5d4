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

/* Empties the map, first calling `release`, unless NULL, on each entry. It can be used again. */
void map_clear(struct map *map, void (*release)(void *entry));
