/* The time that any of some samples covers. Time that none covers is a gap, never zero load. */
#pragma once

#include "core/clock.h"
#include "reports/memory.h"

/* In order, and with gaps between them. */
typedef ARRAY(struct time_span) coverage;

/* `start` must not be before that of the last span. */
static inline void coverage_add(coverage *covered, int64_t start, int64_t end)
{
    size_t count = covered->count;
    if (count > 0 && start <= covered->items[count - 1].end)
        covered->items[count - 1].end = MAXIMUM(covered->items[count - 1].end, end);
    else
        APPEND(*covered, ((struct time_span){start, end}));
}

void coverage_merge(coverage *covered, const coverage *other);

void coverage_remove(coverage *covered, const coverage *other);

/* Covered seconds between two instants. */
double coverage_seconds(const coverage *covered, int64_t from, int64_t to);

/* The time between two instants that is covered or lies in a gap shorter than `bridge`. */
int64_t coverage_bridged(const coverage *covered, int64_t from, int64_t to, int64_t bridge);

/* Seconds that both cover. */
double coverage_overlap(const coverage *covered, const coverage *other);

/*
 * Adds the time that `other` covers within `span`, moved by `offset`. The moved time must not start
 * before the last span of `covered`.
 */
void coverage_add_part(coverage *covered, const coverage *other, struct time_span span,
                       int64_t offset);

/* From the first start to the last end. There must be a span. */
static inline struct time_span coverage_extent(const coverage *covered)
{
    return (struct time_span){covered->items[0].start, covered->items[covered->count - 1].end};
}
