#include "mapping/model/parts.h"

#include "mapping/model/model.h"

struct summing_sets summing_sets_make(void)
{
    struct summing_sets sets = {.added = COUNT_BIT(COUNT_MICROSECONDS)};
    uint64_t *by_summing[] = {[SUMMING_ADD] = &sets.added,
                              [SUMMING_LATEST] = &sets.latest,
                              [SUMMING_HIGHEST] = &sets.highest,
                              [SUMMING_MACHINE_WIDE] = &sets.machine_wide};
    for (size_t i = 0; i < model_column_count; i++) {
        const struct binding *binding = binding_of(&model_columns[i]);
        if (binding->kind == BOUND_TO_COUNT)
            *by_summing[binding->summing] |= COUNT_BIT(binding->count);
    }
    return sets;
}

void sample_raise(struct sample *sample, enum count peak, uint128 level)
{
    uint128 known = sample_has(sample, peak) ? sample->counts[peak] : level;
    bool is_lower = peak == COUNT_CELSIUS_PEAK ? (int64_t)level < (int64_t)known : level < known;
    sample_set(sample, peak, is_lower ? known : level);
}

static uint128 count_until(uint128 count, const struct sample *sample, int64_t instant)
{
    uint64_t length = (uint64_t)(sample_end(sample) - sample->start),
             passed = (uint64_t)(instant - sample->start);
    return count / length * passed + (count % length * passed + length / 2) / length;
}

uint128 count_between(uint128 count, const struct sample *sample, int64_t from, int64_t to)
{
    return count_until(count, sample, to) - count_until(count, sample, from);
}

void sample_part(const struct sample *sample, int64_t from, int64_t to,
                 const struct summing_sets *sets, struct sample *part)
{
    *part = *sample;
    part->start = from;
    part->end = to;
    for (uint64_t rest = sample->present & ~(sets->latest | sets->highest); rest;) {
        enum count count = take_count(&rest);
        part->counts[count] = count_between(sample->counts[count], sample, from, to);
    }
    for (size_t direction = 0; direction < DIRECTION_COUNT; direction++) {
        struct histogram *histogram = &part->response_times[direction];
        for (size_t i = 0; i < histogram->count; i++)
            histogram->samples[i] =
                (uint64_t)count_between(histogram->samples[i], sample, from, to);
    }
}

void remainder_begin(struct remainder *remainder, const struct sample *whole,
                     const struct summing_sets *sets)
{
    *remainder = (struct remainder){*whole, whole->present & ~(sets->latest | sets->highest), true};
}

void remainder_subtract(struct remainder *remainder, const struct sample *other)
{
    struct sample *rest = &remainder->sample;
    remainder->exact &= other->present;
    for (uint64_t counts = remainder->exact; counts;) {
        enum count count = take_count(&counts);
        if (__builtin_sub_overflow(rest->counts[count], other->counts[count], &rest->counts[count]))
            remainder->exact &= ~COUNT_BIT(count);
    }
    for (size_t direction = 0; direction < DIRECTION_COUNT; direction++) {
        struct histogram *histogram = &rest->response_times[direction];
        const struct histogram *taken = &other->response_times[direction];
        remainder->are_times_exact &=
            histogram->count == 0 || histograms_are_alike(histogram, taken);
        for (size_t i = 0; remainder->are_times_exact && i < histogram->count; i++)
            remainder->are_times_exact = !__builtin_sub_overflow(
                histogram->samples[i], taken->samples[i], &histogram->samples[i]);
    }
}

bool remainder_end(struct remainder *remainder, const struct sample *whole, int64_t length,
                   const struct summing_sets *sets)
{
    struct sample *rest = &remainder->sample, share;
    uint64_t estimated = whole->present & ~(sets->latest | sets->highest | remainder->exact);
    sample_part(whole, whole->start, whole->start + length, sets, &share);
    rest->end = share.end;
    for (uint64_t counts = estimated; counts;) {
        enum count count = take_count(&counts);
        rest->counts[count] = share.counts[count];
    }
    if (!remainder->are_times_exact)
        memcpy(rest->response_times, share.response_times, sizeof share.response_times);
    return !estimated && remainder->are_times_exact;
}
