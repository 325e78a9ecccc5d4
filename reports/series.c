#include "reports/series.h"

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
    struct series sum = {.covered = series->covered};
    struct spread both = {
        .first = series_is_empty(series) ? other->first : MINIMUM(series->first, other->first),
        .last =
            MAXIMUM(series->first + series->amounts.count, other->first + other->amounts.count) - 1,
    };
    if (!series_reach(&sum, &both))
        return false;
    for (size_t slot = both.first; slot <= both.last; slot++)
        sum.amounts.items[slot - both.first] =
            series_amount(series, slot) + series_amount(other, slot);
    free(series->amounts.items);
    *series = sum;
    return coverage_merge(&series->covered, &other->covered);
}

void series_free(struct series *series)
{
    free(series->amounts.items);
    free(series->covered.items);
    *series = (struct series){0};
}
