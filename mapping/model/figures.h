/* Figures that are derived from counts, alike for one sample and for a sum. NaN means unknown. */
#pragma once

#include "mapping/model/sample.h"

/*
 * The times by which the figures of a sum of samples are divided. For a single sample, pass NULL.
 */
struct divisors {
    double seconds[COUNT_KINDS]; /* over which each count was measured */
    double work_seconds;         /* work units, each against its function's maximum */
    double pool_offered;         /* pool size times requests */
};

typedef double figure(const struct sample *sample, const struct divisors *divisors);

static inline double figure_rate(const struct sample *sample, const struct divisors *divisors,
                                 enum count count)
{
    if (divisors)
        return sample_real(sample, count) / divisors->seconds[count];
    return 1e6 * sample_real(sample, count) / sample_real(sample, COUNT_MICROSECONDS);
}

/* How long the work would have taken at the function's top speed. */
double sample_work_seconds(const struct sample *sample);
double sample_pool_offered(const struct sample *sample);

figure figure_utilization, figure_exec_deviation, figure_queue_deviation, figure_pool_use,
    figure_success;
