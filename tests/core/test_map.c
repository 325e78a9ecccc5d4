#include "tests/support/testing.h"

#include "core/map.h"

struct small {
    uint32_t key, value;
};

struct large {
    uint32_t key, values[700];
};

/* Each entry is filled with its own key, so entries that overlap or move spoil each other. */
static void check_entries(struct map map, uint32_t count)
{
    size_t words = map.entry_size / sizeof(uint32_t);
    for (uint32_t key = 1; key <= count; key++) {
        uint32_t *entry = map_obtain(&map, &key);
        for (size_t i = 1; i < words; i++) {
            assert_int_equal(entry[i], 0);
            entry[i] = key;
        }
    }
    assert_int_equal(map.entries.count, count);
    for (uint32_t key = 1; key <= count; key++) {
        const uint32_t *entry = map_find(&map, &key);
        assert_ptr_equal(entry, map.entries.items[key - 1]);
        for (size_t i = 0; i < words; i++)
            assert_int_equal(entry[i], key);
    }
    assert_null(map_find(&map, &(uint32_t){count + 1}));
    map_clear(&map, NULL);
}

TEST(new_entries_are_zero_and_stay_where_they_are)
{
    check_entries(MAP_OF(uint32_t, struct small), 20000);
    check_entries(MAP_OF(uint32_t, struct large), 7);
}

struct counted {
    uint64_t key;
    int *releases;
};

static void count_release(void *entry)
{
    ++*((struct counted *)entry)->releases;
}

TEST(clearing_releases_each_entry_and_leaves_a_map_that_can_be_used)
{
    struct map map = MAP_OF(uint64_t, struct counted);
    int releases = 0;
    for (int round = 1; round <= 2; round++) {
        for (uint64_t key = 0; key < 50; key++)
            ((struct counted *)map_obtain(&map, &key))->releases = &releases;
        map_clear(&map, count_release);
        assert_int_equal(releases, 50 * round);
        assert_null(map_find(&map, &(uint64_t){1}));
    }
}

RUN_TESTS(cmocka_unit_test(new_entries_are_zero_and_stay_where_they_are),
          cmocka_unit_test(clearing_releases_each_entry_and_leaves_a_map_that_can_be_used))
