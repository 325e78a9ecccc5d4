#include "mapping/dataset/ordering.h"

struct function_reach {
    struct description key;
    bool has_rows;
    int64_t start, end;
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

static inline bool row_precedes(const void *left, const void *right)
{
    const struct row *first = left, *second = right;
    int order = compare_places(first, second);
    if (order == 0)
        order = compare_contents(first, second);
    return (order ? order : description_compare(first->description, second->description)) < 0;
}

void ordering_add(struct ordering *ordering, const struct description *description, int64_t start,
                  int64_t end, struct bytes packed)
{
    struct row *row = malloc(sizeof *row + packed.length);
    if (row) {
        uint64_t rank = (uint64_t)description->platform << 56 |
                        load64((const uint8_t *)description->system) >> 8;
        *row = (struct row){
            description, start, end, rank, (uint32_t)description->pfid, (uint32_t)packed.length};
        memcpy(row->packed, packed.data, packed.length);
    }
    if (!row || !heap_push(&ordering->waiting, row, row_precedes)) {
        free(row);
        ordering->failed = true;
    }
}

/* RMF may write a function twice in an interval, so only equal rows are duplicates. */
static void drop_equal_rows(struct ordering *ordering, const struct row *row)
{
    while (ordering->waiting.count > 0 && compare_places(row, ordering->waiting.items[0]) == 0) {
        const struct row *next = ordering->waiting.items[0];
        if (compare_contents(row, next) != 0) {
            ordering->conflicts +=
                strcmp(row->description->sysplex, next->description->sysplex) == 0 &&
                strcmp(row->description->smf_id, next->description->smf_id) == 0;
            return;
        }
        ordering->duplicates++;
        free(heap_pop(&ordering->waiting, row_precedes));
    }
}

/* The rows of a z/VM function never overlap, unless some were converted earlier from other files.
 */
static bool overlaps_earlier_row(struct ordering *ordering, const struct row *row)
{
    struct function_reach *reach = grouping_obtain(&ordering->functions, row->description);
    if (!reach) {
        ordering->failed = true;
        return false;
    }
    if (reach->has_rows &&
        (row->start < reach->end || (row->start == reach->start && row->end == reach->end)))
        return true;
    reach->has_rows = true;
    reach->start = row->start;
    reach->end = row->end;
    return false;
}

struct row *ordering_next(struct ordering *ordering, int64_t limit)
{
    while (ordering->waiting.count > 0 &&
           ((struct row *)ordering->waiting.items[0])->start < limit) {
        struct row *row = heap_pop(&ordering->waiting, row_precedes);
        if (row->description->platform == PLATFORM_ZOS)
            drop_equal_rows(ordering, row);
        if (row->description->platform == PLATFORM_ZOS || !overlaps_earlier_row(ordering, row))
            return row;
        ordering->duplicates++;
        free(row);
    }
    return NULL;
}

void ordering_free(struct ordering *ordering)
{
    for (size_t i = 0; i < ordering->waiting.count; i++)
        free(ordering->waiting.items[i]);
    free(ordering->waiting.items);
    grouping_free(&ordering->functions, NULL);
}
