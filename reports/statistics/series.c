#include "reports/statistics/series.h"

void series_reach(struct series *series, const struct spread *spread)
{
    if (series_is_empty(series))
        series->first = spread->first;
    size_t count = spread->last + 1 - series->first;
    RESERVE(series->amounts, count);
    series->amounts.count = count;
}

void series_add_to(const struct series *series, size_t first, size_t end, double share,
                   double *sums)
{
    end = MINIMUM(end, series_end(series));
    for (size_t slot = MAXIMUM(first, series->first); slot < end; slot++)
        sums[slot - first] += share * series->amounts.items[slot - series->first];
}

double series_sum(const struct series *series, size_t first, size_t end)
{
    double sum = 0;
    end = MINIMUM(end, series_end(series));
    for (size_t slot = MAXIMUM(first, series->first); slot < end; slot++)
        sum += series->amounts.items[slot - series->first];
    return sum;
}

void series_make_zeros(struct series *series, size_t first, size_t end)
{
    size_t count = end > first ? end - first : 0;
    double *zeros = allocate(count, sizeof *zeros);
    *series = (struct series){first, {zeros, count, count}, series->covered};
}

void series_merge(struct series *series, const struct series *other)
{
    if (series_is_empty(other))
        return;
    size_t first = series_is_empty(series) ? other->first : MINIMUM(series->first, other->first);
    size_t count =
        MAXIMUM(series->first + series->amounts.count, other->first + other->amounts.count) - first;
    double *sums = allocate(count, sizeof *sums);
    for (size_t i = 0; i < count; i++)
        sums[i] = series_amount(series, first + i) + series_amount(other, first + i);
    free(series->amounts.items);
    *series = (struct series){first, {sums, count, count}, series->covered};
    coverage_merge(&series->covered, &other->covered);
}

void series_absorb(struct series *series, struct series *other)
{
    if (series_is_empty(series)) {
        struct series empty = *series;
        *series = *other;
        *other = empty;
    }
    series_merge(series, other);
    series_free(other);
}

void series_free(struct series *series)
{
    free(series->amounts.items);
    free(series->covered.items);
    *series = (struct series){0};
}
