#include "reports/measured/health.h"

#include "mapping/model/model.h"

struct system_health {
    struct description key;
    coverage covered;
};

void health_init(struct health *health)
{
    *health = (struct health){grouping_make(PARTS_OF_FUNCTION, sizeof(struct function_health)),
                              grouping_make(PARTS_OF_SYSTEM, sizeof(struct system_health))};
}

static bool any_above_zero(const struct sample *sample, uint64_t counts)
{
    for (uint64_t rest = sample->present & counts; rest;)
        if (sample->counts[take_count(&rest)] > 0)
            return true;
    return false;
}

void health_add(struct health *health, const struct sample *sample)
{
    const uint64_t data = COUNT_BIT(COUNT_BYTES_IN) | COUNT_BIT(COUNT_BYTES_OUT) |
                          COUNT_BIT(COUNT_WORK_UNITS) | COUNT_BIT(COUNT_REQUESTS);
    struct function_health *function = group_entry(&health->functions, sample->description);
    if (!function->system_covered) {
        struct system_health *system = group_entry(&health->systems, sample->description);
        function->system_covered = &system->covered;
    }
    function->latest = sample->description;
    function->measures_data |= (sample->present & data) != 0;
    function->has_moved_data |= any_above_zero(sample, data);
    function->has_operated |=
        !(sample->present & OPERATION_COUNTS) || any_above_zero(sample, OPERATION_COUNTS);

    coverage_add(function->system_covered, sample->start, sample_end(sample));
}

void health_finish(struct health *health)
{
    grouping_sort(&health->functions);
    grouping_sort(&health->systems);
}

bool health_extent(const struct health *health, struct time_span *extent)
{
    *extent = (struct time_span){INT64_MAX, INT64_MIN};
    for (size_t i = 0; i < grouping_count(&health->systems); i++) {
        struct time_span own = coverage_extent(
            &((const struct system_health *)grouping_at(&health->systems, i))->covered);
        *extent =
            (struct time_span){MINIMUM(extent->start, own.start), MAXIMUM(extent->end, own.end)};
    }
    return grouping_count(&health->systems) > 0;
}

void coverage_table(struct table *table)
{
    static const struct column columns[] = {
        COLUMN("first", INSTANT, NONE, "Start of the system's data"),
        COLUMN("last", INSTANT, NONE, "Its end"),
        COLUMN("hours", REAL, HOURS, "Time covered"),
        COLUMN("covered_pct", REAL, PERCENT, "That, against the span of all systems' data"),
        COLUMN("gaps", COUNT, NONE, "Gaps of a slot or more within that span"),
    };
    table_init(table, "coverage", "system,platform,machine,first,last,hours,covered_pct,gaps");
    model_add_columns(table, "platform,machine,system,sysplex");
    TABLE_ADD_COLUMNS(table, columns);
}

void gaps_table(struct table *table)
{
    static const struct column columns[] = {
        COLUMN("start", INSTANT, NONE, "Start of the gap; each system's first 50 are listed"),
        COLUMN("end", INSTANT, NONE, "Its end"),
        COLUMN("hours", REAL, HOURS, "Its length"),
    };
    table_init(table, "gaps", "system,machine,start,end,hours");
    model_add_columns(table, "platform,machine,system");
    TABLE_ADD_COLUMNS(table, columns);
}

static size_t add_gaps(struct table *table, const struct system_health *system,
                       struct time_span extent, int64_t shortest)
{
    enum { MOST_LISTED = 50 };
    const coverage *covered = &system->covered;
    size_t count = 0;
    for (size_t i = 0; i <= covered->count; i++) {
        struct time_span gap = {i > 0 ? covered->items[i - 1].end : extent.start,
                                i < covered->count ? covered->items[i].start : extent.end};
        if (gap.end - gap.start < shortest - SECOND / 2 || ++count > MOST_LISTED)
            continue;
        model_set_description(table, &system->key);
        table_set(table, "start", value_instant(gap.start));
        table_set(table, "end", value_instant(gap.end));
        table_set(table, "hours", value_real((double)(gap.end - gap.start) / HOUR));
        table_end_row(table);
    }
    return count;
}

void health_fill(struct table *coverage_rows, struct table *gap_rows, const struct health *health,
                 int64_t slot_length)
{
    struct time_span extent;
    health_extent(health, &extent);
    for (size_t i = 0; i < grouping_count(&health->systems); i++) {
        const struct system_health *system = grouping_at(&health->systems, i);
        double seconds = coverage_seconds(&system->covered, extent.start, extent.end);
        model_set_description(coverage_rows, &system->key);
        table_set(coverage_rows, "first", value_instant(coverage_extent(&system->covered).start));
        table_set(coverage_rows, "last", value_instant(coverage_extent(&system->covered).end));
        table_set(coverage_rows, "hours", value_real(seconds / 3600));
        table_set(coverage_rows, "covered_pct",
                  value_real(100 * seconds * SECOND / (double)(extent.end - extent.start)));
        table_set(coverage_rows, "gaps",
                  value_count(add_gaps(gap_rows, system, extent, slot_length)));
        table_end_row(coverage_rows);
    }
}

static void release_system(void *group)
{
    free(((struct system_health *)group)->covered.items);
}

void health_free(struct health *health)
{
    grouping_free(&health->functions, NULL);
    grouping_free(&health->systems, release_system);
}
