#include "reports/statistics/strays.h"

static bool is_stray(const coverage *covered, size_t first, size_t end,
                     const struct settings *settings)
{
    struct time_span span = {covered->items[first].start, covered->items[end - 1].end};
    if (span.end - span.start >= STRAY_LENGTH ||
        coverage_seconds(covered, span.start, span.end) >=
            STRAY_SHARE * coverage_seconds(covered, INT64_MIN, INT64_MAX))
        return false;
    diagnose_note(&settings->diagnostics,
                  "the data from %s to %s %s lies more than a week from the rest, so it is left "
                  "out; check that system's clock, or choose it with --from and --to",
                  zone_text(&settings->zone, span.start).text,
                  zone_text(&settings->zone, span.end).text, zone_name(&settings->zone));
    return true;
}

static bool begins_stretch(const coverage *covered, size_t span)
{
    return covered->items[span].start - covered->items[span - 1].end > STRAY_DISTANCE;
}

struct time_span without_strays(const coverage *covered, const struct settings *settings)
{
    size_t first = 0, end = covered->count;
    for (size_t next = 1; next < end; next++) {
        if (!begins_stretch(covered, next))
            continue;
        if (!is_stray(covered, first, next, settings))
            break;
        first = next;
    }
    for (size_t last = end - 1; last > first; last--) {
        if (!begins_stretch(covered, last))
            continue;
        if (!is_stray(covered, last, end, settings))
            break;
        end = last;
    }
    return (struct time_span){covered->items[first].start, covered->items[end - 1].end};
}
