#include "mapping/dataset/row_queue.h"

/*
 * The published order: start, platform, system and PFID. Of rows that are equal in those the first
 * will stand, so a whole row comes before the rest of one, and a longer before a shorter.
 */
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
    if (left->pfid != right->pfid)
        return ORDER_OF(left->pfid, right->pfid);
    return left->is_rest != right->is_rest ? ORDER_OF(left->is_rest, right->is_rest)
                                           : ORDER_OF(right->end, left->end);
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
static struct row *take_spare(struct row_queue *queue, size_t packed_length)
{
    size_t steps = (sizeof(struct row) + packed_length) / SPARE_STEP;
    return queue->spares[steps] ? pop_spare(&queue->spares[steps])
                                : malloc((steps + 1) * SPARE_STEP);
}

void row_queue_give_back(struct row_queue *queue, struct row *row)
{
    void **list = &queue->spares[(sizeof *row + row->length) / SPARE_STEP];
    memcpy(row, list, sizeof *list);
    *list = row;
}

struct row *row_queue_add(struct row_queue *queue, const struct row *model, struct bytes packed)
{
    struct row *row = take_spare(queue, packed.length);
    if (row) {
        *row = *model;
        row->system_rank = (uint64_t)model->description->platform << 56 |
                           load64((const uint8_t *)model->description->system) >> 8;
        row->pfid = (uint32_t)model->description->pfid;
        row->length = (uint16_t)packed.length;
        memcpy(row->packed, packed.data, packed.length);
    }
    if (!row || !heap_push(&queue->waiting, row, row_precedes)) {
        free(row);
        queue->failed = true;
        return NULL;
    }
    return row;
}

struct row *row_queue_take(struct row_queue *queue, int64_t limit)
{
    const struct row *first = row_queue_first(queue);
    return first && first->start < limit ? heap_pop(&queue->waiting, row_precedes) : NULL;
}

bool row_comes_before(const struct row *left, const struct row *right)
{
    return row_precedes(left, right);
}

bool rows_have_same_place(const struct row *left, const struct row *right)
{
    return compare_places(left, right) == 0;
}

bool rows_have_same_contents(const struct row *left, const struct row *right)
{
    return compare_contents(left, right) == 0;
}

void row_queue_free(struct row_queue *queue)
{
    for (size_t i = 0; i < queue->waiting.count; i++)
        free(queue->waiting.items[i]);
    free(queue->waiting.items);
    for (size_t steps = 0; steps < SPARE_SIZES; steps++)
        while (queue->spares[steps])
            free(pop_spare(&queue->spares[steps]));
}
