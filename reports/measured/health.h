/* What the samples show besides load: idleness, and gaps in the data. */
#pragma once

#include "core/table.h"
#include "mapping/model/grouping.h"
#include "reports/statistics/series.h"

struct function_health {
    struct description key;
    const struct description *latest;
    coverage *system_covered;
    bool measures_data, has_moved_data, has_operated;
};

struct health {
    struct grouping functions, systems;
};

void health_init(struct health *health);
void health_add(struct health *health, const struct sample *sample);
void health_finish(struct health *health);

/*
 * An idle driver still polls its adapter. So operations count as activity only if the function's
 * data is not measured.
 */
static inline bool function_is_idle(const struct function_health *function)
{
    return function->measures_data ? !function->has_moved_data : !function->has_operated;
}

/* From the first start to the last end of all the data. False if there is none. */
bool health_extent(const struct health *health, struct time_span *extent);

void coverage_table(struct table *table);
void gaps_table(struct table *table);

/* Gaps shorter than a slot are not listed. */
void health_fill(struct table *coverage_rows, struct table *gap_rows, const struct health *health,
                 int64_t slot_length);

void health_free(struct health *health);
