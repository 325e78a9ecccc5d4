/* z/OS beside z/VM, as it is gathered for the report and for the page of `compare`. */
#pragma once

#include "reports/measured/window_loads.h"

enum { COMPARE_BY_TYPE, COMPARE_BY_ADAPTER, COMPARE_BY_NETWORK, COMPARISON_COUNT };

/* What each of them groups by. */
extern const unsigned comparison_groupings[COMPARISON_COUNT];

struct platforms {
    struct grid grid;
    struct comparison by[COMPARISON_COUNT]; /* each over the whole of the data */
    struct window_loads loads;
};

/* `platforms` must not move afterwards. */
void platforms_init(struct platforms *platforms, const struct settings *settings);
bool platforms_add(struct platforms *platforms, const struct sample *sample);
void platforms_add_gap(struct platforms *platforms, const struct sample *sample);

/* Fills a table for each comparison. */
bool platforms_finish(struct platforms *platforms, const struct roster *roster,
                      struct table *tables);
void platforms_free(struct platforms *platforms);
