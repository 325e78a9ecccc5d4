/*
 * Where a weekly series jumps. The model is one slope through all weeks, and a level for each group
 * of them. A step gives the later weeks of a group a level of their own, and a holiday, a month end
 * or a season does the same for a few weeks in its middle.
 */
#pragma once

#include "reports/limits.h"

struct grouped_week {
    double week, value; /* the value may be a logarithm */
    size_t group;       /* from 0 */
};

/* Least squares for that model. */
struct line_fit {
    double slope, slope_error;
    double freedom;
    double residual; /* the standard deviation of the weeks about the model */
    size_t groups;
};

/* `weeks` are in order, from FEWEST_WEEKS to MOST_WEEKS of them. This sets their groups. */
struct line_fit jumps_find(struct grouped_week *weeks, size_t count, bool are_logarithms);

/* Student's t that is passed one time in twenty, to within 2% from two degrees of freedom on. */
static inline double critical_t(double freedom)
{
    return 1.96 + (2.37 + (2.82 + 3.6 / freedom) / freedom) / freedom;
}
