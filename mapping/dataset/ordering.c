#include "mapping/dataset/ordering.h"

#include "mapping/dataset/long_rows.h"

void ordering_init(struct ordering *ordering)
{
    *ordering = (struct ordering){.functions = grouping_make(PARTS_OF_FUNCTION | PART_ANY_HOST_NAME,
                                                             sizeof(struct function_rows)),
                                  .sets = summing_sets_make()};
}

void ordering_add(struct ordering *ordering, const struct row *model, struct bytes packed)
{
    struct function_rows *rows = grouping_obtain(&ordering->functions, model->description);
    struct row *row = rows ? row_queue_add(&ordering->queue, model, packed) : NULL;
    ordering->failed |= !row;
    if (row)
        function_rows_link(rows, row, NULL);
}

static void count_overlaps(struct ordering *ordering, const struct row *row, uint64_t count)
{
    *(row->description->platform == PLATFORM_ZOS ? &ordering->overlaps : &ordering->duplicates) +=
        count;
}

/* RMF may write a function twice in a record. Stored rows of one file are taken to be such. */
static bool are_siblings(struct provenance left, struct provenance right)
{
    return left.record == right.record && (left.record || left.input == right.input);
}

/* The machine is not compared, since it comes from other records or from --systems. */
static bool is_copy(const struct row *row, const struct row *next)
{
    bool is_other_section = row->provenance.record == next->provenance.record &&
                            row->provenance.section != next->provenance.section;
    bool is_namesake = row->provenance.record && next->provenance.record &&
                       strcmp(row->description->machine, next->description->machine) != 0 &&
                       row->provenance.record != next->provenance.record;
    return !is_other_section && !is_namesake && rows_have_same_contents(row, next);
}

static void drop_copies(struct ordering *ordering, struct row *row)
{
    struct row_queue *queue = &ordering->queue;
    for (const struct row *next;
         (next = row_queue_first(queue)) && rows_have_same_place(row, next);) {
        if (!next->is_replaced && !is_copy(row, next)) {
            row->has_sibling = are_siblings(row->provenance, next->provenance);
            return;
        }
        struct row *copy = row_queue_take(queue, INT64_MAX);
        if (!copy->is_replaced) {
            ordering->duplicates++;
            function_rows_unlink(copy);
        }
        row_queue_give_back(queue, copy);
    }
}

/* A long row that starts inside this one will need its counts. */
static void keep_if_overlapping(struct ordering *ordering, const struct row *row)
{
    struct function_rows *rows = row->function;
    if (!starts_inside(row->later, row))
        return;
    if (rows->overlapping || (rows->overlapping = malloc(sizeof *rows->overlapping)))
        row_unpack(row, rows->overlapping);
    ordering->failed |= !rows->overlapping;
}

/*
 * The rest of a row waits its turn again, so that it gives way to any whole row that covers its
 * time. It starts where such a row would, which for z/OS is at a whole second.
 */
static void set_aside(struct ordering *ordering, const struct row *row)
{
    int64_t step = least_overlap(row->description),
            from =
                row->function->covered_until + floor_remainder(-row->function->covered_until, step);
    if (row->end - from < step) {
        count_overlaps(ordering, row, 1);
        return;
    }
    struct sample whole, rest;
    struct packed_counts packed;
    row_unpack(row, &whole);
    sample_part(&whole, from, row->end, &ordering->sets, &rest);
    ordering_add(ordering,
                 &(struct row){row->description, from, row->end, .provenance = row->provenance,
                               .is_rest = true, .is_estimate = true},
                 sample_pack(&rest, &packed));
}

static bool stands(struct ordering *ordering, struct row *row)
{
    struct function_rows *rows = row->function;
    bool is_same_time = rows->has_rows && row->start == rows->start && row->end == rows->end;
    if (is_same_time && !row->is_rest && row->description->platform == PLATFORM_ZOS &&
        are_siblings(rows->provenance, row->provenance)) {
        ordering->repeats++;
        row->has_sibling = true;
        return true;
    }
    if (is_same_time || (rows->has_rows && MINIMUM(rows->covered_until, row->end) - row->start >=
                                               least_overlap(row->description))) {
        set_aside(ordering, row);
        return false;
    }
    rows->covered_until = rows->has_rows ? MAXIMUM(rows->covered_until, row->end) : row->end;
    rows->has_rows = true;
    rows->start = row->start;
    rows->end = row->end;
    rows->provenance = row->provenance;
    ordering->trimmed += row->is_estimate;
    keep_if_overlapping(ordering, row);
    return true;
}

struct row *ordering_next(struct ordering *ordering, int64_t limit)
{
    struct row_queue *queue = &ordering->queue;
    for (const struct row *first; (first = row_queue_first(queue)) && first->end < limit;) {
        struct row *row = row_queue_take(queue, limit);
        if (!row->is_replaced && row->description->platform == PLATFORM_ZOS)
            drop_copies(ordering, row);
        if (!row->is_replaced && starts_inside(row->later, row))
            count_overlaps(ordering, row, long_rows_replace(queue, row, &ordering->sets));
        if (!row->is_replaced) {
            function_rows_unlink(row);
            if (stands(ordering, row))
                return row;
        }
        row_queue_give_back(queue, row);
    }
    return NULL;
}

static void release_rows(void *group)
{
    free(((struct function_rows *)group)->overlapping);
}

void ordering_free(struct ordering *ordering)
{
    row_queue_free(&ordering->queue);
    grouping_free(&ordering->functions, release_rows);
}
