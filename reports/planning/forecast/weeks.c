#include "reports/planning/forecast/weeks.h"

const char *week_role(const struct week *week)
{
    if (!week->counts)
        return week->copied_pct > MOST_COPIED_PCT ? "copied" : "partial";
    return week->is_odd ? "odd" : week->begins_step ? "step" : NULL;
}

struct block {
    struct replays replays;
    struct flow_range flows;
    const struct grid *grid;
    size_t first, end;
};

static struct statistics statistics_of(const struct replay *replay, const struct block *block)
{
    const struct slot *slots = block->grid->slots.items;
    return profile_statistics(
        replay->profile, block->grid,
        (struct time_span){slots[block->first].start, slots[block->end - 1].end});
}

static double share_of_kind(const struct block *block, enum flow_kind kind)
{
    const struct replay *history = block->replays.history;
    double part = 0;
    for (size_t i = 0; i < block->flows.count; i++) {
        const struct flow *flow = &block->flows.items[i];
        if (flow->kind == kind)
            part += replay_part(history, flow, block->first, block->end);
    }
    return part > 0 ? part / replay_total(history, block->first, block->end) : 0;
}

/* When the latest of the users came that matter in this block, unless they come and go daily. */
static int64_t latest_arrival(const struct block *block)
{
    const struct replay *present = block->replays.present;
    double total = replay_total(present, block->first, block->end);
    int64_t latest = INT64_MIN;
    for (size_t i = 0; i < block->flows.count; i++) {
        const struct flow *flow = &block->flows.items[i];
        if (flow->kind != FLOW_FORMER && flow->user && flow->user->life.start > latest &&
            flow->user->life.end - flow->user->life.start > 2 * DAY &&
            replay_part(present, flow, block->first, block->end) > NOTABLE_SHARE * total)
            latest = flow->user->life.start;
    }
    return latest;
}

typedef ARRAY(double) real_list;

static void add_week(week_list *weeks, real_list *lengths, const struct block *block,
                     int64_t middle)
{
    enum basis basis = block->grid->settings->basis;
    struct statistics history = statistics_of(block->replays.history, block);
    struct statistics present = block->replays.present == block->replays.history
                                    ? history
                                    : statistics_of(block->replays.present, block);
    struct week week = {middle, statistics_basis(&present, basis), .fitted_pct = NAN};
    if (isnan(statistics_basis(&history, basis)))
        return;
    week.copied_pct = 100 * share_of_kind(block, FLOW_COPIED);
    week.is_settled = share_of_kind(block, FLOW_FORMER) <= NOTABLE_SHARE;
    APPEND(*weeks, week);
    APPEND(*lengths, history.seconds);
}

/* A week needs half as much data as the usual one, so that office hours alone are enough. */
static void judge_weeks(week_list *weeks, const real_list *lengths, int64_t arrival)
{
    double *sorted = allocate(lengths->count, sizeof *sorted);
    for (size_t i = 0; i < lengths->count; i++)
        sorted[i] = lengths->items[i];
    double usual = median_of(sorted, lengths->count);
    for (size_t i = 0; i < lengths->count; i++) {
        struct week *week = &weeks->items[i];
        week->counts = 2 * lengths->items[i] >= usual && week->copied_pct <= MOST_COPIED_PCT;
        week->is_settled &= week->middle >= arrival;
    }
    free(sorted);
}

week_list weeks_find(struct replays replays, const struct port_demand *subject)
{
    struct block block = {replays, own_flows(subject), subject->grid, 0, 0};
    week_list weeks = {0};
    real_list lengths = {0};
    while (block.end < block.grid->slots.count) {
        block.first = block.end;
        int64_t back = grid_block_back(block.grid, block.first, subject->now, WEEK, &block.end);
        add_week(&weeks, &lengths, &block, subject->now - back * WEEK - WEEK / 2);
    }
    judge_weeks(&weeks, &lengths, latest_arrival(&block));
    free(lengths.items);
    return weeks;
}
