#include "mapping/sources/deltas.h"

#include "core/clock.h"
#include "mapping/sources/totals.h"

#define LONGEST_GAP (2 * HOUR * 1000)
#define LONGEST_STANDSTILL (10 * MINUTE * 1000)

enum baseline {
    BASELINE_NONE,
    BASELINE_EXPIRED, /* too old for a row, but it still tells whether a sample is stale */
    /* With these, a row may still start at `since`. */
    BASELINE_SAMPLE,
    BASELINE_ENABLE,     /* the counters were zeroed */
    BASELINE_UNMEASURED, /* expired too, but stale samples keep coming */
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
    enum baseline baseline;
    struct observation since;
    int64_t last_sample_time;
    int64_t last_movement;         /* of the block, as far as is known */
    struct observation last_stale; /* since then; `function` is NULL if there is none */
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

/* Keeps the functions that may still give a row in order of `since`. */
static void set_baseline(struct deltas *deltas, struct function_state *state,
                         enum baseline baseline, struct observation since)
{
    if (state->baseline >= BASELINE_SAMPLE) {
        *(state->older ? &state->older->newer : &deltas->oldest) = state->newer;
        *(state->newer ? &state->newer->older : &deltas->newest) = state->older;
    }
    state->baseline = baseline;
    state->since = since;
    if (baseline < BASELINE_SAMPLE)
        return;
    state->newer = NULL;
    for (state->older = deltas->newest; state->older && state->older->since.time > since.time;
         state->older = state->older->older)
        state->newer = state->older;
    *(state->older ? &state->older->newer : &deltas->oldest) = state;
    *(state->newer ? &state->newer->older : &deltas->newest) = state;
}

static void give_row(const struct deltas *deltas, struct sample *row, int64_t start,
                     struct observation end, bool is_measured)
{
    row->description = end.completed;
    row->start = start / 1000;
    row->end = end.time / 1000;
    if (end.completed)
        deltas->receiver.receive(deltas->receiver.context, row, is_measured);
}

static bool is_unmeasured(const struct function_state *state)
{
    return state->baseline >= BASELINE_SAMPLE && state->last_stale.function &&
           state->last_stale.time - state->last_movement > LONGEST_STANDSTILL;
}

/* False if there is no unmeasured time from the baseline up to `end`. */
static bool give_unmeasured_row(const struct deltas *deltas, const struct function_state *state,
                                struct observation end)
{
    if (!is_unmeasured(state) || end.time <= state->since.time)
        return false;
    struct sample row;
    sample_clear(&row);
    give_row(deltas, &row, state->since.time, end, false);
    return true;
}

int64_t deltas_advance(struct deltas *deltas, int64_t now)
{
    for (struct function_state *state; (state = deltas->oldest);) {
        if (now - state->since.time <= LONGEST_GAP)
            return state->since.time;
        if (give_unmeasured_row(deltas, state, state->last_stale))
            set_baseline(deltas, state, BASELINE_UNMEASURED, state->last_stale);
        else
            set_baseline(deltas, state,
                         state->baseline == BASELINE_ENABLE ? BASELINE_NONE : BASELINE_EXPIRED,
                         state->since);
    }
    return now;
}

void deltas_end(struct deltas *deltas)
{
    deltas_advance(deltas, INT64_MAX / 2);
}

static struct function_state *find_state(struct deltas *deltas, struct observation observation)
{
    deltas_advance(deltas, observation.time);
    struct function_state *state = grouping_obtain(&deltas->functions, observation.function);
    deltas->failed |= !state;
    return state;
}

static void start_anew(struct deltas *deltas, struct function_state *state, enum baseline baseline,
                       struct observation now)
{
    state->last_movement = now.time;
    state->last_stale.function = NULL;
    set_baseline(deltas, state, baseline, now);
}

static void take_event(struct deltas *deltas, struct observation now, enum baseline baseline)
{
    struct function_state *state = find_state(deltas, now);
    if (!state)
        return;
    give_unmeasured_row(deltas, state, state->last_stale);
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

static bool is_drive(struct observation observation)
{
    return observation.function->data_format == DATA_FORMAT_NVME;
}

static bool is_after_ipl(const struct function_state *state, struct observation now)
{
    return state->since.ipl_time && now.ipl_time && state->since.ipl_time != now.ipl_time;
}

/* Whether the totals are still those that the baseline was taken from. A drive's are never zeroed.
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

static void give_measured_row(const struct deltas *deltas, struct interval *interval, int64_t start,
                              int64_t microseconds)
{
    sample_set(&interval->row, COUNT_MICROSECONDS, (uint64_t)microseconds);
    if (is_drive(interval->end))
        convert_drive_units(&interval->row, is_stale(interval));
    give_row(deltas, &interval->row, start, interval->end, true);
}

/* Put forward, the clock leaves a gap before the row. Put back, it leaves no room for the row. */
static void follow_linux_clock(struct deltas *deltas, struct function_state *state,
                               struct interval *interval, int64_t by_block)
{
    note_clock_change(deltas, interval->end);
    if (interval->end.time - by_block >= state->since.time)
        give_measured_row(deltas, interval, interval->end.time - by_block, by_block);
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
        give_measured_row(deltas, interval, start, by_block);
    } else if (is_unmeasured(state)) {
        give_unmeasured_row(deltas, state, interval->end);
    } else if (has_block_time && trusts_block_clock(interval->end.function)) {
        follow_linux_clock(deltas, state, interval, by_block);
    } else {
        deltas->wrong_clocks += has_block_time;
        give_measured_row(deltas, interval, start, by_header);
    }
}

static void take_restart(struct deltas *deltas, struct function_state *state,
                         const struct interval *interval)
{
    struct observation now = interval->end;
    give_unmeasured_row(deltas, state, continues(state, now) ? now : state->last_stale);
    if (!is_after_ipl(state, now))
        deltas->unexplained_restarts += state->baseline == BASELINE_SAMPLE;
    else if (now.function->platform == PLATFORM_LINUX)
        overtake(state, interval, UINT64_MAX);
}

/* A block that stands still because its function is in error tells of a failure, not of load. */
static void take_stale_sample(struct deltas *deltas, struct function_state *state,
                              struct observation now)
{
    if (status_is_error(now.function->status))
        return;
    state->last_stale = now;
    if (state->baseline == BASELINE_EXPIRED)
        set_baseline(deltas, state, BASELINE_UNMEASURED, now);
}

static void take_interval(struct deltas *deltas, struct function_state *state,
                          struct interval *interval)
{
    if (is_stale(interval) && !is_drive(interval->end)) {
        take_stale_sample(deltas, state, interval->end);
        return;
    }
    if (!interval->follows)
        take_restart(deltas, state, interval);
    else if (state->baseline != BASELINE_EXPIRED)
        end_interval(deltas, state, interval);
    state->baseline_is_second = !state->baseline_is_second;
    start_anew(deltas, state, BASELINE_SAMPLE, interval->end);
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

void deltas_free(struct deltas *deltas)
{
    grouping_free(&deltas->functions, NULL);
}
