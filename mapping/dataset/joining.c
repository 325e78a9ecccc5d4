#include "mapping/dataset/joining.h"

struct growing_row {
    struct description key;
    bool is_open;
    int64_t slot_end;
    struct sample sum;
};

void joining_init(struct joining *joining, int64_t length, const struct zone *zone)
{
    *joining =
        (struct joining){.length = length,
                         .zone = zone,
                         .sets = summing_sets_make(),
                         .functions = grouping_make(PARTS_OF_FUNCTION, sizeof(struct growing_row)),
                         .complete_until = INT64_MIN,
                         .slot_end = INT64_MIN};
}

static void close_row(struct joining *joining, struct growing_row *growing)
{
    const struct sample *sum = &growing->sum;
    struct packed_counts packed;
    if (growing->is_open)
        row_queue_add(&joining->finished,
                      &(struct row){sum->description, sum->start, .end = sum->end},
                      sample_pack(sum, &packed));
    growing->is_open = false;
}

static void close_slots(struct joining *joining, int64_t until)
{
    for (size_t i = 0; i < grouping_count(&joining->functions); i++) {
        struct growing_row *growing = grouping_at(&joining->functions, i);
        if (growing->slot_end <= until)
            close_row(joining, growing);
    }
    joining->complete_until = until;
}

/*
 * RMF's intervals can end some milliseconds early. That is no gap while it moves no percentage by
 * 0.01.
 */
static bool follows_on(const struct sample *sum, const struct sample *next)
{
    int64_t gap = next->start - sum->end;
    int64_t most =
        next->description->platform == PLATFORM_ZOS ? (next->end - next->start) / 10000 : 0;
    return next->start >= sum->start && gap <= most;
}

/* Percentages are taken against the first two. The others describe the function. */
static bool has_same_settings(const struct sample *sum, const struct sample *next)
{
    static const enum count settings[] = {COUNT_WORK_UNITS_MAX, COUNT_POOL_SIZE, COUNT_ASID,
                                          COUNT_CRITICAL_WARNING};
    for (size_t i = 0; i < LENGTH_OF(settings); i++)
        if (sample_has(sum, settings[i]) && sum->counts[settings[i]] != next->counts[settings[i]])
            return false;
    for (size_t direction = 0; direction < DIRECTION_COUNT; direction++)
        if (!histograms_are_alike(&sum->response_times[direction],
                                  &next->response_times[direction]))
            return false;
    return true;
}

static bool continues(const struct growing_row *growing, const struct sample *next)
{
    const struct sample *sum = &growing->sum;
    return growing->is_open && next->start < growing->slot_end &&
           next->description == sum->description && next->present == sum->present &&
           follows_on(sum, next) && has_same_settings(sum, next);
}

static void extend(struct sample *sum, const struct sample *next, const struct summing_sets *sets)
{
    sum->end = MAXIMUM(sum->end, next->end);
    for (uint64_t rest = next->present; rest;) {
        enum count count = take_count(&rest);
        if (sets->highest & COUNT_BIT(count))
            sample_raise(sum, count, next->counts[count]);
        else if (sets->latest & COUNT_BIT(count))
            sum->counts[count] = next->counts[count];
        else
            sum->counts[count] += next->counts[count];
    }
    for (size_t direction = 0; direction < DIRECTION_COUNT; direction++)
        histogram_add(&sum->response_times[direction], &next->response_times[direction]);
}

static void add_part(struct joining *joining, struct growing_row *growing,
                     const struct sample *part, int64_t slot_end)
{
    if (continues(growing, part)) {
        extend(&growing->sum, part, &joining->sets);
        return;
    }
    close_row(joining, growing);
    growing->is_open = true;
    growing->slot_end = slot_end;
    growing->sum = *part;
}

static void add_short_row(struct joining *joining, struct growing_row *growing,
                          const struct row *row)
{
    struct sample whole, part;
    row_unpack(row, &whole);
    if (row->end <= joining->slot_end) {
        add_part(joining, growing, &whole, joining->slot_end);
        return;
    }
    for (int64_t from = row->start; from < row->end; from = part.end) {
        int64_t slot_end = zone_period_end(joining->zone, joining->length, from);
        sample_part(&whole, from, MINIMUM(slot_end, row->end), &joining->sets, &part);
        add_part(joining, growing, &part, slot_end);
    }
}

/*
 * A doubtful row would spoil a sum, or hide in it from the reports that leave it out. Siblings
 * would become rows that overlap, of which only one counts when they are read back.
 */
static bool stays_as_it_is(const struct joining *joining, const struct row *row)
{
    int64_t length = row->end - row->start;
    return 10 * length >= 9 * joining->length || length <= 0 ||
           row->provenance.doubt != DOUBT_NONE || row->has_sibling;
}

void joining_add(struct joining *joining, const struct row *row)
{
    if (row->start >= joining->slot_end) {
        close_slots(joining, zone_period_start(joining->zone, joining->length, row->start));
        joining->slot_end = zone_period_end(joining->zone, joining->length, row->start);
    }
    if (stays_as_it_is(joining, row)) {
        row_queue_add(&joining->finished, row, (struct bytes){row->packed, row->length});
        return;
    }
    struct growing_row *growing = grouping_obtain(&joining->functions, row->description);
    joining->failed |= !growing;
    if (growing)
        add_short_row(joining, growing, row);
}

void joining_end(struct joining *joining)
{
    close_slots(joining, INT64_MAX);
}

void joining_free(struct joining *joining)
{
    row_queue_free(&joining->finished);
    grouping_free(&joining->functions, NULL);
}
