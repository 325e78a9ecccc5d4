/* Cutting samples into periods, and closing those that are over. */
#include "reports/measured/usage.h"

#include "reports/measured/naming.h"
#include "reports/statistics/grid.h"

struct usage_group {
    struct description key;
    ARRAY(struct usage_cell) cells; /* open, in order of period */
};

struct usage_member {
    struct description key;
    struct usage_group *group;
    bool is_counted;
    int64_t counted_period;
    uint128 pinned_peak; /* in that period */
};

void usage_init(struct usage *usage, const struct settings *settings, struct usage_choice choice,
                struct table *table)
{
    unsigned parts = groupings_parts(choice.by);
    *usage = (struct usage){
        .settings = settings,
        .choice = choice,
        .table = table,
        .sets = summing_sets_make(),
        .groups = grouping_make(parts, sizeof(struct usage_group)),
        .members =
            grouping_make(parts | PARTS_OF_FUNCTION | (parts & PART_NETWORK ? PARTS_OF_PORT : 0),
                          sizeof(struct usage_member)),
        .closed_until = INT64_MIN,
    };
}

static struct time_span find_slot(const struct zone *zone, int64_t length, int64_t instant,
                                  struct time_span *latest)
{
    if (instant < latest->start || instant >= latest->end)
        *latest = (struct time_span){zone_period_start(zone, length, instant),
                                     zone_period_end(zone, length, instant)};
    return *latest;
}

static struct time_span find_period(struct usage *usage, int64_t instant)
{
    if (instant < usage->period.start || instant >= usage->period.end)
        usage->period = period_around(usage->choice.period, &usage->settings->zone, instant);
    return usage->period;
}

static struct usage_cell *find_cell(struct usage_group *group, struct time_span period)
{
    size_t index = group->cells.count;
    while (index > 0 && group->cells.items[index - 1].period.start > period.start)
        index--;
    if (index > 0 && group->cells.items[index - 1].period.start == period.start)
        return &group->cells.items[index - 1];
    struct usage_cell cell = {.period = period,
                              .link_counted_until = INT64_MIN,
                              .tally = allocate(1, sizeof *cell.tally)};
    APPEND(group->cells, cell);
    return &group->cells.items[group->cells.count - 1];
}

/* Every function on a link repeats its machine-wide counts, so each moment is taken from one. */
static void add_machine_wide(const struct usage *usage, struct usage_cell *cell,
                             const struct sample *sample, struct time_span part)
{
    part.start = MAXIMUM(part.start, cell->link_counted_until);
    if (!(sample->present & usage->sets.machine_wide) || part.start >= part.end)
        return;
    tally_add(cell->tally, sample, part, usage->sets.machine_wide);
    cell->link_counted_until = part.end;
}

/* The functions of a group may all pin their most pages at once, so those peaks are added. */
static void add_peaks(struct usage_member *member, struct sample *totals,
                      const struct sample *sample)
{
    if (sample_has(sample, COUNT_CELSIUS_PEAK))
        sample_raise(totals, COUNT_CELSIUS_PEAK, sample->counts[COUNT_CELSIUS_PEAK]);
    if (!sample_has(sample, COUNT_PINNED_PAGES_PEAK))
        return;
    uint128 peak = MAXIMUM(member->pinned_peak, sample->counts[COUNT_PINNED_PAGES_PEAK]);
    sample_add(totals, COUNT_PINNED_PAGES_PEAK, peak - member->pinned_peak);
    member->pinned_peak = peak;
}

static void add_part(struct usage *usage, struct usage_member *member, const struct sample *sample,
                     struct time_span period, struct time_span part)
{
    struct usage_cell *cell = find_cell(member->group, period);

    cell->has_several_owners |= cell->latest && cell->latest != sample->description &&
                                strcmp(cell->latest->owner, sample->description->owner) != 0;
    cell->latest = sample->description;
    if (!member->is_counted || member->counted_period < period.start) {
        member->is_counted = true;
        member->counted_period = period.start;
        member->pinned_peak = 0;
        cell->functions++;
    }
    tally_add(cell->tally, sample, part, usage->sets.added);
    tally_add_response_times(cell->tally, sample, part);
    add_peaks(member, &cell->tally->totals, sample);
    if (usage->choice.by & (BY(FUNCTION) | BY(PFID) | BY(ADAPTER)))
        add_machine_wide(usage, cell, sample, part);
    for (uint64_t rest = usage->choice.by & BY(FUNCTION) ? sample->present & usage->sets.latest : 0;
         rest;) {
        enum count level = take_count(&rest);
        sample_set(&cell->tally->totals, level, sample->counts[level]);
    }
    /* An earlier sample may have reached further, past a gap in the shift. */
    const coverage *covered = &cell->covered;
    if (covered->count == 0 || part.start >= covered->items[covered->count - 1].start)
        coverage_add(&cell->covered, part.start, part.end);
}

static void release_cell(struct usage_cell *cell)
{
    free(cell->covered.items);
    free(cell->tally);
    free(cell->packed_tally);
    *cell = (struct usage_cell){0};
}

/* The start of the earliest open period if it ends by `instant`, or else INT64_MAX. */
static int64_t earliest_period_over(const struct usage *usage, int64_t instant)
{
    int64_t earliest = INT64_MAX;
    for (size_t i = 0; i < grouping_count(&usage->groups); i++) {
        const struct usage_group *group = grouping_at(&usage->groups, i);
        if (group->cells.count > 0 && group->cells.items[0].period.end <= instant)
            earliest = MINIMUM(earliest, group->cells.items[0].period.start);
    }
    return earliest;
}

static bool close_periods(struct usage *usage, int64_t until)
{
    grouping_sort(&usage->groups);
    for (int64_t start; (start = earliest_period_over(usage, until)) != INT64_MAX;) {
        if (++usage->period_count > MOST_SLOTS)
            return diagnose_error(&usage->settings->diagnostics, NULL, TOO_MANY_SLOTS);
        for (size_t i = 0; i < grouping_count(&usage->groups); i++) {
            struct usage_group *group = grouping_at(&usage->groups, i);
            struct usage_cell *cell = group->cells.items;
            if (group->cells.count == 0 || cell->period.start != start)
                continue;
            if (groupings_join_ports(usage->choice.by))
                usage_keep_for_end(usage, &group->key, cell);
            else if (!usage_add_rows(usage, &group->key, cell))
                return false;
            release_cell(cell);
            memmove(cell, cell + 1, --group->cells.count * sizeof *cell);
        }
    }
    return true;
}

static void prefetch_member(const void *entry)
{
    const struct usage_group *group = ((const struct usage_member *)entry)->group;
    if (group->cells.count == 0)
        return;
    ARRAY_PREFETCH(group->cells.items[0].covered);
    tally_prefetch(group->cells.items[0].tally);
}

bool usage_add(struct usage *usage, const struct sample *sample)
{
    const struct settings *settings = usage->settings;
    int64_t every = usage->choice.period.every;
    int64_t period_start = find_period(usage, sample->start).start;
    if (period_start > usage->closed_until && !close_periods(usage, period_start))
        return false;
    usage->closed_until = period_start;
    struct usage_member *member = group_entry(&usage->members, sample->description);
    if (!member->group) {
        struct description key =
            groupings_key(usage->choice.by, 0, sample->description, &usage->groups, settings);
        member->group = map_entry(&usage->groups.groups, &key);
    }
    grouping_prefetch(&usage->members, prefetch_member);

    /*
     * A shift picks periods that are shorter than a day, and picks from longer ones by the usual
     * slots.
     */
    int64_t slot_length = settings->shift.days && (every == 0 || every >= DAY) ? USUAL_SLOT : every;

    bool is_cut = false, was_wanted = false;
    for (int64_t at = sample->start; at < sample_end(sample);) {
        struct time_span period = find_period(usage, at);
        struct time_span slot = slot_length == every
                                    ? period
                                    : find_slot(&settings->zone, slot_length, at, &usage->slot);
        struct time_span part = {at, MINIMUM(slot.end, sample_end(sample))};
        bool is_wanted = !settings->shift.days ||
                         shift_contains(&settings->shift, zone_local(&settings->zone, slot.start));
        if (is_wanted)
            add_part(usage, member, sample, period, part);
        /* RMF's intervals can end a moment after the edge. */
        is_cut |= at > sample->start && sample->end - at >= SECOND &&
                  (is_wanted != was_wanted || period.start != period_start);
        was_wanted = is_wanted;
        at = part.end;
    }
    if (is_cut)
        usage->longest_cut = MAXIMUM(usage->longest_cut, sample->end - sample->start);
    return true;
}

bool usage_finish(struct usage *usage)
{
    const struct diagnostics *diagnostics = &usage->settings->diagnostics;
    if (!close_periods(usage, INT64_MAX) ||
        (groupings_join_ports(usage->choice.by) && !usage_add_kept_rows(usage)))
        return false;
    if (groupings_join_ports(usage->choice.by))
        note_unknown_machines(&usage->members, diagnostics);
    int64_t every = usage->choice.period.every,
            slot = every > 0 ? MINIMUM(every, USUAL_SLOT) : USUAL_SLOT;
    if (row_is_longer(usage->longest_cut, slot))
        diagnose_note(diagnostics,
                      "some rows last %s, longer than the times that --every, --shift or --tz must "
                      "tell apart; their counts are divided by time, so those sums are estimates",
                      row_length_text(usage->longest_cut).text);
    if (usage->has_unlike_buckets)
        diagnose_note(diagnostics,
                      "some response times have different buckets and cannot be added "
                      "up, so they are unknown; use --by function or a shorter --every");
    return true;
}

static void release_group(void *entry)
{
    struct usage_group *group = entry;
    for (size_t i = 0; i < group->cells.count; i++)
        release_cell(&group->cells.items[i]);
    free(group->cells.items);
}

void usage_free(struct usage *usage)
{
    for (size_t i = 0; i < usage->kept_cells.count; i++)
        release_cell(&usage->kept_cells.items[i]);
    free(usage->kept_cells.items);
    grouping_free(&usage->groups, release_group);
    grouping_free(&usage->members, NULL);
}
