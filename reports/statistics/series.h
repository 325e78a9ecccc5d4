/* The amount of one counter in each slot, with the time over which it was measured. */
#pragma once

#include "reports/statistics/coverage.h"
#include "reports/statistics/grid.h"

struct series {
    size_t first; /* the slot of the first amount */
    ARRAY(double) amounts;
    coverage covered;
};

void series_reach(struct series *series, const struct spread *spread);

/* Spreads `amount` evenly over the sample's time. NaN, for "not measured", adds nothing. */
static inline void series_add(struct series *series, const struct grid *grid,
                              const struct spread *spread, double amount)
{
    if (isnan(amount))
        return;
    if (spread->last >= series->first + series->amounts.count)
        series_reach(series, spread);
    for (size_t slot = spread->first; slot <= spread->last; slot++)
        series->amounts.items[slot - series->first] +=
            amount * spread_share(spread, &grid->slots.items[slot]);
    coverage_add(&series->covered, spread->start, spread->end);
}

static inline bool series_is_empty(const struct series *series)
{
    return series->amounts.count == 0;
}

static inline size_t series_end(const struct series *series)
{
    return series->first + series->amounts.count;
}

static inline double series_amount(const struct series *series, size_t slot)
{
    return slot - series->first < series->amounts.count
               ? series->amounts.items[slot - series->first]
               : 0;
}

/*
 * Adds `share` of the amounts of the slots from `first` up to `end` to `sums`, which begins at
 * `first`.
 */
void series_add_to(const struct series *series, size_t first, size_t end, double share,
                   double *sums);
double series_sum(const struct series *series, size_t first, size_t end);

/* Gives an empty series a zero for each slot from `first` up to `end`. */
void series_make_zeros(struct series *series, size_t first, size_t end);

void series_merge(struct series *series, const struct series *other);

/* The same, but `other` is left empty, which spares a copy if `series` was. */
void series_absorb(struct series *series, struct series *other);
void series_free(struct series *series);
