/* Cutting a sample in time, so that its parts add up to exactly the whole. */
#pragma once

#include "mapping/model/sample.h"

/* The counts of the common model, by what becomes of them in a sum. */
struct summing_sets {
    uint64_t added, latest, highest, machine_wide;
};

struct summing_sets summing_sets_make(void);

/* For a row of one sample, and for stored rows from before there were columns for the peaks. */
static inline void sample_take_levels_as_peaks(struct sample *sample)
{
    if (sample_has(sample, COUNT_PINNED_PAGES) && !sample_has(sample, COUNT_PINNED_PAGES_PEAK))
        sample_set(sample, COUNT_PINNED_PAGES_PEAK, sample->counts[COUNT_PINNED_PAGES]);
    if (sample_has(sample, COUNT_CELSIUS) && !sample_has(sample, COUNT_CELSIUS_PEAK))
        sample_set(sample, COUNT_CELSIUS_PEAK, sample->counts[COUNT_CELSIUS]);
}

/* Sets a peak to `level`, unless it is higher already. */
void sample_raise(struct sample *sample, enum count peak, uint128 level);

/* A sample of no length is given a millisecond, so that its counts still land somewhere. */
static inline int64_t sample_end(const struct sample *sample)
{
    return MAXIMUM(sample->end, sample->start + 1);
}

/* How much of one of the sample's counts lies between two instants of its interval. */
uint128 count_between(uint128 count, const struct sample *sample, int64_t from, int64_t to);

/* What the sample would be for only that time. Levels stay as they are. */
void sample_part(const struct sample *sample, int64_t from, int64_t to,
                 const struct summing_sets *sets, struct sample *part);

/* What is left of a sample's counts, as others that measured some of its time are taken out. */
struct remainder {
    struct sample sample;
    uint64_t exact; /* the counts that all the others had, and that did not go below 0 */
    bool are_times_exact;
};

void remainder_begin(struct remainder *remainder, const struct sample *whole,
                     const struct summing_sets *sets);
void remainder_subtract(struct remainder *remainder, const struct sample *other);

/*
 * Makes the remainder a sample of `length`. A count that is not exact gets its share of `whole` by
 * time, and then this returns false.
 */
bool remainder_end(struct remainder *remainder, const struct sample *whole, int64_t length,
                   const struct summing_sets *sets);
