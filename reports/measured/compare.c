/* Gathering the series of a comparison. */
#include "reports/measured/compare.h"

#include "core/number.h"
#include "core/text.h"
#include "reports/limits.h"
#include "reports/measured/compare_coverage.h"

#define COUNTS_FOR_RATIOS                                                                   \
    (COUNT_BIT(COUNT_BYTES_IN) | COUNT_BIT(COUNT_BYTES_OUT) | COUNT_BIT(COUNT_PACKETS_IN) | \
     COUNT_BIT(COUNT_PACKETS_OUT))

/* The rows of a side that measure the same metrics. */
struct alike_rows {
    uint64_t counts;
    struct series series[COUNT_KINDS];
    written_parts written[COUNT_KINDS];
};

/* One platform's part of a group, before functions without a port have joined theirs. */
struct side {
    struct description key;
    ARRAY(struct alike_rows) kinds;
    bool has_group;
};

/* Finds a side without a member. Many functions share a link, so these stay in the cache. */
struct side_link {
    struct description key;
    struct side *side;
};

void comparison_init(struct comparison *comparison, const struct grid *grid,
                     struct compare_choice choice)
{
    unsigned parts = PARTS_OF_PORT | PART_TYPE | PART_NETWORK | groupings_parts(choice.by);
    *comparison = (struct comparison){
        .grid = grid,
        .choice = choice,
        .sides = grouping_make(0, sizeof(struct side)),
        .side_links = grouping_make(parts | PARTS_OF_SYSTEM, sizeof(struct side_link)),
        .members = &comparison->own_members,
        .own_members =
            grouping_make(parts | PARTS_OF_FUNCTION | PART_GUEST, sizeof(struct compared_member)),
        .groups = grouping_make(0, sizeof(struct compared_group)),
        .counts = COUNTS_FOR_RATIOS,
    };
    struct metrics *metrics = &comparison->choice.metrics;
    if (metrics->count == 0)
        *metrics = usual_metrics();
    for (size_t i = 0; i < metrics->count; i++)
        comparison->counts |= COUNT_BIT(metric_count(metrics->columns[i]));
}

void comparison_share_members(struct comparison *comparison, struct comparison *other)
{
    comparison->members = other->members;
}

static bool gathers_members(const struct comparison *comparison)
{
    return comparison->members == &comparison->own_members;
}

/* A port has one card at a time, so its functions can be added whatever type they show. */
static struct description key_of(const struct comparison *comparison,
                                 const struct description *function, unsigned more_parts)
{
    unsigned by = comparison->choice.by;
    return groupings_key(by, more_parts | (by & BY(ADAPTER) ? 0 : PART_TYPE), function,
                         &comparison->sides, comparison->grid->settings);
}

static struct side *side_of(struct comparison *comparison, const struct description *function)
{
    struct side_link *link = group_entry(&comparison->side_links, function);
    if (!link->side) {
        struct description key = key_of(comparison, function, PART_PLATFORM);
        link->side = map_entry(&comparison->sides.groups, &key);
    }
    return link->side;
}

static void prefetch_member(const void *group)
{
    const struct compared_member *member = group;
    if (member->times.count > 0)
        ARRAY_PREFETCH(member->times.items[0].covered);
}

static struct compared_member *member_of(struct comparison *comparison,
                                         const struct description *function)
{
    struct compared_member *member = group_entry(comparison->members, function);
    if (!member->description)
        member->description = function;
    grouping_prefetch(comparison->members, prefetch_member);
    return member;
}

static void add_time(struct compared_member *member, uint64_t counts, int64_t start, int64_t end)
{
    size_t i = 0;
    while (i < member->times.count && member->times.items[i].counts != counts)
        i++;
    if (i == member->times.count)
        APPEND(member->times, (struct measured_time){.counts = counts});
    coverage_add(&member->times.items[i].covered, start, end);
}

/* RMF does not say when in the interval the data was not valid. It is taken to be the start. */
static void add_row_time(struct compared_member *member, uint64_t counts,
                         const struct spread *spread)
{
    double share = sample_real(spread->sample, COUNT_ERROR_MS) * 1000 /
                   sample_real(spread->sample, COUNT_MICROSECONDS);
    int64_t valid_from = spread->start;
    if (share > 0) {
        valid_from += (int64_t)(fmin(share, 1) * (double)(spread->end - spread->start));
        add_time(member, 0, spread->start, valid_from);
    }
    add_time(member, counts | COUNT_BIT(COUNT_MICROSECONDS), valid_from, spread->end);
}

static struct alike_rows *find_alike(struct side *side, uint64_t counts)
{
    for (size_t i = 0; i < side->kinds.count; i++)
        if (side->kinds.items[i].counts == counts)
            return &side->kinds.items[i];
    APPEND(side->kinds, (struct alike_rows){.counts = counts});
    return &side->kinds.items[side->kinds.count - 1];
}

/* Nine series for each side of each port would be most of a large report's memory. */
static bool write_out_past(struct comparison *comparison, struct alike_rows *rows, size_t slot)
{
    const size_t most_amounts = 4 * MEBIBYTE, least_written = 1024;
    size_t series_count = grouping_count(&comparison->sides) * comparison->choice.metrics.count;
    if (series_count * slot < most_amounts || comparison_keeps_groups_open(comparison))
        return true;
    for (uint64_t rest = rows->counts; rest;) {
        enum count metric = take_count(&rest);
        struct series *series = &rows->series[metric];
        if (!series_is_empty(series) && slot - series->first >= least_written &&
            !series_write_past(&comparison->past_file, series, &rows->written[metric], slot,
                               &comparison->grid->settings->diagnostics))
            return false;
    }
    return true;
}

bool comparison_add(struct comparison *comparison, const struct spread *spread)
{
    const struct sample *sample = spread->sample;
    struct alike_rows *rows =
        find_alike(side_of(comparison, sample->description), sample->present & comparison->counts);
    for (uint64_t rest = rows->counts; rest;) {
        enum count metric = take_count(&rest);
        series_add(&rows->series[metric], comparison->grid, spread, sample_real(sample, metric));
    }
    if (gathers_members(comparison))
        add_row_time(member_of(comparison, sample->description), rows->counts, spread);
    coverage_add(&comparison->platforms[sample->description->platform], spread->start, spread->end);
    return write_out_past(comparison, rows, spread->first);
}

void comparison_add_gap(struct comparison *comparison, const struct sample *sample)
{
    /* A function that has nothing but gaps still gives its platform a side. */
    side_of(comparison, sample->description);
    if (gathers_members(comparison))
        add_time(member_of(comparison, sample->description), 0, sample->start, sample_end(sample));
}

static void release_side(void *group)
{
    struct side *side = group;
    for (size_t i = 0; i < side->kinds.count; i++)
        for (size_t metric = 0; metric < COUNT_KINDS; metric++) {
            series_free(&side->kinds.items[i].series[metric]);
            free(side->kinds.items[i].written[metric].items);
        }
    free(side->kinds.items);
    memset(&side->kinds, 0, sizeof side->kinds);
}

static void add_to_ratio(struct ratio *ratio, long double above, long double below)
{
    ratio->above += above;
    ratio->below += below;
}

/* `series` are those of alike rows. */
static void add_ratios(struct ratios *ratios, const struct comparison *comparison,
                       const struct series *series, size_t period)
{
    long double totals[COUNT_KINDS];
    for (size_t metric = 0; metric < COUNT_KINDS; metric++)
        totals[metric] = window_total(&comparison->window, &series[metric], period);
    for (size_t metric = 0; metric < COUNT_KINDS; metric++)
        if (!series_is_empty(&series[COUNT_BYTES_OUT]) && !series_is_empty(&series[metric]))
            add_to_ratio(&ratios->per_byte[metric], totals[metric],
                         totals[COUNT_BYTES_IN] + totals[COUNT_BYTES_OUT]);
    for (size_t way = 0; way < LENGTH_OF(ratios->packet_size); way++)
        if (!series_is_empty(&series[COUNT_BYTES_IN + way]) &&
            !series_is_empty(&series[COUNT_PACKETS_IN + way]))
            add_to_ratio(&ratios->packet_size[way], totals[COUNT_BYTES_IN + way],
                         totals[COUNT_PACKETS_IN + way]);
}

static bool merge_side(const struct comparison *comparison, struct compared_group *group,
                       struct side *side)
{
    for (size_t i = 0; i < side->kinds.count; i++) {
        struct alike_rows *rows = &side->kinds.items[i];
        for (size_t metric = 0; metric < COUNT_KINDS; metric++)
            if (!series_restore(&comparison->past_file, &rows->series[metric],
                                &rows->written[metric], &comparison->grid->settings->diagnostics))
                return false;
        for (size_t period = 0; period < comparison->window.periods.count; period++)
            add_ratios(&group->ratios[period][side->key.platform], comparison, rows->series,
                       period);
        for (size_t metric = 0; metric < COUNT_KINDS; metric++)
            series_absorb(&group->series[side->key.platform][metric], &rows->series[metric]);
    }
    release_side(side);
    return true;
}

bool comparison_open_group(const struct comparison *comparison, struct compared_group *group)
{
    if (!group->ratios)
        group->ratios = allocate(comparison->window.periods.count, sizeof *group->ratios);
    for (size_t i = 0; i < group->sides.count; i++)
        if (!merge_side(comparison, group, group->sides.items[i]))
            return false;
    return true;
}

void comparison_close_group(struct compared_group *group)
{
    for (size_t platform = 0; platform < PLATFORM_COUNT; platform++)
        for (size_t metric = 0; metric < COUNT_KINDS; metric++)
            series_free(&group->series[platform][metric]);
    free(group->ratios);
    group->ratios = NULL;
}

void compared_load(const struct compared_group *group, size_t platform, struct series *sum)
{
    const struct series *own = group->series[platform];
    if (group->type == FUNCTION_ZEDC) {
        series_merge(sum, &own[COUNT_WORK_UNITS]);
    } else {
        series_merge(sum, &own[COUNT_BYTES_IN]);
        series_merge(sum, &own[COUNT_BYTES_OUT]);
    }
}

const char *compared_type_name(const struct compared_group *group)
{
    return group->is_ethernet ? "ethernet" : function_type_names[group->type];
}

struct phrase_text compared_title(const struct compared_group *group)
{
    struct phrase_text title;
    snprintf(title.text, sizeof title.text, "%s%s%s",
             group->is_ethernet ? "Ethernet" : function_type_titles[group->type],
             group->key.pnet_id[0] ? " " : "", group->key.pnet_id);
    return title;
}

static int compare_functions(const void *left, const void *right)
{
    struct description first = description_key(*(void *const *)left, PARTS_OF_FUNCTION),
                       second = description_key(*(void *const *)right, PARTS_OF_FUNCTION);
    return description_compare(&first, &second);
}

static bool has_rows(const struct compared_member *member)
{
    return member->times.count > 1 || member->times.items[0].counts != 0;
}

/* A function that has nothing but gaps counts in a group, but does not make one. */
static void join_group(struct comparison *comparison, const struct port_census *census,
                       struct compared_member *member)
{
    unsigned by = comparison->choice.by;
    struct description key = key_of(comparison, member->description, 0);
    if (groupings_join_ports(by))
        key.port = port_census_key(census, &member->key).port;
    if (!has_rows(member) && !map_find(&comparison->groups.groups, &key))
        return;
    struct compared_group *group = map_entry(&comparison->groups.groups, &key);
    if (group->members.count == 0 || member->key.type < group->type)
        group->type = member->key.type;
    group->is_ethernet = groupings_join_ethernet(by, group->type);
    APPEND(group->members, member);
    struct side *side = side_of(comparison, member->description);
    if (!side->has_group)
        APPEND(group->sides, side);
    side->has_group = true;
    for (size_t i = 0; i < member->times.count; i++)
        if (!member->times.items[i].seconds)
            member->times.items[i].seconds =
                window_seconds(&comparison->window, &member->times.items[i].covered);
}

struct time_span comparison_extent(const struct comparison *comparison)
{
    struct time_span extent = {INT64_MAX, INT64_MIN};
    for (size_t platform = 0; platform < PLATFORM_COUNT; platform++) {
        if (comparison->platforms[platform].count == 0)
            continue;
        struct time_span own = coverage_extent(&comparison->platforms[platform]);
        extent = (struct time_span){MINIMUM(extent.start, own.start), MAXIMUM(extent.end, own.end)};
    }
    return extent;
}

bool comparison_finish(struct comparison *comparison, const struct roster *roster)
{
    struct port_census census;
    comparison->window =
        window_find(comparison->grid, comparison->platforms, comparison->choice.period);
    port_census_take(&census, comparison->members);
    for (int with_rows = true; with_rows >= false; with_rows--)
        for (size_t i = 0; i < grouping_count(comparison->members); i++)
            if (has_rows(grouping_at(comparison->members, i)) == with_rows)
                join_group(comparison, &census, grouping_at(comparison->members, i));
    port_census_free(&census);
    grouping_sort(&comparison->groups);
    for (size_t i = 0; i < grouping_count(&comparison->groups); i++) {
        struct compared_group *group = grouping_at(&comparison->groups, i);
        ARRAY_SORT(group->members, compare_functions);
        compare_find_coverage(comparison, group, roster);
        if (comparison_keeps_groups_open(comparison) && !comparison_open_group(comparison, group))
            return false;
    }
    return true;
}

bool comparison_splits_ethernet(const struct comparison *comparison)
{
    unsigned types[PLATFORM_COUNT] = {0};
    for (size_t i = 0; i < grouping_count(&comparison->sides); i++) {
        const struct description *side = grouping_at(&comparison->sides, i);
        types[side->platform] |= type_is_ethernet(side->type) ? 1U << side->type : 0;
    }
    return types[PLATFORM_ZOS] && types[PLATFORM_ZVM] && types[PLATFORM_ZOS] != types[PLATFORM_ZVM];
}

bool append_shortfall_of(struct buffer *text, const struct comparison *comparison,
                         enum platform platform)
{
    const struct shortfall *worst = &comparison->shortfalls[platform];
    if (!(worst->pct >= NOTABLE_UNMEASURED_PCT))
        return false;
    buffer_format(text,
                  "%s did not measure %s on %s for %s%% of its functions' time, since %s; so its "
                  "figures and its share there are too low",
                  platform_titles[platform], worst->metric->name, compared_title(worst->group).text,
                  real_text(worst->pct, 0).text,
                  worst->is_by_format        ? "some have a data format without that count"
                  : platform == PLATFORM_ZOS ? "RMF had no valid data (R749ERRT)"
                                             : "their measurement blocks stood still");
    return true;
}

static void note_shortfalls(const struct comparison *comparison)
{
    struct buffer lacking = {0};
    if (append_lacking_systems(&lacking, comparison))
        diagnose_note(&comparison->grid->settings->diagnostics, "%s; " MISSING_REMEDY,
                      whole_text(&lacking));
    buffer_free(&lacking);
    for (enum platform platform = 0; platform < PLATFORM_COUNT; platform++) {
        struct buffer text = {0};
        if (append_shortfall_of(&text, comparison, platform))
            diagnose_note(&comparison->grid->settings->diagnostics,
                          "%s; %s_unmeasured_pct has this for every row", whole_text(&text),
                          platform_names[platform]);
        buffer_free(&text);
    }
}

void comparison_give_notes(const struct comparison *comparison)
{
    const struct settings *settings = comparison->grid->settings;
    struct buffer window = {0};
    window_describe(&comparison->window, settings, &window);
    if (grouping_count(&comparison->groups) > 0)
        diagnose_note(&settings->diagnostics, "%s", whole_text(&window));
    buffer_free(&window);
    note_shortfalls(comparison);
    if (groupings_parts(comparison->choice.by) & PART_PCHID)
        note_unknown_machines(comparison->members, &settings->diagnostics);
    if (comparison->choice.by == BY(TYPE) && comparison_splits_ethernet(comparison))
        diagnose_note(&settings->diagnostics, "the platforms use different Ethernet cards; --by "
                                              "network takes RoCE and Network Express together");
}

static void release_member(void *group)
{
    struct compared_member *member = group;
    for (size_t i = 0; i < member->times.count; i++) {
        free(member->times.items[i].covered.items);
        free(member->times.items[i].seconds);
    }
    free(member->times.items);
}

static void release_group(void *entry)
{
    struct compared_group *group = entry;
    comparison_close_group(group);
    free(group->sides.items);
    free(group->coverage_pct);
    free(group->members.items);
}

void comparison_free(struct comparison *comparison)
{
    grouping_free(&comparison->sides, release_side);
    grouping_free(&comparison->side_links, NULL);
    grouping_free(&comparison->own_members, release_member);
    grouping_free(&comparison->groups, release_group);
    for (size_t platform = 0; platform < PLATFORM_COUNT; platform++)
        free(comparison->platforms[platform].items);
    window_free(&comparison->window);
    free(comparison->lacking.items);
    series_file_free(&comparison->past_file);
}
