#include "reports/statistics/coverage.h"

#include "core/clock.h"

bool coverage_merge(coverage *covered, const coverage *other)
{
    coverage merged = {0};
    bool added = true;
    for (size_t mine = 0, theirs = 0; added && (mine < covered->count || theirs < other->count);) {
        bool takes_mine =
            theirs == other->count ||
            (mine < covered->count && covered->items[mine].start <= other->items[theirs].start);
        struct time_span span = takes_mine ? covered->items[mine++] : other->items[theirs++];
        added = coverage_add(&merged, span.start, span.end);
    }
    free(covered->items);
    *covered = merged;
    return added;
}

double coverage_seconds(const coverage *covered, int64_t from, int64_t to)
{
    int64_t total = 0;
    for (size_t i = ARRAY_COUNT_UNTIL(*covered, end, from);
         i < covered->count && covered->items[i].start < to; i++)
        total += MINIMUM(covered->items[i].end, to) - MAXIMUM(covered->items[i].start, from);
    return (double)total / SECOND;
}
