/* The slots that a comparison uses: those that both platforms cover, period by period. */
#pragma once

#include "mapping/model/description.h"
#include "reports/statistics/periods.h"
#include "reports/statistics/series.h"

struct compared_period {
    int64_t start;     /* INT64_MIN if there is only the whole of the data */
    size_t first, end; /* its slots */
    coverage used;     /* those that are in the window */
    bool is_common;    /* both platforms cover some of them; if not, each side uses all its own */
};

struct window {
    ARRAY(struct compared_period) periods; /* those that have data */
    bool *has_slot;                        /* for each slot of the grid */
    size_t common_periods;
    struct time_span extent; /* of the common slots */
    double hours;
};

/*
 * Whether z/OS and z/VM both cover a slot of the shift. `platforms` has the time that each covers.
 */
bool slot_is_common(const struct slot *slot, const coverage *platforms);

struct window window_find(const struct grid *grid, const coverage *platforms,
                          struct period_length length);
void window_free(struct window *window);

/* Of the slots of that period that are in the window. */
long double window_total(const struct window *window, const struct series *series, size_t period);

/* For each period, how much of the window `covered` covers. The caller frees the result. */
double *window_seconds(const struct window *window, const coverage *covered);

/* Days differ within themselves, so less than one says nothing about the platforms. */
static inline bool window_allows_conclusions(const struct window *window)
{
    return window->hours >= 24;
}

/* A sentence on the slots that were used. */
void window_describe(const struct window *window, const struct settings *settings,
                     struct buffer *text);
