#include "reports/statistics/coverage.h"

#include "core/clock.h"

void coverage_merge(coverage *covered, const coverage *other)
{
    coverage merged = {0};

    for (size_t mine = 0, theirs = 0; mine < covered->count || theirs < other->count;) {
        bool takes_mine =
            theirs == other->count ||
            (mine < covered->count && covered->items[mine].start <= other->items[theirs].start);
        struct time_span span = takes_mine ? covered->items[mine++] : other->items[theirs++];
        coverage_add(&merged, span.start, span.end);
    }
    free(covered->items);
    *covered = merged;
}

void coverage_remove(coverage *covered, const coverage *other)
{
    coverage rest = {0};
    for (size_t i = 0; i <= other->count; i++) {
        struct time_span between = {i > 0 ? other->items[i - 1].end : INT64_MIN,
                                    i < other->count ? other->items[i].start : INT64_MAX};
        coverage_add_part(&rest, covered, between, 0);
    }
    free(covered->items);
    *covered = rest;
}

double coverage_seconds(const coverage *covered, int64_t from, int64_t to)
{
    int64_t total = 0;
    for (size_t i = ARRAY_COUNT_UNTIL(*covered, end, from);
         i < covered->count && covered->items[i].start < to; i++)
        total += MINIMUM(covered->items[i].end, to) - MAXIMUM(covered->items[i].start, from);
    return (double)total / SECOND;
}

int64_t coverage_bridged(const coverage *covered, int64_t from, int64_t to, int64_t bridge)
{
    int64_t total = 0;
    for (size_t i = ARRAY_COUNT_UNTIL(*covered, end, from); i < covered->count; i++) {
        struct time_span span = covered->items[i];
        if (i > 0 && span.start - covered->items[i - 1].end < bridge)
            span.start = covered->items[i - 1].end;
        if (span.start >= to)
            break;
        total += MINIMUM(span.end, to) - MAXIMUM(span.start, from);
    }
    return total;
}

double coverage_overlap(const coverage *covered, const coverage *other)
{
    double seconds = 0;
    for (size_t i = 0; i < other->count; i++)
        seconds += coverage_seconds(covered, other->items[i].start, other->items[i].end);
    return seconds;
}

void coverage_add_part(coverage *covered, const coverage *other, struct time_span span,
                       int64_t offset)
{
    for (size_t i = ARRAY_COUNT_UNTIL(*other, end, span.start);
         i < other->count && other->items[i].start < span.end; i++)
        coverage_add(covered, MAXIMUM(other->items[i].start, span.start) + offset,
                     MINIMUM(other->items[i].end, span.end) + offset);
}
