/*
 * Usage by adapter. Which port a function without one belongs to is known only at the end, so
 * finished cells wait here, packed, and are joined then.
 */
#include "reports/measured/usage.h"

#include "reports/measured/naming.h"

struct shelved_tally {
    const struct description *key;
    double work_seconds, pool_offered, link_seconds;
    bool has_work_maximum, has_unlike_buckets;
    struct operations_and_bytes per_byte[OPERATION_KINDS];
    uint8_t packed[];
};

void usage_shelve(struct usage *usage, const struct description *key, struct usage_cell *cell)
{
    struct packed_counts storage;
    const struct tally *tally = cell->tally;
    struct bytes packed = sample_pack(&tally->totals, &storage);
    cell->shelved = allocate(1, sizeof *cell->shelved + packed.length);
    *cell->shelved = (struct shelved_tally){key,
                                            tally->divisors.work_seconds,
                                            tally->divisors.pool_offered,
                                            tally->divisors.seconds[COUNT_LINK_BUSY_US],
                                            tally->has_work_maximum,
                                            tally->has_unlike_buckets,
                                            {{0, 0}}};
    memcpy(cell->shelved->per_byte, tally->per_byte, sizeof tally->per_byte);
    memcpy(cell->shelved->packed, packed.data, packed.length);
    free(cell->tally);
    cell->tally = NULL;
    APPEND(usage->shelf, *cell);
    *cell = (struct usage_cell){0};
}

static int compare_shelved(const void *left, const void *right)
{
    const struct usage_cell *first = left, *second = right;
    int order = ORDER_OF(first->period.start, second->period.start);
    return order ? order : description_compare(first->shelved->key, second->shelved->key);
}

static void unshelve_into(const struct usage *usage, struct usage_cell *sum,
                          const struct usage_cell *cell)
{
    const struct shelved_tally *shelved = cell->shelved;
    struct tally *tally = sum->tally;
    struct sample totals = {.end = 1};
    sample_unpack(shelved->packed, &totals);
    bool has_longer_link = shelved->link_seconds > tally->divisors.seconds[COUNT_LINK_BUSY_US];
    for (uint64_t rest = totals.present; rest;) {
        enum count count = take_count(&rest);
        if (!(COUNT_BIT(count) & usage->sets.machine_wide)) {
            sample_add(&tally->totals, count, totals.counts[count]);
        } else if (has_longer_link) {
            sample_set(&tally->totals, count, totals.counts[count]);
            tally->divisors.seconds[count] = shelved->link_seconds;
        }
    }
    tally_add_response_times(tally, &totals, (struct time_span){0, 1});
    tally->has_unlike_buckets |= shelved->has_unlike_buckets;
    tally->divisors.work_seconds += shelved->work_seconds;
    tally->divisors.pool_offered += shelved->pool_offered;
    tally->has_work_maximum |= shelved->has_work_maximum;
    for (size_t kind = 0; kind < OPERATION_KINDS; kind++) {
        tally->per_byte[kind].operations += shelved->per_byte[kind].operations;
        tally->per_byte[kind].bytes += shelved->per_byte[kind].bytes;
    }
    sum->functions += cell->functions;
    coverage_merge(&sum->covered, &cell->covered);
}

bool usage_empty_shelf(struct usage *usage)
{
    struct port_census census;
    port_census_take(&census, &usage->groups);
    for (size_t i = 0; i < grouping_count(&usage->groups); i++) {
        struct description *key = grouping_at(&usage->groups, i);
        key->port = port_census_key(&census, key).port;
    }
    port_census_free(&census);
    ARRAY_SORT(usage->shelf, compare_shelved);
    for (size_t next = 0; !usage->table->failed && next < usage->shelf.count;) {
        const struct usage_cell *first = &usage->shelf.items[next];
        struct tally tally = {0};
        struct usage_cell sum = {.period = first->period, .latest = first->latest, .tally = &tally};
        while (next < usage->shelf.count && compare_shelved(first, &usage->shelf.items[next]) == 0)
            unshelve_into(usage, &sum, &usage->shelf.items[next++]);
        usage_add_rows(usage, first->shelved->key, &sum);
        free(sum.covered.items);
    }
    return !usage->table->failed;
}
