#include "mapping/dataset/long_rows.h"

struct free_time {
    int64_t start, end;
    struct row *next; /* the row that follows it, or NULL */
};

/* A walk through a long row, which takes out what other rows have measured. */
struct walk {
    struct row *row;
    const struct summing_sets *sets;
    int64_t at;
    struct remainder remainder;
    const struct row *reaching; /* started before `at`, and reaches furthest beyond it; or NULL */
    ARRAY(struct free_time) free_times;
    bool failed;
};

static bool goes_before(const struct row *other, const struct row *row)
{
    if (row_has_counts(other) != row_has_counts(row))
        return row_has_counts(other);
    return other->end > other->start &&
           (row->end - row->start) - (other->end - other->start) >= least_overlap(row->description);
}

/* Rows that only partly overlap are left to the ordering, which keeps the first whole. */
static bool must_give_way(const struct row *row)
{
    for (const struct row *other = row->later; starts_inside(other, row); other = other->later) {
        bool is_contained =
            !other->is_rest && other->end - row->end < least_overlap(row->description);
        if (goes_before(other, row) &&
            (is_contained || row_has_counts(other) > row_has_counts(row)))
            return true;
    }
    return false;
}

/* Joining cuts a row by time in just this way, so what a joined row got of it comes out exactly. */
static void take_out(struct walk *walk, const struct sample *other, int64_t until)
{
    struct sample part;
    until = MINIMUM(until, other->end);
    if (until <= walk->at)
        return;
    sample_part(other, MAXIMUM(walk->at, other->start), until, walk->sets, &part);
    remainder_subtract(&walk->remainder, &part);
    walk->at = until;
}

static void take_out_row(struct walk *walk, const struct row *other, int64_t until)
{
    struct sample sample;
    row_unpack(other, &sample);
    take_out(walk, &sample, until);
}

static void walk_until(struct walk *walk, int64_t time, struct row *next)
{
    if (walk->reaching)
        take_out_row(walk, walk->reaching, time);
    if (time - walk->at >= least_overlap(walk->row->description))
        walk->failed |= !ARRAY_PUSH(walk->free_times, ((struct free_time){walk->at, time, next}));
    walk->at = time;
}

static void take_out_beginning(struct walk *walk)
{
    const struct row *row = walk->row, *before = row->earlier;
    while (before && before->start == row->start)
        before = before->earlier;
    if (before && before->end > row->start && goes_before(before, row))
        take_out_row(walk, before, row->end);
    else if (row->function->overlapping)
        take_out(walk, row->function->overlapping, row->end);
}

static void walk_through(struct walk *walk)
{
    const struct row *row = walk->row;
    int64_t slack = least_overlap(row->description);
    struct row *other = row->later;
    take_out_beginning(walk);
    for (; starts_inside(other, row); other = other->later) {
        if (!goes_before(other, row))
            continue;
        if (walk->at - other->start < slack) {
            walk_until(walk, other->start, other);
            take_out_row(walk, other, other->end - row->end < slack ? other->end : row->end);
        } else if (!walk->reaching || other->end > walk->reaching->end) {
            walk->reaching = other;
        }
    }
    walk_until(walk, row->end, other);
}

static void add_rests(struct row_queue *queue, struct walk *walk, const struct sample *whole)
{
    const struct row *row = walk->row;
    int64_t length = 0, at = row->start;
    for (size_t i = 0; i < walk->free_times.count; i++)
        length += walk->free_times.items[i].end - walk->free_times.items[i].start;
    bool is_exact = remainder_end(&walk->remainder, whole, length, walk->sets);
    for (size_t i = 0; i < walk->free_times.count; i++) {
        struct free_time time = walk->free_times.items[i];
        struct sample part;
        struct packed_counts packed;
        sample_part(&walk->remainder.sample, at, at + time.end - time.start, walk->sets, &part);
        at = part.end;
        struct row model = {row->description, time.start,
                            time.end,         .provenance = row->provenance,
                            .is_rest = true,  .is_estimate = !is_exact};
        model.provenance.doubt =
            (uint16_t)MAXIMUM(sample_doubt(&part, row->description), row->provenance.doubt);
        struct row *rest = row_queue_add(queue, &model, sample_pack(&part, &packed));
        if (rest)
            function_rows_link(row->function, rest, time.next);
    }
}

static void replace(struct row_queue *queue, struct row *row, const struct summing_sets *sets)
{
    struct walk walk = {row, sets, .at = row->start};
    struct sample whole;
    row_unpack(row, &whole);
    remainder_begin(&walk.remainder, &whole, sets);
    walk_through(&walk);
    add_rests(queue, &walk, &whole);
    function_rows_unlink(row);
    row->is_replaced = true;
    queue->failed |= walk.failed;
    free(walk.free_times.items);
}

/* Going back from its end, each row is replaced before any that contains it. */
uint64_t long_rows_replace(struct row_queue *queue, struct row *row,
                           const struct summing_sets *sets)
{
    if (!must_give_way(row))
        return 0;
    uint64_t count = 1;
    struct row *inner = row, *earlier;
    while (starts_inside(inner->later, row))
        inner = inner->later;
    for (; inner != row; inner = earlier) {
        earlier = inner->earlier;
        if (inner->end <= row->end && goes_before(inner, row) && must_give_way(inner)) {
            replace(queue, inner, sets);
            count++;
        }
    }
    replace(queue, row, sets);
    return count;
}
