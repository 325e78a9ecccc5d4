#include "mapping/model/figures.h"

#include <math.h>

double sample_work_seconds(const struct sample *sample)
{
    double most = sample_real(sample, COUNT_WORK_UNITS_MAX);
    return most > 0 ? sample_real(sample, COUNT_WORK_UNITS) / most : NAN;
}

double sample_pool_offered(const struct sample *sample)
{
    return sample_real(sample, COUNT_POOL_SIZE) * (sample_real(sample, COUNT_COMPRESS_REQUESTS) +
                                                   sample_real(sample, COUNT_DECOMPRESS_REQUESTS));
}

double figure_utilization(const struct sample *sample, const struct divisors *divisors)
{
    if (divisors)
        return 100 * divisors->work_seconds / divisors->seconds[COUNT_WORK_UNITS_MAX];
    return 100 * figure_rate(sample, NULL, COUNT_WORK_UNITS) /
           sample_real(sample, COUNT_WORK_UNITS_MAX);
}

/*
 * The sample standard deviation from n, the sum S and the sum of squares Q. Q - S²/n is taken in
 * whole numbers, since in floating point nothing is left of it when the spread is small.
 */
static double deviation(const struct sample *sample, enum count sum_count, enum count squares_count)
{
    if (!(sample_real(sample, COUNT_ACCELERATOR_REQUESTS) > 1) || !sample_has(sample, sum_count) ||
        !sample_has(sample, squares_count))
        return NAN;
    uint128 requests = sample->counts[COUNT_ACCELERATOR_REQUESTS], sum = sample->counts[sum_count];
    uint128 quotient = sum / requests, remainder = sum % requests, explained;
    if (__builtin_mul_overflow(quotient, sum + remainder, &explained) ||
        explained > sample->counts[squares_count])
        return NAN;
    double spread = (double)(sample->counts[squares_count] - explained) -
                    (double)remainder * (double)remainder / (double)requests;
    return spread < 0 ? NAN : sqrt(spread / (double)(requests - 1));
}

double figure_exec_deviation(const struct sample *sample, const struct divisors *divisors)
{
    (void)divisors;
    return deviation(sample, COUNT_EXEC_US, COUNT_EXEC_SQUARES);
}

double figure_queue_deviation(const struct sample *sample, const struct divisors *divisors)
{
    (void)divisors;
    return deviation(sample, COUNT_QUEUE_US, COUNT_QUEUE_SQUARES);
}

double figure_pool_use(const struct sample *sample, const struct divisors *divisors)
{
    return 100 * sample_real(sample, COUNT_POOL_USED) /
           (divisors ? divisors->pool_offered : sample_pool_offered(sample));
}

double figure_success(const struct sample *sample, const struct divisors *divisors)
{
    (void)divisors;
    double successes = sample_real(sample, COUNT_SYNC_REQUESTS);
    return 100 * successes /
           (successes + sample_real(sample, COUNT_LOCAL_REJECTS) +
            sample_real(sample, COUNT_REMOTE_REJECTS));
}
