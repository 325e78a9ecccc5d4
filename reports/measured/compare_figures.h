/* The figures of one row of `compare`. The table, the observations and the charts all use them. */
#pragma once

#include "reports/measured/compare.h"

/* Numbers are NaN where they are unknown. A side that does not measure the metric has no slots. */
struct side_figures {
    struct statistics rate;
    long double total;
    size_t functions;
    double per_mb, packet_bytes, link_pct;
    /*
     * The time of its functions: all, that with no valid data, and that in a format without the
     * metric
     */
    double seconds, invalid_seconds, uncounted_seconds;
};

static inline double side_unmeasured_pct(const struct side_figures *side)
{
    return side->seconds > 0
               ? 100 * (side->invalid_seconds + side->uncounted_seconds) / side->seconds
               : NAN;
}

struct compared_figures {
    struct side_figures sides[PLATFORM_COUNT];
    double zvm_share_pct, combined_peak, coincidence_pct;
    int64_t combined_peak_time;
};

/*
 * Returns the figures of an open group, one set for each period of the window. `ports` may be NULL.
 * The caller frees the result.
 */
struct compared_figures *compared_figures_find(const struct comparison *comparison,
                                               const struct compared_group *group,
                                               enum count metric, const struct ports *ports);

/* A series' rate in each slot of the window. The caller frees it. */
struct point *compared_profile(const struct comparison *comparison, const struct series *series);
