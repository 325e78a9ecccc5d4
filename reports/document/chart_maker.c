#include "reports/document/chart_maker.h"

#include "reports/measured/naming.h"
#include "reports/statistics/thin_slots.h"

void chart_add_time(struct chart_maker *maker, json_object *parent, const char *key,
                    int64_t instant)
{
    json_add(
        maker->builder, parent, key,
        value_integer(floor_quotient(zone_local(&maker->grid->settings->zone, instant), SECOND)));
}

/*
 * Four digits are more than a chart can show. The page rounds them again, so a value must not be
 * rounded up onto a half: 62.149 would become 62.15, and then 62.2. pow would differ in its last
 * bit between systems.
 */
void chart_add_number(struct chart_maker *maker, json_object *parent, const char *key, double value)
{
    double step = 1, parts = 1;
    while (fabs(value) >= 1e4 * step && step < 1e30)
        step *= 10;
    while (fabs(value) * parts < 1e3 && parts < 1e9)
        parts *= 10;
    double exact = value * parts / step, digits = round(exact);
    bool is_half = fmod(digits, 10) == 5 || fmod(digits, 100) == 50 || fmod(digits, 1000) == 500;
    json_add(maker->builder, parent, key,
             value_real((digits - (is_half && exact < digits - 1e-6)) * step / parts));
}

static size_t slots_in_stretch(const struct chart_maker *maker)
{
    return (maker->grid->slots.count + maker->most_points - 1) / maker->most_points;
}

/*
 * Thins a long series by showing only the highest slot of each stretch, so that no peak is lost.
 * A gap breaks the line if it is at least as long as a stretch.
 */
static void choose_slots(struct chart_maker *maker, const struct point *profile)
{
    const struct slot *slots = maker->grid->slots.items;
    size_t count = maker->grid->slots.count, stretch = slots_in_stretch(maker);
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

void chart_add_times(struct chart_maker *maker, json_object *times)
{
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
    json_object *totals = json_add_array(maker->builder, chart, "totals");
    for (size_t i = 0; i < maker->shown.count; i++)
        chart_add_number(maker, totals, NULL,
                         maker->shown.items[i] == CHART_GAP ? NAN
                                                            : profile[maker->shown.items[i]].value);
    if (slots_in_stretch(maker) == 1)
        return;

    struct buffer text = {0};
    int64_t every = maker->grid->settings->every;
    buffer_format(&text, "Each point is the busiest %s of every %s, so means are lower.",
                  length_title(every).text,
                  length_title((int64_t)slots_in_stretch(maker) * every).text);
    json_add(maker->builder, chart, "thinning", value_text(whole_text(&text)));
    buffer_free(&text);
}
