/* Gathering the series of a comparison. */
#include "reports/measured/compare.h"

#include "core/text.h"

_Static_assert(COUNT_WORK_UNITS - COUNT_LOADS == METRIC_WORK_UNITS,
               "metrics follow the order of the counts");

/* The rows of a side that measure the same metrics. */
struct alike_rows {
    uint64_t counts;
    struct series series[METRIC_COUNT];
    written_parts written[METRIC_COUNT];
};

/* One platform's part of a group, before functions without a port have joined theirs. */
struct side {
    struct description key;
    ARRAY(struct alike_rows) kinds;
    bool has_group;
};

void comparison_init(struct comparison *comparison, const struct grid *grid,
                     struct compare_choice choice)
{
    *comparison = (struct comparison){
        .grid = grid,
        .choice = choice,
        .sides = grouping_make(0, sizeof(struct side)),
        .members =
            grouping_make(PARTS_OF_PORT | PARTS_OF_FUNCTION | PART_GUEST | PART_TYPE | PART_NETWORK,
                          sizeof(struct compared_member)),
        .groups = grouping_make(0, sizeof(struct compared_group)),
    };
}

/* The site's word overrides the records. It may be typed in any letter case. */
static const char *network_of(const struct comparison *comparison,
                              const struct description *function)
{
    struct site *site = comparison->grid->settings->site;
    const char *given = site ? site_adapter(site, function).pnet_id : NULL;
    const char *name = given && !text_same(given, function->pnet_id) ? given : function->pnet_id;
    for (size_t i = 0; i < grouping_count(&comparison->sides); i++) {
        const struct side *side = grouping_at(&comparison->sides, i);
        if (text_same(side->key.pnet_id, name))
            return side->key.pnet_id;
    }
    return name;
}

static bool joins_ethernet(const struct comparison *comparison, int64_t type)
{
    return comparison->choice.by >= COMPARE_BY_NETWORK && type_is_ethernet(type);
}

static struct side *side_of(struct comparison *comparison, const struct description *function)
{
    enum compare_by by = comparison->choice.by;
    struct description key = description_key(
        function, PART_PLATFORM | (by == COMPARE_BY_ADAPTER ? PARTS_OF_PORT : PART_TYPE));
    if (joins_ethernet(comparison, key.type))
        key.type = FUNCTION_ROCE;
    if (by == COMPARE_BY_NETWORK)
        TEXT_COPY(key.pnet_id, network_of(comparison, function));
    return map_entry(&comparison->sides.groups, &key);
}

static struct alike_rows *find_alike(struct side *side, const struct sample *sample)
{
    uint64_t counts = sample->present >> COUNT_LOADS & ((1U << METRIC_COUNT) - 1);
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
    if (comparison->choice.by != COMPARE_BY_ADAPTER ||
        grouping_count(&comparison->sides) * METRIC_COUNT * slot < most_amounts)
        return true;
    for (size_t metric = 0; metric < METRIC_COUNT; metric++) {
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
    struct compared_member *member = group_entry(&comparison->members, sample->description);
    if (!member->side)
        member->side = side_of(comparison, member->description = sample->description);
    struct alike_rows *rows = find_alike(member->side, sample);
    member->counts_seen |= sample->present;
    double amounts[METRIC_COUNT];
    for (unsigned metric = 0; metric < METRIC_COUNT; metric++) {
        double amount = sample_real(sample, COUNT_LOADS + metric);
        series_add(&rows->series[metric], comparison->grid, spread, amount);
        amounts[metric] = isnan(amount) ? 0 : amount;
    }
    member->bytes += amounts[METRIC_BYTES_IN] + amounts[METRIC_BYTES_OUT];
    member->work_units += amounts[METRIC_WORK_UNITS];
    coverage_add(&member->covered, spread->start, spread->end);
    coverage_add(&comparison->platforms[sample->description->platform], spread->start, spread->end);
    return write_out_past(comparison, rows, spread->first);
}

static void release_side(void *group)
{
    struct side *side = group;
    for (size_t i = 0; i < side->kinds.count; i++)
        for (size_t metric = 0; metric < METRIC_COUNT; metric++) {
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
    long double totals[METRIC_COUNT];
    for (size_t metric = 0; metric < METRIC_COUNT; metric++)
        totals[metric] = window_total(&comparison->window, &series[metric], period);
    for (size_t metric = 0; metric < METRIC_COUNT; metric++)
        if (!series_is_empty(&series[METRIC_BYTES_OUT]) && !series_is_empty(&series[metric]))
            add_to_ratio(&ratios->per_byte[metric], totals[metric],
                         totals[METRIC_BYTES_IN] + totals[METRIC_BYTES_OUT]);
    for (size_t way = 0; way < LENGTH_OF(ratios->packet_size); way++)
        if (!series_is_empty(&series[METRIC_BYTES_IN + way]) &&
            !series_is_empty(&series[METRIC_PACKETS_IN + way]))
            add_to_ratio(&ratios->packet_size[way], totals[METRIC_BYTES_IN + way],
                         totals[METRIC_PACKETS_IN + way]);
}

static bool merge_side(const struct comparison *comparison, struct compared_group *group,
                       struct side *side)
{
    for (size_t i = 0; i < side->kinds.count; i++) {
        struct alike_rows *rows = &side->kinds.items[i];
        for (size_t metric = 0; metric < METRIC_COUNT; metric++)
            if (!series_restore(&comparison->past_file, &rows->series[metric],
                                &rows->written[metric], &comparison->grid->settings->diagnostics))
                return false;
        for (size_t period = 0; period < comparison->window.periods.count; period++)
            add_ratios(&group->ratios[period][side->key.platform], comparison, rows->series,
                       period);
        for (size_t metric = 0; metric < METRIC_COUNT; metric++)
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
        for (size_t metric = 0; metric < METRIC_COUNT; metric++)
            series_free(&group->series[platform][metric]);
    free(group->ratios);
    group->ratios = NULL;
}

void compared_load(const struct compared_group *group, size_t platform, struct series *sum)
{
    const struct series *own = group->series[platform];
    if (group->type == FUNCTION_ZEDC) {
        series_merge(sum, &own[METRIC_WORK_UNITS]);
    } else {
        series_merge(sum, &own[METRIC_BYTES_IN]);
        series_merge(sum, &own[METRIC_BYTES_OUT]);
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

static void join_group(struct comparison *comparison, const struct port_census *census,
                       const struct compared_member *member)
{
    struct description key = comparison->choice.by == COMPARE_BY_ADAPTER
                                 ? port_census_key(census, &member->key)
                                 : description_key(&member->side->key, PART_TYPE | PART_NETWORK);
    struct compared_group *group = map_entry(&comparison->groups.groups, &key);
    if (group->members.count == 0 || member->key.type < group->type)
        group->type = member->key.type;
    group->is_ethernet = joins_ethernet(comparison, group->type);
    APPEND(group->members, member);
    if (!member->side->has_group)
        APPEND(group->sides, member->side);
    member->side->has_group = true;
}

bool comparison_finish(struct comparison *comparison)
{
    struct port_census census;
    comparison->window =
        window_find(comparison->grid, comparison->platforms, comparison->choice.period);
    port_census_take(&census, &comparison->members);
    for (size_t i = 0; i < grouping_count(&comparison->members); i++)
        join_group(comparison, &census, grouping_at(&comparison->members, i));
    port_census_free(&census);
    grouping_sort(&comparison->groups);
    for (size_t i = 0; i < grouping_count(&comparison->groups); i++) {
        struct compared_group *group = grouping_at(&comparison->groups, i);
        ARRAY_SORT(group->members, compare_functions);
        if (comparison->choice.by != COMPARE_BY_ADAPTER &&
            !comparison_open_group(comparison, group))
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

void comparison_give_notes(const struct comparison *comparison)
{
    const struct settings *settings = comparison->grid->settings;
    struct buffer window = {0};
    window_describe(&comparison->window, settings, &window);
    if (grouping_count(&comparison->groups) > 0)
        diagnose_note(&settings->diagnostics, "%s", whole_text(&window));
    buffer_free(&window);
    if (comparison->choice.by == COMPARE_BY_ADAPTER)
        note_unknown_machines(&comparison->members, &settings->diagnostics);
    if (comparison_splits_ethernet(comparison))
        diagnose_note(&settings->diagnostics, "the platforms use different Ethernet cards; --by "
                                              "network takes RoCE and Network Express together");
}

static void release_member(void *group)
{
    free(((struct compared_member *)group)->covered.items);
}

static void release_group(void *entry)
{
    struct compared_group *group = entry;
    comparison_close_group(group);
    free(group->sides.items);
    free(group->members.items);
}

void comparison_free(struct comparison *comparison)
{
    grouping_free(&comparison->sides, release_side);
    grouping_free(&comparison->members, release_member);
    grouping_free(&comparison->groups, release_group);
    for (size_t platform = 0; platform < PLATFORM_COUNT; platform++)
        free(comparison->platforms[platform].items);
    window_free(&comparison->window);
    series_file_free(&comparison->past_file);
}
