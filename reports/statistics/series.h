/* The amount of one counter in each slot, with the time over which it was measured. */
#pragma once

#include "reports/statistics/coverage.h"
#include "reports/statistics/grid.h"

/*
 * Series take most of a report's memory. An hourly row gives each of its four slots the same
 * amount, so that amount is kept only once. This lasts until a row comes that does not fit those
 * groups.
 */
struct series {
    size_t first;   /* the slot of the first amount */
    size_t repeats; /* how many further slots share each amount; 0 after series_make_zeros */
    ARRAY(double) amounts;
    coverage covered;
};

static inline bool series_is_empty(const struct series *series)
{
    return series->amounts.count == 0;
}

static inline size_t series_end(const struct series *series)
{
    return series->first + series->amounts.count * (series->repeats + 1);
}

/* The position of a slot's amount. */
static inline size_t series_index(const struct series *series, size_t slot)
{
    return series->repeats ? (slot - series->first) / (series->repeats + 1) : slot - series->first;
}

static inline double series_amount(const struct series *series, size_t slot)
{
    size_t index = series_index(series, slot);
    return index < series->amounts.count ? series->amounts.items[index] : 0;
}

/* Spreads `amount` evenly over the sample's time. NaN, for "not measured", adds nothing. */
void series_add(struct series *series, const struct grid *grid, const struct spread *spread,
                double amount);

/* Gives each slot an amount of its own. */
void series_end_repeats(struct series *series);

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
