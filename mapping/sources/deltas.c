#include "mapping/sources/deltas.h"

#include "core/clock.h"
#include "mapping/model/parts.h"
#include "mapping/sources/totals.h"

#define LONGEST_GAP (2 * HOUR * 1000)

enum baseline {
    BASELINE_NONE,
    BASELINE_EXPIRED, /* too old for a row, but it still tells whether a sample is stale */
    /* With these, a measured row may still start at `since`. */
    BASELINE_SAMPLE,
    BASELINE_ENABLE, /* the counters were zeroed */
};

/*
 * After a Linux clock is put back, the snapshots from before and after that come mixed. Those from
 * before are known by their boot and by the clock of their block.
 */
struct overtaken_snapshots {
    uint64_t boot;
    uint128 after, before; /* on the block's clock */
    int64_t last_seen;
};

struct function_state {
    struct description key;
    struct function_state *older, *newer;
    bool is_waiting; /* in that list, since a row may still start at `standstill.start` */
    enum baseline baseline;
    struct observation since;
    bool baseline_has_row; /* a row ends with that sample */
    int64_t last_sample_time;
    struct standstill standstill;
    struct overtaken_snapshots overtaken;
    /* One holds the baseline's totals and the other takes the next, which saves a copy. */
    struct sample totals[2];
    bool baseline_is_second;
};

void deltas_init(struct deltas *deltas, struct row_receiver receiver)
{
    *deltas =
        (struct deltas){receiver, .functions = grouping_make(PARTS_OF_FUNCTION | PART_ANY_HOST_NAME,
                                                             sizeof(struct function_state))};
}

static void stop_waiting(struct deltas *deltas, struct function_state *state)
{
    if (!state->is_waiting)
        return;
    *(state->older ? &state->older->newer : &deltas->oldest) = state->newer;
    *(state->newer ? &state->newer->older : &deltas->newest) = state->older;
    state->is_waiting = false;
}

/* Keeps the functions that may still give a row in the order in which those rows would start. */
static void wait_in_order(struct deltas *deltas, struct function_state *state)
{
    stop_waiting(deltas, state);
    state->is_waiting = true;
    state->newer = NULL;
    for (state->older = deltas->newest;
         state->older && state->older->standstill.start > state->standstill.start;
         state->older = state->older->older)
        state->newer = state->older;
    *(state->older ? &state->older->newer : &deltas->oldest) = state;
    *(state->newer ? &state->newer->older : &deltas->newest) = state;
}

/* Gives the rows without counts that no later sample can replace by a measured one. */
static void catch_up(struct deltas *deltas, struct function_state *state, int64_t now)
{
    struct standstill *standstill = &state->standstill;
    if (state->baseline >= BASELINE_SAMPLE && now - state->since.time > LONGEST_GAP)
        state->baseline = BASELINE_EXPIRED;
    if (state->baseline >= BASELINE_SAMPLE || !state->is_waiting)
        return;
    if (now - standstill->last_heard > LONGEST_GAP) {
        standstill_give_all(standstill, deltas->receiver);
        standstill_restart(standstill, standstill->last_movement);
        stop_waiting(deltas, state);
        return;
    }
    int64_t start = standstill->start;
    standstill_give_finished(standstill, deltas->receiver);
    if (standstill->start > start)
        wait_in_order(deltas, state);
}

int64_t deltas_advance(struct deltas *deltas, int64_t now)
{
    for (struct function_state *state; (state = deltas->oldest);) {
        catch_up(deltas, state, now);
        if (deltas->oldest == state)
            return state->standstill.start;
    }
    return now;
}

void deltas_end(struct deltas *deltas)
{
    deltas_advance(deltas, INT64_MAX / 2);
}

static struct function_state *find_state(struct deltas *deltas, struct observation observation)
{
    struct function_state *state = grouping_obtain(&deltas->functions, observation.function);
    deltas->failed |= !state;
    if (state)
        catch_up(deltas, state, observation.time);
    return state;
}

static void start_anew(struct deltas *deltas, struct function_state *state, enum baseline baseline,
                       struct observation now)
{
    state->baseline = baseline;
    state->since = now;
    state->standstill.last_movement = now.time;
    standstill_restart(&state->standstill, now.time);
    (baseline == BASELINE_NONE ? stop_waiting : wait_in_order)(deltas, state);
}

static struct stretch stretch_until(struct observation now)
{
    int64_t status = now.function->status;
    return (struct stretch){now.completed,
                            {status_is_error(status) ? status : STATUS_UNMEASURED, false},
                            .end = now.time};
}

static void stand_still(struct deltas *deltas, struct function_state *state, struct stretch stretch)
{
    if (!state->is_waiting) {
        standstill_restart(&state->standstill, stretch.end);
        wait_in_order(deltas, state);
    }
    deltas->failed |= !standstill_extend(&state->standstill, stretch);
}

static void take_event(struct deltas *deltas, struct observation now, enum baseline baseline)
{
    struct function_state *state = find_state(deltas, now);
    if (!state)
        return;
    standstill_give_all(&state->standstill, deltas->receiver);
    start_anew(deltas, state, baseline, now);
}

void deltas_take_reset(struct deltas *deltas, struct observation observation)
{
    take_event(deltas, observation, BASELINE_NONE);
}

void deltas_take_enable(struct deltas *deltas, struct observation observation)
{
    take_event(deltas, observation, BASELINE_ENABLE);
}

/* A sample says more of the function than an event does, so its description is preferred. */
void deltas_take_error(struct deltas *deltas, struct observation observation)
{
    struct function_state *state = find_state(deltas, observation);
    if (!state)
        return;
    struct stretch stretch = stretch_until(observation);
    stretch.state.error_seen = !status_is_error(stretch.state.status);
    if (state->baseline != BASELINE_NONE && state->since.function->data_format != UNKNOWN)
        stretch.function = state->since.completed;
    stand_still(deltas, state, stretch);
}

static bool is_drive(struct observation observation)
{
    return observation.function->data_format == DATA_FORMAT_NVME;
}

static bool is_after_ipl(const struct function_state *state, struct observation now)
{
    return state->since.ipl_time && now.ipl_time && state->since.ipl_time != now.ipl_time;
}

/*
 * Whether the totals are still those that the baseline was taken from. A drive's are never zeroed.
 */
static bool continues(const struct function_state *state, struct observation now)
{
    const struct description *before = state->since.function, *after = now.function;
    if (state->baseline == BASELINE_NONE || is_after_ipl(state, now))
        return false;
    if (before != after && strcmp(before->owner, after->owner) != 0)
        return false;
    return state->baseline == BASELINE_ENABLE ? !is_drive(now)
                                              : before->data_format == after->data_format;
}

/* A sample beside its baseline. */
struct interval {
    struct observation end;
    const struct sample *before, *after;
    struct sample row; /* the difference, if `follows` */
    bool follows;      /* the totals went on from those of the baseline */
    bool has_row;      /* one has been given that ends with this sample */
};

static uint128 block_clock(const struct sample *totals)
{
    return totals->counts[COUNT_BLOCK_CLOCK];
}

static bool is_stale(const struct interval *interval)
{
    return interval->follows && interval->after->counts[COUNT_BLOCK_UPDATES] ==
                                    interval->before->counts[COUNT_BLOCK_UPDATES];
}

static void note_clock_change(struct deltas *deltas, struct observation now)
{
    if (!deltas->first_clock_change.function && now.completed)
        deltas->first_clock_change = now;
}

/* If two come with no newer snapshot between them, the newer ones have ended, and these count. */
static bool is_overtaken(struct function_state *state, const struct interval *interval)
{
    struct overtaken_snapshots *overtaken = &state->overtaken;
    uint128 clock = block_clock(interval->after);
    if (interval->end.ipl_time != overtaken->boot || clock <= overtaken->after ||
        clock >= overtaken->before || state->baseline < BASELINE_SAMPLE)
        return false;
    bool have_newer_ended =
        overtaken->last_seen > state->last_sample_time && interval->end.time > overtaken->last_seen;
    overtaken->last_seen = interval->end.time;
    if (have_newer_ended)
        *overtaken = (struct overtaken_snapshots){0};
    return !have_newer_ended;
}

static void overtake(struct function_state *state, const struct interval *interval, uint128 before)
{
    state->overtaken = (struct overtaken_snapshots){state->since.ipl_time,
                                                    block_clock(interval->before), before, 0};
}

/* The block is some seconds old when it is sampled. Further off, one of the clocks is wrong. */
static bool clocks_agree(int64_t by_block, int64_t by_header)
{
    return llabs(by_block - by_header) <= MAXIMUM(10 * SECOND * 1000, by_header / 10);
}

/* An error or a warning that no earlier row shows goes into this one. */
static void give_measured_row(const struct deltas *deltas, const struct function_state *state,
                              struct interval *interval, int64_t start, int64_t microseconds)
{
    struct sample *row = &interval->row;
    sample_set(row, COUNT_MICROSECONDS, (uint64_t)microseconds);
    if (is_drive(interval->end))
        convert_drive_units(row, is_stale(interval));
    if (!state->baseline_has_row &&
        row->present & interval->before->present & COUNT_BIT(COUNT_CRITICAL_WARNING))
        row->counts[COUNT_CRITICAL_WARNING] |= interval->before->counts[COUNT_CRITICAL_WARNING];
    sample_take_levels_as_peaks(row);
    row->description = interval->end.completed;
    row->start = start / 1000;
    row->end = interval->end.time / 1000;
    int64_t status = interval->end.function->status;
    interval->has_row = true;
    if (row->description)
        deltas->receiver.receive(
            deltas->receiver.context, row,
            (struct row_state){status, state->standstill.has_error && !status_is_error(status)});
}

/* Put forward, the clock leaves a gap before the row. Put back, it leaves no room for the row. */
static void follow_linux_clock(struct deltas *deltas, struct function_state *state,
                               struct interval *interval, int64_t by_block)
{
    note_clock_change(deltas, interval->end);
    if (interval->end.time - by_block >= state->since.time)
        give_measured_row(deltas, state, interval, interval->end.time - by_block, by_block);
    else
        overtake(state, interval, block_clock(interval->after));
}

/*
 * Which clock to believe where the block's and the headers' disagree. On Linux it is the time of
 * day that gets set, so the block is right, unless KVM emulates it: QEMU's runs too fast. On z/VM
 * the headers are right, and the block's clock was stepped.
 */
static bool trusts_block_clock(const struct description *function)
{
    return function->platform == PLATFORM_LINUX && function->hypervisor != HYPERVISOR_KVM;
}

/* While the clocks agree, the block's says best what time its counters cover. */
static void end_interval(struct deltas *deltas, struct function_state *state,
                         struct interval *interval)
{
    uint128 steps = block_clock(interval->after) - block_clock(interval->before);
    int64_t start = state->since.time, by_header = interval->end.time - start,
            by_block = (int64_t)((steps + TOD_PER_MICROSECOND / 2) / TOD_PER_MICROSECOND);
    bool has_block_time = state->baseline == BASELINE_SAMPLE && !is_drive(interval->end);
    if (has_block_time && clocks_agree(by_block, by_header)) {
        give_measured_row(deltas, state, interval, start, by_block);
    } else if (state->baseline == BASELINE_EXPIRED || standstill_is_long(&state->standstill)) {
        return;
    } else if (has_block_time && trusts_block_clock(interval->end.function)) {
        follow_linux_clock(deltas, state, interval, by_block);
    } else {
        deltas->wrong_clocks += has_block_time;
        give_measured_row(deltas, state, interval, start, by_header);
    }
}

static void take_restart(struct deltas *deltas, struct function_state *state,
                         const struct interval *interval)
{
    struct observation now = interval->end;
    if (!is_after_ipl(state, now))
        deltas->unexplained_restarts += state->baseline == BASELINE_SAMPLE;
    else if (now.function->platform == PLATFORM_LINUX)
        overtake(state, interval, UINT64_MAX);
}

/* The block has moved again, but what it counted in the meantime is not known. */
static void end_standstill(struct deltas *deltas, struct function_state *state,
                           struct interval *interval)
{
    interval->has_row = state->is_waiting && standstill_is_long(&state->standstill) &&
                        continues(state, interval->end);
    if (interval->has_row)
        stand_still(deltas, state, stretch_until(interval->end));
    standstill_give_all(&state->standstill, deltas->receiver);
}

static void take_interval(struct deltas *deltas, struct function_state *state,
                          struct interval *interval)
{
    struct observation now = interval->end;
    if (is_stale(interval) && !is_drive(now)) {
        state->since.function = now.function;
        state->since.completed = now.completed;
        stand_still(deltas, state, stretch_until(now));
        return;
    }
    interval->has_row = false;
    if (interval->follows)
        end_interval(deltas, state, interval);
    else
        take_restart(deltas, state, interval);
    if (!interval->has_row)
        end_standstill(deltas, state, interval);
    state->baseline_is_second = !state->baseline_is_second;
    state->baseline_has_row = interval->has_row;
    start_anew(deltas, state, BASELINE_SAMPLE, now);
    if (!interval->has_row && status_is_error(now.function->status))
        stand_still(deltas, state, stretch_until(now));
}

void deltas_take_totals(struct deltas *deltas, struct observation observation,
                        const uint8_t *packed)
{
    struct function_state *state = find_state(deltas, observation);
    if (!state)
        return;
    struct sample *before = &state->totals[state->baseline_is_second],
                  *after = &state->totals[!state->baseline_is_second];
    sample_unpack(packed, after);
    struct interval interval; /* its row is large, and is not cleared here */
    interval.end = observation;
    interval.before = before;
    interval.after = after;
    if (is_overtaken(state, &interval)) {
        note_clock_change(deltas, observation);
    } else if (state->last_sample_time == observation.time) {
        deltas->duplicates++;
    } else {
        state->last_sample_time = observation.time;
        if (state->baseline == BASELINE_ENABLE)
            totals_zero(before);
        interval.follows = continues(state, observation) &&
                           totals_subtract(before, after, is_drive(observation), &interval.row);
        take_interval(deltas, state, &interval);
    }
}

static void release_state(void *group)
{
    free(((struct function_state *)group)->standstill.stretches.items);
}

void deltas_free(struct deltas *deltas)
{
    grouping_free(&deltas->functions, release_state);
}
