#include "mapping/dataset/ordering.h"

#include "core/clock.h"

struct function_reach {
    struct description key;
    bool has_rows;
    int64_t start, end;
    struct provenance provenance;
};

void ordering_init(struct ordering *ordering)
{
    *ordering = (struct ordering){
        .functions = grouping_make(PARTS_OF_FUNCTION, sizeof(struct function_reach))};
}

/* The published order: start, platform, system and PFID, and then the end. */
static inline int compare_places(const struct row *left, const struct row *right)
{
    if (left->start != right->start)
        return ORDER_OF(left->start, right->start);
    if (left->system_rank != right->system_rank)
        return ORDER_OF(left->system_rank, right->system_rank);
    bool has_longer_name = (uint8_t)left->system_rank != 0;
    int order = has_longer_name ? strcmp(left->description->system, right->description->system) : 0;
    if (order != 0)
        return order;
    return left->pfid != right->pfid ? ORDER_OF(left->pfid, right->pfid)
                                     : ORDER_OF(left->end, right->end);
}

/* Everything but `machine` and `lpar`. The fuller row comes first. */
static int compare_contents(const struct row *left, const struct row *right)
{
    int order = description_compare_recorded(left->description, right->description);
    if (order != 0 || left->length != right->length)
        return order ? order : ORDER_OF(right->length, left->length);
    return memcmp(left->packed, right->packed, left->length);
}

/* Raw rows come before stored ones, which have lost their record. */
static int compare_provenances(struct provenance left, struct provenance right)
{
    if (left.record != right.record)
        return ORDER_OF(right.record, left.record);
    return left.record ? ORDER_OF(left.section, right.section) : ORDER_OF(left.input, right.input);
}

static int compare_rows(const struct row *left, const struct row *right)
{
    int order = compare_places(left, right);
    order = order ? order : compare_contents(left, right);
    order = order ? order : description_compare(left->description, right->description);
    return order ? order : compare_provenances(left->provenance, right->provenance);
}

/* Nearly always the first three numbers decide, and here they do so with one branch. */
static inline bool row_precedes(const void *left, const void *right)
{
    const struct row *first = left, *second = right;
    int order = 4 * ORDER_OF(first->start, second->start) +
                2 * ORDER_OF(first->system_rank, second->system_rank) +
                ((uint8_t)first->system_rank == 0) * ORDER_OF(first->pfid, second->pfid);
    return (__builtin_expect(order != 0, true) ? order : compare_rows(first, second)) < 0;
}

static void *pop_spare(void **list)
{
    void *spare = *list;
    memcpy(list, spare, sizeof *list);
    return spare;
}

/* Rows are made and dropped by the million and on any thread, which malloc is slow at. */
static struct row *take_spare(struct ordering *ordering, size_t packed_length)
{
    size_t steps = (sizeof(struct row) + packed_length) / SPARE_STEP;
    return ordering->spares[steps] ? pop_spare(&ordering->spares[steps])
                                   : malloc((steps + 1) * SPARE_STEP);
}

void ordering_give_back(struct ordering *ordering, struct row *row)
{
    void **list = &ordering->spares[(sizeof *row + row->length) / SPARE_STEP];
    memcpy(row, list, sizeof *list);
    *list = row;
}

void ordering_add(struct ordering *ordering, const struct description *description, int64_t start,
                  int64_t end, struct provenance provenance, struct bytes packed)
{
    struct row *row = take_spare(ordering, packed.length);
    if (row) {
        uint64_t rank = (uint64_t)description->platform << 56 |
                        load64((const uint8_t *)description->system) >> 8;
        *row = (struct row){description,
                            start,
                            end,
                            rank,
                            provenance,
                            (uint32_t)description->pfid,
                            (uint32_t)packed.length};
        memcpy(row->packed, packed.data, packed.length);
    }
    if (!row || !heap_push(&ordering->waiting, row, row_precedes)) {
        free(row);
        ordering->failed = true;
    }
}

/* RMF may write a function twice in a record. Stored rows of one file are taken to be such. */
static bool are_siblings(struct provenance left, struct provenance right)
{
    return left.record == right.record && (left.record || left.input == right.input);
}

/* The machine is not compared, since it comes from other records or from --systems. */
static void drop_copies(struct ordering *ordering, const struct row *row)
{
    while (ordering->waiting.count > 0) {
        const struct row *next = ordering->waiting.items[0];
        if (compare_places(row, next) != 0 || compare_contents(row, next) != 0)
            return;
        bool is_other_section = row->provenance.record == next->provenance.record &&
                                row->provenance.section != next->provenance.section;
        bool is_namesake = row->provenance.record && next->provenance.record &&
                           strcmp(row->description->machine, next->description->machine) != 0 &&
                           row->provenance.record != next->provenance.record;
        if (is_other_section || is_namesake)
            return;
        ordering->duplicates++;
        ordering_give_back(ordering, heap_pop(&ordering->waiting, row_precedes));
    }
}

/* Of rows of one function that overlap, the first stands. z/OS intervals may do so by some jitter.
 */
static bool overlaps_earlier_row(struct ordering *ordering, const struct row *row)
{
    struct function_reach *reach = grouping_obtain(&ordering->functions, row->description);
    if (!reach) {
        ordering->failed = true;
        return false;
    }
    bool is_zos = row->description->platform == PLATFORM_ZOS;
    bool is_same_time = reach->has_rows && row->start == reach->start && row->end == reach->end;
    if (is_same_time && is_zos && are_siblings(reach->provenance, row->provenance)) {
        ordering->repeats++;
        return false;
    }
    if (is_same_time || (reach->has_rows && reach->end - row->start >= (is_zos ? SECOND : 1))) {
        *(is_zos ? &ordering->overlaps : &ordering->duplicates) += 1;
        return true;
    }
    reach->has_rows = true;
    reach->start = row->start;
    reach->end = row->end;
    reach->provenance = row->provenance;
    return false;
}

struct row *ordering_next(struct ordering *ordering, int64_t limit)
{
    while (ordering->waiting.count > 0 &&
           ((struct row *)ordering->waiting.items[0])->start < limit) {
        struct row *row = heap_pop(&ordering->waiting, row_precedes);
        if (row->description->platform == PLATFORM_ZOS)
            drop_copies(ordering, row);
        if (!overlaps_earlier_row(ordering, row))
            return row;
        ordering_give_back(ordering, row);
    }
    return NULL;
}

void ordering_free(struct ordering *ordering)
{
    for (size_t i = 0; i < ordering->waiting.count; i++)
        free(ordering->waiting.items[i]);
    free(ordering->waiting.items);
    for (size_t steps = 0; steps < SPARE_SIZES; steps++)
        while (ordering->spares[steps])
            free(pop_spare(&ordering->spares[steps]));
    grouping_free(&ordering->functions, NULL);
}
