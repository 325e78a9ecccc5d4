/*
 * Usage by adapter. Which port a function without one belongs to is known only at the end, so
 * finished cells wait here, packed, and are joined then.
 */
#include "reports/measured/usage.h"

#include "reports/measured/naming.h"

struct packed_tally {
    const struct description *key;
    double work_seconds, pool_offered, link_seconds;
    bool has_work_maximum, has_unlike_buckets;
    struct operations_and_bytes per_byte[OPERATION_KINDS];
    uint8_t packed[];
};

void usage_keep_for_end(struct usage *usage, const struct description *key, struct usage_cell *cell)
{
    struct packed_counts storage;
    const struct tally *tally = cell->tally;
    struct bytes packed = sample_pack(&tally->totals, &storage);
    cell->packed_tally = allocate(1, sizeof *cell->packed_tally + packed.length);
    *cell->packed_tally = (struct packed_tally){key,
                                                tally->divisors.work_seconds,
                                                tally->divisors.pool_offered,
                                                tally->divisors.seconds[COUNT_LINK_BUSY_US],
                                                tally->has_work_maximum,
                                                tally->has_unlike_buckets,
                                                {{0, 0}}};
    memcpy(cell->packed_tally->per_byte, tally->per_byte, sizeof tally->per_byte);
    memcpy(cell->packed_tally->packed, packed.data, packed.length);
    free(cell->tally);
    cell->tally = NULL;
    APPEND(usage->kept_cells, *cell);
    *cell = (struct usage_cell){0};
}

static int compare_kept(const void *left, const void *right)
{
    const struct usage_cell *first = left, *second = right;
    int order = ORDER_OF(first->period.start, second->period.start);
    return order ? order : description_compare(first->packed_tally->key, second->packed_tally->key);
}

static void add_kept_cell(const struct usage *usage, struct usage_cell *sum,
                          const struct usage_cell *cell)
{
    const struct packed_tally *packed_tally = cell->packed_tally;
    struct tally *tally = sum->tally;
    struct sample totals = {.end = 1};
    sample_unpack(packed_tally->packed, &totals);
    bool has_longer_link = packed_tally->link_seconds > tally->divisors.seconds[COUNT_LINK_BUSY_US];
    for (uint64_t rest = totals.present; rest;) {
        enum count count = take_count(&rest);
        if (count == COUNT_CELSIUS_PEAK) {
            sample_raise(&tally->totals, count, totals.counts[count]);
        } else if (!(COUNT_BIT(count) & usage->sets.machine_wide)) {
            sample_add(&tally->totals, count, totals.counts[count]);
        } else if (has_longer_link) {
            sample_set(&tally->totals, count, totals.counts[count]);
            tally->divisors.seconds[count] = packed_tally->link_seconds;
        }
    }
    tally_add_response_times(tally, &totals, (struct time_span){0, 1});
    tally->has_unlike_buckets |= packed_tally->has_unlike_buckets;
    tally->divisors.work_seconds += packed_tally->work_seconds;
    tally->divisors.pool_offered += packed_tally->pool_offered;
    tally->has_work_maximum |= packed_tally->has_work_maximum;
    for (size_t kind = 0; kind < OPERATION_KINDS; kind++) {
        tally->per_byte[kind].operations += packed_tally->per_byte[kind].operations;
        tally->per_byte[kind].bytes += packed_tally->per_byte[kind].bytes;
    }
    sum->functions += cell->functions;
    coverage_merge(&sum->covered, &cell->covered);
}

bool usage_add_kept_rows(struct usage *usage)
{
    struct port_census census;
    port_census_take(&census, &usage->groups);
    for (size_t i = 0; i < grouping_count(&usage->groups); i++) {
        struct description *key = grouping_at(&usage->groups, i);
        key->port = port_census_key(&census, key).port;
    }
    port_census_free(&census);
    ARRAY_SORT(usage->kept_cells, compare_kept);
    for (size_t next = 0; !usage->table->failed && next < usage->kept_cells.count;) {
        const struct usage_cell *first = &usage->kept_cells.items[next];
        struct tally tally = {0};
        struct usage_cell sum = {.period = first->period, .latest = first->latest, .tally = &tally};
        while (next < usage->kept_cells.count &&
               compare_kept(first, &usage->kept_cells.items[next]) == 0)
            add_kept_cell(usage, &sum, &usage->kept_cells.items[next++]);
        usage_add_rows(usage, first->packed_tally->key, &sum);
        free(sum.covered.items);
    }
    return !usage->table->failed;
}
