/* Which days a change affects. */
#include "mapping/archiving/changes.h"

#include "readers/histories.h"

bool changes_add_effect(struct changes *changes, int64_t file, int64_t others_below,
                        struct fact_reach *reach)
{
    return history_add_spans_of(changes->history, file, &changes->affected) &&
           history_reach_of(changes->history, file, others_below, reach) &&
           (reach->span.start >= reach->span.end || ARRAY_PUSH(changes->affected, reach->span));
}

bool changes_forget(struct changes *changes, int64_t file, struct fact_reach *reach)
{
    return changes_add_effect(changes, file, INT64_MAX, reach) &&
           history_forget_file(changes->history, file);
}

static int compare_starts(const void *left, const void *right)
{
    return ORDER_OF(((const struct time_span *)left)->start,
                    ((const struct time_span *)right)->start);
}

/* Each span is read with a day on either side, so those that lie closer are best read as one. */
static void join_neighbours(time_span_list *spans)
{
    size_t count = 0;
    ARRAY_SORT(*spans, compare_starts);
    for (size_t i = 0; i < spans->count; i++) {
        struct time_span span = spans->items[i];
        if (count > 0 && span.start <= spans->items[count - 1].end + 2 * DAY)
            spans->items[count - 1].end = MAXIMUM(spans->items[count - 1].end, span.end);
        else
            spans->items[count++] = span;
    }
    spans->count = count;
}

/* A change inside a long row changes its rest, wherever that lies. */
bool changes_affected_days(struct changes *changes, time_span_list *days)
{
    join_neighbours(&changes->affected);
    for (size_t i = 0; i < changes->affected.count; i++) {
        struct time_span span = {changes->affected.items[i].start - REACH_OF_A_SAMPLE,
                                 changes->affected.items[i].end + REACH_OF_A_SAMPLE};
        if (!history_widen(changes->history, &span) ||
            !ARRAY_PUSH(*days, ((struct time_span){floor_quotient(span.start, DAY) * DAY,
                                                   (floor_quotient(span.end - 1, DAY) + 1) * DAY})))
            return false;
    }
    join_neighbours(days);
    return true;
}
