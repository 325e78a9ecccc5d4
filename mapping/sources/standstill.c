#include "mapping/sources/standstill.h"

/* Rows are cut at the even hours of UTC, so that they do not depend on where the reading began. */
#define ROW_LENGTH (2 * HOUR * 1000)

void standstill_restart(struct standstill *standstill, int64_t time)
{
    standstill->start = standstill->last_heard = time;
    standstill->has_error = false;
    standstill->stretches.count = 0;
}

static bool gives_rows(const struct standstill *standstill)
{
    return standstill->has_error || standstill_is_long(standstill);
}

static bool shows_error(struct row_state state)
{
    return status_is_error(state.status) || state.error_seen;
}

static bool are_alike(const struct stretch *left, const struct stretch *right)
{
    return left->function == right->function && left->state.status == right->state.status &&
           left->state.error_seen == right->state.error_seen;
}

/* A block that was merely late before an error came gets no row of its own for that. */
bool standstill_extend(struct standstill *standstill, struct stretch stretch)
{
    size_t count = standstill->stretches.count;
    if (count > 0 &&
        (!gives_rows(standstill) || are_alike(&standstill->stretches.items[count - 1], &stretch)))
        stretch.has_row = standstill->stretches.items[--standstill->stretches.count].has_row;
    standstill->last_heard = stretch.end;
    standstill->has_error |= shows_error(stretch.state);
    return ARRAY_PUSH(standstill->stretches, stretch);
}

static void give_row(struct standstill *standstill, const struct stretch *stretch, int64_t end,
                     struct row_receiver receiver)
{
    struct sample row;
    sample_clear(&row);
    row.description = stretch->function;
    row.start = standstill->start / 1000;
    row.end = end / 1000;
    standstill->start = end;
    if (row.description)
        receiver.receive(receiver.context, &row, stretch->state);
}

static int64_t cut_before(int64_t time)
{
    return time - floor_remainder(time, ROW_LENGTH);
}

/* An error that was seen at just one moment gets a row of no length, so that it is not lost. */
static void give_until(struct standstill *standstill, int64_t limit, struct row_receiver receiver)
{
    struct stretch *stretches = standstill->stretches.items;
    size_t kept = 0;
    for (size_t i = 0; i < standstill->stretches.count; i++) {
        int64_t end = MINIMUM(stretches[i].end, limit);
        bool is_finished = stretches[i].end < limit;
        if (is_finished && end == standstill->start && shows_error(stretches[i].state) &&
            !stretches[i].has_row)
            give_row(standstill, &stretches[i], end, receiver);
        for (; standstill->start < end; stretches[i].has_row = true)
            give_row(standstill, &stretches[i],
                     MINIMUM(cut_before(standstill->start) + ROW_LENGTH, end), receiver);
        if (!is_finished)
            stretches[kept++] = stretches[i];
    }
    standstill->stretches.count = kept;
}

void standstill_give_finished(struct standstill *standstill, struct row_receiver receiver)
{
    if (gives_rows(standstill))
        give_until(standstill, cut_before(standstill->last_heard), receiver);
}

void standstill_give_all(struct standstill *standstill, struct row_receiver receiver)
{
    if (gives_rows(standstill))
        give_until(standstill, INT64_MAX, receiver);
}
