#include "mapping/dataset/ordering.h"

struct function_reach {
    struct description key;
    bool has_rows;
    int64_t covered_until;
    int64_t start, end; /* of the latest row that stood */
    struct provenance provenance;
    struct sample *split_end; /* see find_split; or NULL */
};

void ordering_init(struct ordering *ordering)
{
    *ordering = (struct ordering){.functions = grouping_make(PARTS_OF_FUNCTION | PART_ANY_HOST_NAME,
                                                             sizeof(struct function_reach)),
                                  .sets = summing_sets_make()};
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
        if (!is_copy(row, next)) {
            row->has_sibling = are_siblings(row->provenance, next->provenance);
            return;
        }
        ordering->duplicates++;
        row_queue_give_back(queue, row_queue_take(queue, INT64_MAX));
    }
}

/*
 * A joined archive holds a row that reaches over a slot's edge in two parts. If the first part is a
 * row by itself, the original contains it and stands. This keeps the second part, which the next
 * joined row has in it, so that it can be taken out of that exactly.
 */
static void find_split(struct ordering *ordering, struct function_reach *reach,
                       const struct row *row)
{
    const struct row *next = row_queue_first(&ordering->queue);
    if (!next || next->description != row->description || next->start != row->start ||
        next->end >= row->end)
        return;
    struct sample whole, beginning;
    struct packed_counts storage;
    row_unpack(row, &whole);
    sample_part(&whole, row->start, next->end, &ordering->sets, &beginning);
    struct bytes packed = sample_pack(&beginning, &storage);
    if (!bytes_match(packed, 0, next->packed, next->length))
        return;
    if (reach->split_end || (reach->split_end = malloc(sizeof *reach->split_end)))
        sample_part(&whole, next->end, row->end, &ordering->sets, reach->split_end);
    ordering->failed |= !reach->split_end;
}

/*
 * The rest of a row waits its turn again, so that it gives way to any whole row that covers its
 * time. It starts where such a row would, which for z/OS is at a whole second.
 */
static void set_aside(struct ordering *ordering, const struct function_reach *reach,
                      const struct row *row)
{
    int64_t step = least_overlap(row->description),
            from = reach->covered_until + floor_remainder(-reach->covered_until, step);
    if (row->end - from < step) {
        *(row->description->platform == PLATFORM_ZOS ? &ordering->overlaps
                                                     : &ordering->duplicates) += 1;
        return;
    }
    struct sample whole, rest;
    struct packed_counts packed;
    row_unpack(row, &whole);
    bool is_exact = reach->split_end && reach->split_end->end == reach->covered_until &&
                    sample_without(&whole, reach->split_end, &ordering->sets, &rest);
    if (!is_exact)
        sample_part(&whole, from, row->end, &ordering->sets, &rest);
    row_queue_add(&ordering->queue,
                  &(struct row){row->description, rest.start, row->end,
                                .provenance = row->provenance, .is_trimmed = !is_exact},
                  sample_pack(&rest, &packed));
}

static bool stands(struct ordering *ordering, struct function_reach *reach, struct row *row)
{
    bool is_same_time = reach->has_rows && row->start == reach->start && row->end == reach->end;
    if (is_same_time && !row->is_trimmed && row->description->platform == PLATFORM_ZOS &&
        are_siblings(reach->provenance, row->provenance)) {
        ordering->repeats++;
        row->has_sibling = true;
        return true;
    }
    if (is_same_time || (reach->has_rows && MINIMUM(reach->covered_until, row->end) - row->start >=
                                                least_overlap(row->description))) {
        set_aside(ordering, reach, row);
        return false;
    }
    reach->covered_until = reach->has_rows ? MAXIMUM(reach->covered_until, row->end) : row->end;
    reach->has_rows = true;
    reach->start = row->start;
    reach->end = row->end;
    reach->provenance = row->provenance;
    ordering->trimmed += row->is_trimmed;
    find_split(ordering, reach, row);
    return true;
}

struct row *ordering_next(struct ordering *ordering, int64_t limit)
{
    for (struct row *row; (row = row_queue_take(&ordering->queue, limit));) {
        struct function_reach *reach = grouping_obtain(&ordering->functions, row->description);
        ordering->failed |= !reach;
        if (row->description->platform == PLATFORM_ZOS)
            drop_copies(ordering, row);
        if (reach && stands(ordering, reach, row))
            return row;
        row_queue_give_back(&ordering->queue, row);
    }
    return NULL;
}

static void release_reach(void *group)
{
    free(((struct function_reach *)group)->split_end);
}

void ordering_free(struct ordering *ordering)
{
    row_queue_free(&ordering->queue);
    grouping_free(&ordering->functions, release_reach);
}
