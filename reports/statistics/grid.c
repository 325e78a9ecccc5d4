#include "reports/statistics/grid.h"

static bool add_slot(struct grid *grid, int64_t start)
{
    const struct settings *settings = grid->settings;
    if (grid->slots.count >= MOST_SLOTS)
        return diagnose_error(&settings->diagnostics, NULL, TOO_MANY_SLOTS);
    int64_t end = zone_period_end(&settings->zone, settings->every, start);
    struct slot slot = {start, end,
                        shift_contains(&settings->shift, zone_local(&settings->zone, start)),
                        coverage_seconds(&settings->ignored, start, end) > 0};
    APPEND(grid->slots, slot);
    return true;
}

static bool is_even(const struct grid *grid, const struct spread *spread)
{
    const struct slot *first = &grid->slots.items[spread->first],
                      *last = &grid->slots.items[spread->last];
    for (const struct slot *slot = first; slot < last; slot++)
        if (slot->end - slot->start != last->end - last->start)
            return false;
    return spread->start == first->start && spread->end == last->end;
}

bool grid_spread(struct grid *grid, const struct sample *sample, struct spread *spread)
{
    while (grid->current < grid->slots.count &&
           grid->slots.items[grid->current].end <= sample->start)
        grid->current++;
    if (grid->current == grid->slots.count &&
        !add_slot(grid,
                  zone_period_start(&grid->settings->zone, grid->settings->every, sample->start)))
        return false;
    *spread = (struct spread){sample, sample->start, sample_end(sample), grid->current,
                              .last = grid->current};
    for (; grid->slots.items[spread->last].end < spread->end; spread->last++)
        if (spread->last + 1 == grid->slots.count &&
            !add_slot(grid, grid->slots.items[spread->last].end))
            return false;
    spread->is_even = is_even(grid, spread);
    if (sample->present)
        grid->longest_row = MAXIMUM(grid->longest_row, sample->end - sample->start);
    return true;
}

bool grid_can_hold(const coverage *covered, const struct settings *settings)
{
    return coverage_seconds(covered, INT64_MIN, INT64_MAX) * SECOND / (double)settings->every <=
               MOST_SLOTS ||
           diagnose_error(&settings->diagnostics, NULL, TOO_MANY_SLOTS);
}

size_t grid_find(const struct grid *grid, int64_t instant)
{
    return ARRAY_COUNT_UNTIL(grid->slots, end, instant);
}

size_t grid_first_from(const struct grid *grid, int64_t instant)
{
    size_t index = grid_find(grid, instant);
    const struct slot *slot = index < grid->slots.count ? &grid->slots.items[index] : NULL;
    return index + (slot && slot->start + (slot->end - slot->start) / 2 < instant);
}

int64_t grid_block_back(const struct grid *grid, size_t first, int64_t now, int64_t length,
                        size_t *end)
{
    const struct slot *slot = &grid->slots.items[first];
    int64_t back = MAXIMUM(now - 1 - (slot->start + (slot->end - slot->start) / 2), 0) / length;
    *end = back > 0 ? grid_first_from(grid, now - back * length) : grid->slots.count;
    return back;
}

int64_t grid_day(const struct grid *grid, size_t first, size_t *end)
{
    const struct zone *zone = &grid->settings->zone;
    int64_t start = grid->slots.items[first].start;
    *end = ARRAY_COUNT_UNTIL(grid->slots, start, zone_period_end(zone, DAY, start) - 1);
    return zone_date(zone, start);
}

void grid_give_notes(const struct grid *grid)
{
    const struct settings *settings = grid->settings;
    if (row_is_longer(grid->longest_row, settings->every))
        diagnose_note(&settings->diagnostics,
                      "some rows last %s, longer than the %s slots, which flattens their peaks; a "
                      "larger --every compares like with like",
                      row_length_text(grid->longest_row).text, duration_text(settings->every).text);
    size_t kept = 0;
    for (size_t i = 0; i < grid->slots.count; i++)
        kept += grid->slots.items[i].is_in_shift;
    if (kept == 0 && grid->slots.count > 0)
        diagnose_note(&settings->diagnostics,
                      "no slot with data starts inside the shift; check --shift, --tz and --every");
}

void grid_free(struct grid *grid)
{
    free(grid->slots.items);
}
