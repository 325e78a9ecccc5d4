/* The sum of some samples over one period, exact to the last digit. */
#pragma once

#include "mapping/model/figures.h"
#include "mapping/model/parts.h"
#include "reports/statistics/coverage.h"

enum { OPERATION_KINDS = COUNT_REFRESHES - COUNT_LOADS + 1 };

/* Operations, and the bytes in plus out of the rows that count both. */
struct operations_and_bytes {
    double operations, bytes;
};

struct tally {
    struct sample totals;
    struct divisors divisors; /* by each function's own seconds */
    struct operations_and_bytes per_byte[OPERATION_KINDS];
    bool has_work_maximum, has_unlike_buckets;
};

/*
 * Adds the part of `sample` that lies in `part`, as far as its counts are among `counts`. The
 * parts of a sample add up to exactly the whole.
 */
void tally_add(struct tally *tally, const struct sample *sample, struct time_span part,
               uint64_t counts);

/* The same for the response times. */
void tally_add_response_times(struct tally *tally, const struct sample *sample,
                              struct time_span part);

/* Asks for the sums that are in use to be brought into the processor's cache. */
void tally_prefetch(const struct tally *tally);
