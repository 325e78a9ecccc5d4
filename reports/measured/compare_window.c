#include "reports/measured/compare_window.h"

#include "core/number.h"
#include "core/text.h"

bool slot_is_common(const struct slot *slot, const coverage *platforms)
{
    for (size_t platform = PLATFORM_ZOS; platform <= PLATFORM_ZVM; platform++)
        if (slot_is_thin(slot, coverage_seconds(&platforms[platform], slot->start, slot->end)))
            return false;
    return slot->is_in_shift;
}

static void add_period(struct window *window, struct compared_period period,
                       const struct grid *grid, const coverage *platforms)
{
    for (size_t i = period.first; i < period.end && !grid->settings->uses_all_data; i++) {
        const struct slot *slot = &grid->slots.items[i];
        if (!slot_is_common(slot, platforms))
            continue;
        window->has_slot[i] = period.is_common = true;
        window->extent =
            (struct time_span){window->hours > 0 ? window->extent.start : slot->start, slot->end};
        window->hours += (double)(slot->end - slot->start) / HOUR;
    }
    for (size_t i = period.first; i < period.end && !period.is_common; i++)
        window->has_slot[i] = grid->slots.items[i].is_in_shift;
    for (size_t i = period.first; i < period.end; i++)
        if (window->has_slot[i])
            coverage_add(&period.used, grid->slots.items[i].start, grid->slots.items[i].end);
    window->common_periods += period.is_common;
    APPEND(window->periods, period);
}

struct window window_find(const struct grid *grid, const coverage *platforms,
                          struct period_length length)
{
    struct window window = {.has_slot = allocate(grid->slots.count, sizeof *window.has_slot)};
    for (size_t first = 0, end; first < grid->slots.count; first = end) {
        struct time_span span =
            period_around(length, &grid->settings->zone, grid->slots.items[first].start);
        end = ARRAY_COUNT_UNTIL(grid->slots, start, span.end - 1);
        add_period(&window, (struct compared_period){span.start, first, .end = end}, grid,
                   platforms);
    }
    return window;
}

void window_free(struct window *window)
{
    for (size_t i = 0; i < window->periods.count; i++)
        free(window->periods.items[i].used.items);
    free(window->periods.items);
    free(window->has_slot);
}

void window_describe(const struct window *window, const struct settings *settings,
                     struct buffer *text)
{
    size_t others = window->periods.count - window->common_periods;
    if (window->common_periods == 0) {
        buffer_format(text, "%s, so each side uses all its own data and there is no share",
                      settings->uses_all_data ? "--window all was given"
                                              : "z/OS and z/VM have no slot in common");
        return;
    }
    buffer_format(
        text, "the comparison window is the %s hour%s that both platforms cover, from %s to %s %s",
        real_text(window->hours, 2).text, window->hours == 1 ? "" : "s",
        zone_text(&settings->zone, window->extent.start).text,
        zone_text(&settings->zone, window->extent.end).text, zone_name(&settings->zone));
    if (others > 0)
        buffer_format(text,
                      "; in %zu period%s without such hours, each side uses all its own data and "
                      "there is no share",
                      others, plural(others));
}

long double window_total(const struct window *window, const struct series *series, size_t period)
{
    struct compared_period slots = window->periods.items[period];
    long double total = 0;
    for (size_t slot = MAXIMUM(series->first, slots.first);
         slot < MINIMUM(series_end(series), slots.end); slot++)
        total += window->has_slot[slot] ? series_amount(series, slot) : 0;
    return total;
}

double *window_seconds(const struct window *window, const coverage *covered)
{
    double *seconds = allocate(window->periods.count, sizeof *seconds);
    for (size_t i = 0; i < window->periods.count; i++)
        seconds[i] = coverage_overlap(covered, &window->periods.items[i].used);
    return seconds;
}
