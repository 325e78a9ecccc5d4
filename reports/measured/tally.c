#include "reports/measured/tally.h"

#include <math.h>

static inline uint128 count_within(uint128 count, const struct sample *sample,
                                   struct time_span part)
{
    bool is_whole = part.start == sample->start && part.end == sample_end(sample);
    return is_whole ? count : count_between(count, sample, part.start, part.end);
}

static void add_operations(struct tally *tally, const struct sample *sample, double share)
{
    double bytes =
        sample_real(sample, COUNT_BYTES_OUT) + fmax(sample_real(sample, COUNT_BYTES_IN), 0);
    for (unsigned kind = 0; !isnan(bytes) && kind < OPERATION_KINDS; kind++) {
        double operations = sample_real(sample, COUNT_LOADS + kind);
        if (isnan(operations))
            continue;
        tally->per_byte[kind].operations += share * operations;
        tally->per_byte[kind].bytes += share * bytes;
    }
}

void tally_add(struct tally *tally, const struct sample *sample, struct time_span part,
               uint64_t counts)
{
    double share = (double)(part.end - part.start) / (double)(sample_end(sample) - sample->start);
    double seconds = share * sample_real(sample, COUNT_MICROSECONDS) / 1e6;
    for (uint64_t rest = sample->present & counts; rest;) {
        enum count count = take_count(&rest);
        sample_add(&tally->totals, count, count_within(sample->counts[count], sample, part));
        tally->divisors.seconds[count] += seconds;
    }
    if (counts & COUNT_BIT(COUNT_LOADS))
        add_operations(tally, sample, share);
    if (counts & COUNT_BIT(COUNT_WORK_UNITS) && !isnan(sample_work_seconds(sample))) {
        tally->has_work_maximum = true;
        tally->divisors.work_seconds += share * sample_work_seconds(sample);
        tally->divisors.seconds[COUNT_WORK_UNITS_MAX] += seconds;
    }
    if (counts & COUNT_BIT(COUNT_POOL_USED) && !isnan(sample_pool_offered(sample)))
        tally->divisors.pool_offered += share * sample_pool_offered(sample);
}

void tally_add_response_times(struct tally *tally, const struct sample *sample,
                              struct time_span part)
{
    for (size_t direction = 0; direction < DIRECTION_COUNT; direction++) {
        if (sample->response_times[direction].count == 0)
            continue;
        struct histogram within = sample->response_times[direction];
        for (size_t i = 0; i < within.count; i++)
            within.samples[i] = (uint64_t)count_within(within.samples[i], sample, part);
        tally->has_unlike_buckets |=
            !histogram_add(&tally->totals.response_times[direction], &within);
    }
}

void tally_prefetch(const struct tally *tally)
{
    for (uint64_t rest = tally->totals.present; rest;) {
        enum count count = take_count(&rest);
        __builtin_prefetch(&tally->totals.counts[count]);
        __builtin_prefetch(&tally->divisors.seconds[count]);
    }
}
