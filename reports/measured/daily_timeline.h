/*
 * The rows of `timeline`, made for each UTC day from that day's samples alone. So a day's rows do
 * not depend on which other days are made with it.
 */
#pragma once

#include "core/table.h"
#include "mapping/model/parts.h"
#include "reports/measured/ports.h"

struct daily_timeline {
    struct table *table;
    const struct settings *settings;
    struct time_span span; /* of whole days */
    int64_t day;           /* the start of the one that `ports` is for */
    struct ports ports;
    struct summing_sets sets;
    ARRAY(struct carried_sample) carried; /* they reach into the next day */
};

void daily_timeline_begin(struct daily_timeline *timeline, struct table *table,
                          const struct settings *settings, struct time_span span);
/* Takes samples in order of their start. */
bool daily_timeline_add(struct daily_timeline *timeline, const struct sample *sample, bool is_gap);
/* Always frees it. */
bool daily_timeline_end(struct daily_timeline *timeline, bool is_complete);
