#include "core/map.h"

static uint64_t mix(uint64_t left, uint64_t right)
{
    uint128 product = (uint128)(left ^ 0x9E3779B97F4A7C15U) * (right ^ 0xD1B54A32D192ED03U);
    return (uint64_t)product ^ (uint64_t)(product >> 64);
}

static uint64_t load_word(const uint8_t *at)
{
    uint64_t word;
    memcpy(&word, at, sizeof word);
    return HOST_IS_BIG_ENDIAN ? __builtin_bswap64(word) : word;
}

/* The same on every host, since hashes break ties and name files. */
uint64_t hash_bytes(const void *data, size_t length)
{
    const uint8_t *at = data;
    uint64_t hash = length;
    for (; length >= 16; length -= 16, at += 16)
        hash = mix(load_word(at), load_word(at + 8) + hash);
    for (; length >= 8; length -= 8, at += 8)
        hash = mix(hash, load_word(at));
    uint64_t tail = 0;
    while (length-- > 0)
        tail = tail << 8 | *at++;
    return mix(hash, tail);
}

/* Most keys are descriptions of some 500 bytes, so the products here do not wait for each other. */
static uint64_t hash_key(const struct map *map, const void *key)
{
    const uint8_t *at = key;
    size_t length = map->key_size;
    uint64_t sum = 0;
    for (; length >= 32; length -= 16, at += 16)
        sum = (sum << 1 | sum >> 63) + mix(load_word(at) + length, load_word(at + 8));
    return mix(sum, hash_bytes(at, length));
}

static struct map_slot *find_slot(const struct map *map, const void *key, uint64_t hash)
{
    for (size_t index = hash;; index++) {
        struct map_slot *slot = &map->slots[index & (map->slot_count - 1)];
        if (!slot->entry || (slot->hash == hash && memcmp(slot->entry, key, map->key_size) == 0))
            return slot;
    }
}

static bool add_slots(struct map *map)
{
    struct map larger = *map;
    larger.slot_count = MAXIMUM(2 * map->slot_count, 16);
    larger.slots = calloc(larger.slot_count, sizeof *larger.slots);
    if (!larger.slots)
        return false;
    for (size_t i = 0; i < map->slot_count; i++)
        if (map->slots[i].entry)
            *find_slot(&larger, map->slots[i].entry, map->slots[i].hash) = map->slots[i];
    free(map->slots);
    map->slots = larger.slots;
    map->slot_count = larger.slot_count;
    return true;
}

void *map_find(const struct map *map, const void *key)
{
    return map->slots ? find_slot(map, key, hash_key(map, key))->entry : NULL;
}

void *map_obtain(struct map *map, const void *key)
{
    return map_obtain_hashed(map, key, hash_key(map, key));
}

void *map_obtain_hashed(struct map *map, const void *key, uint64_t hash)
{
    if (2 * map->entries.count >= map->slot_count && !add_slots(map))
        return NULL;
    struct map_slot *slot = find_slot(map, key, hash);
    if (slot->entry)
        return slot->entry;
    void *entry = calloc(1, map->entry_size);
    if (!entry || !ARRAY_PUSH(map->entries, entry)) {
        free(entry);
        return NULL;
    }
    memcpy(entry, key, map->key_size);
    *slot = (struct map_slot){hash, entry};
    return entry;
}

void map_clear(struct map *map, void (*release)(void *entry))
{
    for (size_t i = 0; i < map->entries.count; i++) {
        if (release)
            release(map->entries.items[i]);
        free(map->entries.items[i]);
    }
    free(map->entries.items);
    free(map->slots);
    *map = (struct map){.key_size = map->key_size, .entry_size = map->entry_size};
}
