#include "reports/document/chart_maker.h"

#include "reports/statistics/thin_slots.h"

void chart_add_time(struct chart_maker *maker, json_object *parent, const char *key,
                    int64_t instant)
{
    json_add(
        maker->builder, parent, key,
        value_integer(floor_quotient(zone_local(&maker->grid->settings->zone, instant), SECOND)));
}

/* Four digits are more than a chart can show. pow would differ in its last bit between systems. */
void chart_add_number(struct chart_maker *maker, json_object *parent, const char *key, double value)
{
    double step = 1, parts = 1;
    while (fabs(value) >= 1e4 * step && step < 1e30)
        step *= 10;
    while (fabs(value) * parts < 1e3 && parts < 1e9)
        parts *= 10;
    json_add(maker->builder, parent, key, value_real(round(value * parts / step) * step / parts));
}

/*
 * Thins a long series by showing only the highest slot of each stretch, so that no peak is lost.
 * A gap breaks the line if it is at least as long as a stretch.
 */
static void choose_slots(struct chart_maker *maker, const struct point *profile)
{
    const struct slot *slots = maker->grid->slots.items;
    size_t count = maker->grid->slots.count,
           stretch = (count + maker->most_points - 1) / maker->most_points;
    enum thin_slots thin_slots = thin_slots_of(profile, slots, count);
    maker->shown.count = 0;
    for (size_t i = 0, previous = CHART_GAP; i < count; i++) {
        if (!slot_counts(&slots[i], profile[i].seconds, thin_slots))
            continue;
        bool follows_gap =
            previous != CHART_GAP && slots[i].start - slots[previous].end >=
                                         (int64_t)stretch * maker->grid->settings->every / 2;
        if (follows_gap)
            APPEND(maker->shown, CHART_GAP);
        if (previous == CHART_GAP || follows_gap || i / stretch != previous / stretch)
            APPEND(maker->shown, i);
        else if (profile[i].value > profile[maker->shown.items[maker->shown.count - 1]].value)
            maker->shown.items[maker->shown.count - 1] = i;
        previous = i;
    }
}

static void add_times(struct chart_maker *maker, json_object *chart)
{
    json_object *times = json_add_array(maker->builder, chart, "times");
    for (size_t i = 0; i < maker->shown.count; i++) {
        size_t slot = maker->shown.items[i];
        chart_add_time(maker, times, NULL,
                       slot == CHART_GAP ? maker->grid->slots.items[maker->shown.items[i - 1]].end
                                         : maker->grid->slots.items[slot].start);
    }
}

void chart_choose_slots(struct chart_maker *maker, json_object *chart, const struct point *profile)
{
    choose_slots(maker, profile);
    add_times(maker, chart);
}
