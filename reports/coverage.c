#include "reports/coverage.h"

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
    size_t low = 0, high = covered->count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (covered->items[middle].end <= from)
            low = middle + 1;
        else
            high = middle;
    }
    int64_t total = 0;
    for (; low < covered->count && covered->items[low].start < to; low++)
        total += MINIMUM(covered->items[low].end, to) - MAXIMUM(covered->items[low].start, from);
    return (double)total / SECOND;
}
