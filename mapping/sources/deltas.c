#include "mapping/sources/deltas.h"

#include "core/clock.h"
#include "readers/layouts/data_formats.h"

#define LONGEST_GAP (2 * HOUR * 1000)
#define MOST_UPDATES_IN_A_ROW (1U << 24)

/* A drive's totals have 128 bits. */
#define DRIVE_TOTALS                                                                      \
    (COUNT_BIT(COUNT_BYTES_IN) | COUNT_BIT(COUNT_BYTES_OUT) | COUNT_BIT(COUNT_REQUESTS) | \
     COUNT_BIT(COUNT_WRITE_COMMANDS) | COUNT_BIT(COUNT_BUSY_US))
#define RUNNING_TOTALS                                                      \
    (OPERATION_COUNTS | DRIVE_TOTALS | COUNT_BIT(COUNT_PACKETS_IN) |        \
     COUNT_BIT(COUNT_PACKETS_OUT) | COUNT_BIT(COUNT_WORK_UNITS) |           \
     COUNT_BIT(COUNT_RDMA_MAP_REQUESTS) | COUNT_BIT(COUNT_DMA_READ_BYTES) | \
     COUNT_BIT(COUNT_DMA_WRITE_BYTES))
#define BLOCK_STATE (COUNT_BIT(COUNT_BLOCK_UPDATES) | COUNT_BIT(COUNT_BLOCK_CLOCK))

enum baseline {
    BASELINE_NONE,
    BASELINE_EXPIRED, /* too old for a row, but it still tells whether a sample is stale */
    BASELINE_SAMPLE,
    BASELINE_ENABLE, /* the counters were zeroed */
};

struct function_state {
    struct description key;
    struct function_state *older, *newer;
    enum baseline baseline;
    struct observation since;
    int64_t last_sample_time;
    /* One holds the baseline's totals and the other takes the next, which saves a copy. */
    struct sample totals[2];
    bool baseline_is_second;
};

void deltas_init(struct deltas *deltas)
{
    *deltas = (struct deltas){.functions =
                                  grouping_make(PARTS_OF_FUNCTION, sizeof(struct function_state))};
}

static void set_baseline(struct deltas *deltas, struct function_state *state,
                         enum baseline baseline, struct observation since)
{
    if (state->baseline >= BASELINE_SAMPLE) {
        *(state->older ? &state->older->newer : &deltas->oldest) = state->newer;
        *(state->newer ? &state->newer->older : &deltas->newest) = state->older;
    }
    state->baseline = baseline;
    state->since = since;
    if (baseline >= BASELINE_SAMPLE) {
        state->older = deltas->newest;
        state->newer = NULL;
        *(state->older ? &state->older->newer : &deltas->oldest) = state;
        deltas->newest = state;
    }
}

int64_t deltas_earliest_start(struct deltas *deltas, int64_t now)
{
    for (struct function_state *oldest; (oldest = deltas->oldest);) {
        if (now - oldest->since.time <= LONGEST_GAP)
            return oldest->since.time;
        set_baseline(deltas, oldest,
                     oldest->baseline == BASELINE_SAMPLE ? BASELINE_EXPIRED : BASELINE_NONE,
                     oldest->since);
    }
    return now;
}

static struct function_state *find_state(struct deltas *deltas, struct observation observation)
{
    deltas_earliest_start(deltas, observation.time);
    struct function_state *state = grouping_obtain(&deltas->functions, observation.function);
    deltas->failed |= !state;
    return state;
}

void deltas_take_reset(struct deltas *deltas, struct observation observation)
{
    struct function_state *state = find_state(deltas, observation);
    if (state)
        set_baseline(deltas, state, BASELINE_NONE, observation);
}

void deltas_take_enable(struct deltas *deltas, struct observation observation)
{
    struct function_state *state = find_state(deltas, observation);
    if (state)
        set_baseline(deltas, state, BASELINE_ENABLE, observation);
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

/* False if anything went down without having wrapped. */
static bool subtract(const struct sample *before, const struct sample *after, bool of_drive,
                     struct sample *row)
{
    uint128 updates = before->counts[COUNT_BLOCK_UPDATES],
            more_updates = after->counts[COUNT_BLOCK_UPDATES];
    bool has_wrapped = (uint32_t)(more_updates - updates) < MOST_UPDATES_IN_A_ROW;
    if (after->counts[COUNT_BLOCK_CLOCK] < before->counts[COUNT_BLOCK_CLOCK] ||
        (more_updates < updates && !has_wrapped))
        return false;
    bool clock_advanced = after->counts[COUNT_BLOCK_CLOCK] > before->counts[COUNT_BLOCK_CLOCK];
    sample_clear(row);
    for (uint64_t rest = after->present & ~(RUNNING_TOTALS | BLOCK_STATE); rest;) {
        enum count level = take_count(&rest);
        sample_set(row, level, after->counts[level]);
    }
    for (uint64_t rest = before->present & after->present & RUNNING_TOTALS; rest;) {
        enum count count = take_count(&rest);
        bool is_wide = of_drive && COUNT_BIT(count) & DRIVE_TOTALS;
        uint128 old = before->counts[count], difference = after->counts[count] - old;
        if (after->counts[count] < old && (is_wide || old <= INT64_MAX || !clock_advanced))
            return false;
        sample_set(row, count, is_wide ? difference : (uint64_t)difference);
    }
    return true;
}

static void scale(struct sample *row, enum count count, uint64_t factor)
{
    if (sample_has(row, count) &&
        __builtin_mul_overflow(row->counts[count], factor, &row->counts[count]))
        row->present &= ~COUNT_BIT(count);
}

static void convert_drive_units(struct sample *row, bool block_stood_still)
{
    enum { BYTES_PER_UNIT = 512000 };
    scale(row, COUNT_BYTES_IN, BYTES_PER_UNIT);
    scale(row, COUNT_BYTES_OUT, BYTES_PER_UNIT);
    scale(row, COUNT_BUSY_US, MINUTE * 1000);
    if (sample_has(row, COUNT_WRITE_COMMANDS))
        sample_add(row, COUNT_REQUESTS, row->counts[COUNT_WRITE_COMMANDS]);
    row->present &= ~(COUNT_BIT(COUNT_WRITE_COMMANDS) | (block_stood_still ? OPERATION_COUNTS : 0));
}

/* CP keeps the count of mapping requests, and an enable does not zero it. */
static void zero_totals(struct sample *totals)
{
    sample_clear(totals);
    for (uint64_t rest = (RUNNING_TOTALS | BLOCK_STATE) & ~COUNT_BIT(COUNT_RDMA_MAP_REQUESTS);
         rest;)
        sample_set(totals, take_count(&rest), 0);
}

/*
 * The block has its own clock, which says best what its counters cover. It is some seconds old
 * when it is sampled, but if it is further off it has been stepped, or runs at another pace.
 */
static uint64_t measured_time(struct deltas *deltas, const struct function_state *state,
                              struct observation now, uint128 clock_steps)
{
    const uint64_t tolerance = 10 * SECOND * 1000;
    uint64_t by_header = (uint64_t)(now.time - state->since.time);
    uint64_t by_block = (uint64_t)((clock_steps + TOD_PER_MICROSECOND / 2) / TOD_PER_MICROSECOND);
    if (state->baseline == BASELINE_ENABLE || is_drive(now))
        return by_header;
    bool disagrees = MAXIMUM(by_block, by_header) - MINIMUM(by_block, by_header) >
                     MAXIMUM(tolerance, by_header / 10);
    deltas->wrong_clocks += disagrees;
    return disagrees ? by_header : by_block;
}

bool deltas_take_totals(struct deltas *deltas, struct observation observation,
                        const uint8_t *packed, struct sample *row)
{
    struct function_state *state = find_state(deltas, observation);
    if (!state)
        return false;
    if (state->last_sample_time == observation.time) {
        deltas->duplicates++;
        return false;
    }
    state->last_sample_time = observation.time;
    struct sample *before = &state->totals[state->baseline_is_second],
                  *after = &state->totals[!state->baseline_is_second];
    sample_unpack(packed, after);
    if (state->baseline == BASELINE_ENABLE)
        zero_totals(before);

    bool follows =
        continues(state, observation) && subtract(before, after, is_drive(observation), row);
    bool stood_still =
        follows && after->counts[COUNT_BLOCK_UPDATES] == before->counts[COUNT_BLOCK_UPDATES];
    if (stood_still && !is_drive(observation))
        return false;
    deltas->unexplained_restarts +=
        !follows && state->baseline == BASELINE_SAMPLE && !is_after_ipl(state, observation);
    bool completes_row = follows && state->baseline != BASELINE_EXPIRED;
    if (completes_row) {
        row->start = state->since.time / 1000;
        row->end = observation.time / 1000;
        sample_set(
            row, COUNT_MICROSECONDS,
            measured_time(deltas, state, observation,
                          after->counts[COUNT_BLOCK_CLOCK] - before->counts[COUNT_BLOCK_CLOCK]));
        if (is_drive(observation))
            convert_drive_units(row, stood_still);
    }
    state->baseline_is_second = !state->baseline_is_second;
    set_baseline(deltas, state, BASELINE_SAMPLE, observation);
    return completes_row;
}

void deltas_free(struct deltas *deltas)
{
    grouping_free(&deltas->functions, NULL);
}
