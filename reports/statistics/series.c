#include "reports/statistics/series.h"

bool series_reach(struct series *series, const struct spread *spread)
{
    if (series_is_empty(series))
        series->first = spread->first;
    size_t count = spread->last + 1 - series->first;
    if (!ARRAY_RESERVE(series->amounts, count))
        return false;
    series->amounts.count = count;
    return true;
}

bool series_merge(struct series *series, const struct series *other)
{
    if (series_is_empty(other))
        return true;
    size_t first = series_is_empty(series) ? other->first : MINIMUM(series->first, other->first);
    size_t count =
        MAXIMUM(series->first + series->amounts.count, other->first + other->amounts.count) - first;
    double *sums = calloc(count, sizeof *sums);
    if (!sums)
        return false;
    for (size_t i = 0; i < count; i++)
        sums[i] = series_amount(series, first + i) + series_amount(other, first + i);
    free(series->amounts.items);
    *series = (struct series){first, {sums, count, count}, series->covered};
    return coverage_merge(&series->covered, &other->covered);
}

void series_free(struct series *series)
{
    free(series->amounts.items);
    free(series->covered.items);
    *series = (struct series){0};
}
