#include "reports/planning/forecast/weeks.h"

const char *week_role(const struct week *week)
{
    if (!week->counts)
        return week->copied_pct > MOST_COPIED_PCT ? "copied" : "partial";
    return week->is_odd ? "odd" : week->begins_step ? "step" : NULL;
}

struct block {
    struct replays replays;
    const struct pool_demand *demand;
    size_t port;
    const struct grid *grid;
    size_t first, end;
};

static bool find_basis(const struct replay *replay, const struct block *block, double *basis,
                       double *seconds)
{

    struct time_span span = {block->grid->slots.items[block->first].start,
                             block->grid->slots.items[block->end - 1].end};
    struct statistics statistics = profile_statistics(replay->profile, block->grid, span);
    *basis = statistics_basis(&statistics, block->grid->settings->basis);
    *seconds = statistics.seconds;
    return true;
}

static double share_of_kind(const struct block *block, enum flow_kind kind)
{
    const struct replay *history = block->replays.history;
    double part = 0;
    for (size_t i = 0; i < block->demand->flows.count; i++) {
        const struct flow *flow = &block->demand->flows.items[i];
        if (flow->port == block->port && flow->kind == kind)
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
    for (size_t i = 0; i < block->demand->flows.count; i++) {
        const struct flow *flow = &block->demand->flows.items[i];
        if (flow->port == block->port && flow->kind != FLOW_FORMER && flow->user &&
            flow->user->life.start > latest &&
            flow->user->life.end - flow->user->life.start > 2 * DAY &&
            replay_part(present, flow, block->first, block->end) > NOTABLE_SHARE * total)
            latest = flow->user->life.start;
    }
    return latest;
}

typedef ARRAY(double) real_list;

static bool add_week(week_list *weeks, real_list *lengths, const struct block *block,
                     int64_t middle)
{
    struct week week = {.middle = middle};
    double seconds, unused;
    if (!find_basis(block->replays.history, block, &week.history_pct, &seconds))
        return false;
    week.value_pct = week.history_pct;
    if (isnan(week.history_pct))
        return true;
    week.copied_pct = 100 * share_of_kind(block, FLOW_COPIED);
    week.is_settled = share_of_kind(block, FLOW_FORMER) <= NOTABLE_SHARE;
    return (block->replays.present == block->replays.history ||
            find_basis(block->replays.present, block, &week.value_pct, &unused)) &&
           ARRAY_PUSH(*weeks, week) && ARRAY_PUSH(*lengths, seconds);
}

/* A week needs half as much data as the usual one, so that office hours alone are enough. */
static bool judge_weeks(week_list *weeks, const real_list *lengths, int64_t arrival)
{
    double *sorted = malloc((lengths->count + 1) * sizeof *sorted);
    for (size_t i = 0; sorted && i < lengths->count; i++)
        sorted[i] = lengths->items[i];
    double usual = sorted ? median_of(sorted, lengths->count) : 0;
    for (size_t i = 0; i < lengths->count; i++) {
        struct week *week = &weeks->items[i];
        week->counts = 2 * lengths->items[i] >= usual && week->copied_pct <= MOST_COPIED_PCT;
        week->is_settled &= week->middle >= arrival;
    }
    free(sorted);
    return sorted != NULL;
}

bool weeks_of_load(week_list *weeks, struct replays replays, const struct pool_demand *demand,
                   size_t port, const struct grid *grid, int64_t now)
{
    struct block block = {replays, demand, port, grid, 0, 0};
    real_list lengths = {0};
    bool is_done = true;
    while (is_done && block.end < grid->slots.count) {
        block.first = block.end;
        int64_t back = grid_block_back(grid, block.first, now, WEEK, &block.end);
        is_done = add_week(weeks, &lengths, &block, now - back * WEEK - WEEK / 2);
    }
    is_done = is_done && judge_weeks(weeks, &lengths, latest_arrival(&block));
    free(lengths.items);
    return is_done;
}

bool weeks_of_failover(week_list *weeks, const week_list *of_load, const struct failover *present,
                       const struct failover *history, int64_t now)
{
    for (size_t i = 0; i < of_load->count; i++) {
        struct week week = of_load->items[i];
        int64_t newest = (now - week.middle) / WEEK * 7;
        week.value_pct = failover_worst(present, newest, newest + 7).peak_pct;
        week.history_pct = failover_worst(history, newest, newest + 7).peak_pct;
        week.is_odd = week.begins_step = false;
        /* A user may have left a partner, whose load this port would get. */
        week.is_settled &= week.value_pct >= (1 - NOTABLE_SHARE) * week.history_pct;
        if (!isnan(week.history_pct) && !ARRAY_PUSH(*weeks, week))
            return false;
    }
    return true;
}
