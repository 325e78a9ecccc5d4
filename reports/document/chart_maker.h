/*
 * What the series for the page have in common. Times are seconds on the clock of --tz, so that the
 * page needs no time zone rules and looks the same wherever it is opened.
 */
#pragma once

#include "core/json.h"
#include "reports/statistics/profile.h"

#define CHART_GAP SIZE_MAX

struct chart_maker {
    const struct grid *grid;
    struct json_builder *builder;
    size_t most_points;
    ARRAY(size_t) shown; /* slots, with CHART_GAP between those that no line may join */
};

/* As json_add. */
void chart_add_time(struct chart_maker *maker, json_object *parent, const char *key,
                    int64_t instant);
void chart_add_number(struct chart_maker *maker, json_object *parent, const char *key,
                      double value);

/*
 * Chooses the slots of `profile` to show. It adds their `totals` to the chart, and if each is the
 * highest of a stretch, a sentence that says so as `thinning`.
 */
void chart_choose_slots(struct chart_maker *maker, json_object *chart, const struct point *profile);

/* Adds the times of the chosen slots to an array. */
void chart_add_times(struct chart_maker *maker, json_object *times);
