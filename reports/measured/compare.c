/* Gathering the figures of a comparison. */
#include "reports/measured/compare.h"

#include "core/number.h"
#include "reports/measured/naming.h"

_Static_assert(COUNT_WORK_UNITS - COUNT_LOADS == METRIC_WORK_UNITS,
               "metrics follow the order of the counts");

/* The rows of a side that measure the same metrics. Only such rows can be set against each other.
 */
struct alike_rows {
    uint64_t counts;
    struct series series[METRIC_COUNT];
    shelved_parts shelved[METRIC_COUNT];
};

/* One platform's part of a group, before functions without a port have joined theirs. */
struct side {
    struct description key;
    ARRAY(struct alike_rows) kinds;
    bool has_group;
};

struct member {
    struct description key;
    struct side *side;
    uint64_t counts_seen;
    coverage covered;
};

void comparison_init(struct comparison *comparison, const struct grid *grid, bool by_adapter)
{
    unsigned parts = by_adapter ? PARTS_OF_PORT : PART_TYPE;
    *comparison = (struct comparison){
        .grid = grid,
        .by_adapter = by_adapter,
        .sides = grouping_make(parts | PART_PLATFORM, sizeof(struct side)),
        .members = grouping_make(parts | PARTS_OF_FUNCTION | PART_TYPE, sizeof(struct member)),
        .groups = grouping_make(parts, sizeof(struct compared_group)),
    };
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
static bool shelve_past(struct comparison *comparison, struct alike_rows *rows, size_t slot)
{
    const size_t most_amounts = 4 * MEBIBYTE, least_shelved = 1024;
    if (!comparison->by_adapter ||
        grouping_count(&comparison->sides) * METRIC_COUNT * slot < most_amounts)
        return true;
    for (size_t metric = 0; metric < METRIC_COUNT; metric++) {
        struct series *series = &rows->series[metric];
        if (!series_is_empty(series) && slot - series->first >= least_shelved &&
            !series_shelve(&comparison->shelf, series, &rows->shelved[metric], slot,
                           &comparison->grid->settings->diagnostics))
            return false;
    }
    return true;
}

bool comparison_add(struct comparison *comparison, const struct spread *spread)
{
    const struct sample *sample = spread->sample;
    struct member *member = group_entry(&comparison->members, sample->description);
    if (!member->side)
        member->side = group_entry(&comparison->sides, sample->description);
    struct alike_rows *rows = find_alike(member->side, sample);
    member->counts_seen |= sample->present;
    for (unsigned metric = 0; metric < METRIC_COUNT; metric++)
        series_add(&rows->series[metric], comparison->grid, spread,
                   sample_real(sample, COUNT_LOADS + metric));
    coverage_add(&member->covered, spread->start, spread->end);
    coverage_add(&comparison->platforms[sample->description->platform], spread->start, spread->end);
    return shelve_past(comparison, rows, spread->first);
}

static bool is_common(const struct comparison *comparison, const struct slot *slot)
{
    for (size_t platform = PLATFORM_ZOS; platform <= PLATFORM_ZVM; platform++)
        if (!slot_is_half_covered(
                slot, coverage_seconds(&comparison->platforms[platform], slot->start, slot->end)))
            return false;
    return slot->is_in_shift;
}

static void find_window(struct comparison *comparison)
{
    const struct grid *grid = comparison->grid;
    comparison->is_in_window = allocate(grid->slots.count, sizeof *comparison->is_in_window);
    for (size_t i = 0; i < grid->slots.count && !grid->settings->uses_all_data; i++) {
        const struct slot *slot = &grid->slots.items[i];
        if (!is_common(comparison, slot))
            continue;
        comparison->is_in_window[i] = true;
        comparison->window = (struct time_span){
            comparison->has_common_window ? comparison->window.start : slot->start, slot->end};
        comparison->window_hours += (double)(slot->end - slot->start) / HOUR;
        comparison->has_common_window = true;
    }
    for (size_t i = 0; i < grid->slots.count && !comparison->has_common_window; i++)
        comparison->is_in_window[i] = grid->slots.items[i].is_in_shift;
}

static struct compared_group *group_of(struct comparison *comparison,
                                       const struct port_census *census,
                                       const struct description *description)
{
    struct description key = comparison->by_adapter ? port_census_key(census, description)
                                                    : description_key(description, PART_TYPE);
    return map_entry(&comparison->groups.groups, &key);
}

static bool reaches_window(const struct comparison *comparison, const coverage *covered)
{
    const struct grid *grid = comparison->grid;
    for (size_t i = 0; i < covered->count; i++)
        for (size_t slot = grid_find(grid, covered->items[i].start);
             slot < grid->slots.count && grid->slots.items[slot].start < covered->items[i].end;
             slot++)
            if (comparison->is_in_window[slot])
                return true;
    return false;
}

/* A function can be several members of one group, as when it had no port for a while. */
struct counted_function {
    struct {
        struct description function;
        const struct compared_group *group;
    } key;
    uint64_t counts_seen;
};

static void count_member(struct comparison *comparison, struct compared_group *group,
                         const struct member *member, struct map *counted)
{
    if (group->systems.count == 0 || member->key.type < group->type)
        group->type = member->key.type;
    struct counted_function wanted = {
        .key = {description_key(&member->key, PARTS_OF_FUNCTION), group}};
    struct counted_function *function = map_entry(counted, &wanted.key);
    APPEND(group->systems, &member->key);
    uint64_t new_counts = reaches_window(comparison, &member->covered)
                              ? member->counts_seen & ~function->counts_seen
                              : 0;
    function->counts_seen |= new_counts;
    for (size_t metric = 0; metric < METRIC_COUNT; metric++)
        group->functions[member->key.platform][metric] += new_counts >> (COUNT_LOADS + metric) & 1;
}

static long double total_in_window(const struct comparison *comparison, const struct series *series)
{
    long double total = 0;
    for (size_t slot = series->first; slot < series_end(series); slot++)
        total += comparison->is_in_window[slot] ? series_amount(series, slot) : 0;
    return total;
}

static void release_side(void *group)
{
    struct side *side = group;
    for (size_t i = 0; i < side->kinds.count; i++)
        for (size_t metric = 0; metric < METRIC_COUNT; metric++) {
            series_free(&side->kinds.items[i].series[metric]);
            free(side->kinds.items[i].shelved[metric].items);
        }
    free(side->kinds.items);
    memset(&side->kinds, 0, sizeof side->kinds);
}

static bool merge_side(const struct comparison *comparison, struct compared_group *group,
                       struct side *side)
{
    for (size_t i = 0; i < side->kinds.count; i++) {
        struct series *series = side->kinds.items[i].series;
        for (size_t metric = 0; metric < METRIC_COUNT; metric++)
            if (!series_restore(&comparison->shelf, &series[metric],
                                &side->kinds.items[i].shelved[metric],
                                &comparison->grid->settings->diagnostics))
                return false;
        bool has_bytes = !series_is_empty(&series[METRIC_BYTES_OUT]);
        long double bytes = total_in_window(comparison, &series[METRIC_BYTES_IN]) +
                            total_in_window(comparison, &series[METRIC_BYTES_OUT]);
        for (size_t metric = 0; metric < METRIC_COUNT; metric++) {
            struct intensity *intensity = &group->intensities[side->key.platform][metric];
            if (has_bytes && !series_is_empty(&series[metric]))
                *intensity = (struct intensity){intensity->total +
                                                    total_in_window(comparison, &series[metric]),
                                                intensity->bytes + bytes};
            series_absorb(&group->series[side->key.platform][metric], &series[metric]);
        }
    }
    release_side(side);
    return true;
}

bool comparison_open_group(const struct comparison *comparison, struct compared_group *group)
{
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
}

double compared_per_mb(const struct compared_group *group, size_t platform, enum metric metric)
{
    struct intensity intensity = group->intensities[platform][metric];
    return metric_is_bytes(metric) || intensity.bytes <= 0
               ? NAN
               : (double)(1e6 * intensity.total / intensity.bytes);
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

bool comparison_finish(struct comparison *comparison)
{
    struct port_census census = {0};
    struct map counted = {.key_size = offsetof(struct counted_function, counts_seen),
                          .entry_size = sizeof(struct counted_function)};
    find_window(comparison);
    port_census_take(&census, &comparison->members);
    for (size_t i = 0; i < grouping_count(&comparison->members); i++) {
        const struct member *member = grouping_at(&comparison->members, i);
        struct compared_group *group = group_of(comparison, &census, &member->key);
        count_member(comparison, group, member, &counted);
        if (!member->side->has_group)
            APPEND(group->sides, member->side);
        member->side->has_group = true;
    }
    bool is_open = true;
    for (size_t i = 0;
         is_open && !comparison->by_adapter && i < grouping_count(&comparison->groups); i++)
        is_open = comparison_open_group(comparison, grouping_at(&comparison->groups, i));
    grouping_sort(&comparison->groups);
    map_clear(&counted, NULL);
    port_census_free(&census);
    return is_open;
}

struct side_figures comparison_figures(const struct comparison *comparison,
                                       const struct series *series)
{
    const struct grid *grid = comparison->grid;
    struct point *profile = profile_create(grid);
    profile_from_series(profile, grid, series);
    for (size_t i = 0; i < grid->slots.count; i++)
        if (!comparison->is_in_window[i])
            profile[i].seconds = 0;
    struct side_figures figures = {profile_statistics(profile, grid, ALL_TIME),
                                   total_in_window(comparison, series)};
    free(profile);
    return figures;
}

void comparison_describe_window(const struct comparison *comparison, struct buffer *text)
{
    const struct settings *settings = comparison->grid->settings;
    if (comparison->has_common_window)
        buffer_format(
            text,
            "the comparison window is the %s hour%s that both platforms cover, from %s to %s %s",
            real_text(comparison->window_hours, 2).text, comparison->window_hours == 1 ? "" : "s",
            zone_text(&settings->zone, comparison->window.start).text,
            zone_text(&settings->zone, comparison->window.end).text, zone_name(&settings->zone));
    else
        buffer_format(text, "%s, so each side uses all its own data and the share is null",
                      settings->uses_all_data ? "--window all was given"
                                              : "z/OS and z/VM have no slot in common");
}

void comparison_give_notes(const struct comparison *comparison)
{
    const struct diagnostics *diagnostics = &comparison->grid->settings->diagnostics;
    struct buffer window = {0};
    comparison_describe_window(comparison, &window);
    if (grouping_count(&comparison->groups) > 0)
        diagnose_note(diagnostics, "%s", buffer_text(&window));
    buffer_free(&window);
    if (comparison->by_adapter)
        note_unknown_machines(&comparison->members, diagnostics);
}

static void release_member(void *group)
{
    free(((struct member *)group)->covered.items);
}

static void release_group(void *entry)
{
    struct compared_group *group = entry;
    comparison_close_group(group);
    free(group->sides.items);
    free(group->systems.items);
}

void comparison_free(struct comparison *comparison)
{
    grouping_free(&comparison->sides, release_side);
    grouping_free(&comparison->members, release_member);
    grouping_free(&comparison->groups, release_group);
    for (size_t platform = 0; platform < PLATFORM_COUNT; platform++)
        free(comparison->platforms[platform].items);
    free(comparison->is_in_window);
    series_shelf_free(&comparison->shelf);
}
