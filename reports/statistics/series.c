#include "reports/statistics/series.h"

static void reach(struct series *series, size_t count)
{
    if (count <= series->amounts.count)
        return;
    RESERVE(series->amounts, count);
    series->amounts.count = count;
}

void series_end_repeats(struct series *series)
{
    if (series->repeats == 0)
        return;
    struct series repeated = *series;
    series_make_zeros(series, repeated.first, series_end(&repeated));
    series_add_to(&repeated, repeated.first, SIZE_MAX, 1, series->amounts.items);
    free(repeated.amounts.items);
}

static bool fills_one_amount(const struct series *series, const struct spread *spread)
{
    return spread->is_even && spread->last - spread->first == series->repeats &&
           (spread->first - series->first) % (series->repeats + 1) == 0;
}

void series_add(struct series *series, const struct grid *grid, const struct spread *spread,
                double amount)
{
    if (isnan(amount))
        return;
    if (series_is_empty(series)) {
        series->first = spread->first;
        series->repeats = spread->is_even ? spread->last - spread->first : 0;
    }
    if (series->repeats > 0 && !fills_one_amount(series, spread))
        series_end_repeats(series);
    size_t index = series_index(series, spread->first);
    size_t count = series->repeats > 0 ? 1 : spread->last + 1 - spread->first;
    reach(series, index + count);
    for (size_t i = 0; i < count; i++)
        series->amounts.items[index + i] +=
            amount * spread_share(spread, &grid->slots.items[spread->first + i]);
    coverage_add(&series->covered, spread->start, spread->end);
}

void series_add_to(const struct series *series, size_t first, size_t end, double share,
                   double *sums)
{
    size_t slot = MAXIMUM(first, series->first), width = series->repeats + 1;
    end = MINIMUM(end, series_end(series));
    /* The general loop below would make this, the usual case, slower. */
    if (series->repeats == 0) {
        for (; slot < end; slot++)
            sums[slot - first] += share * series->amounts.items[slot - series->first];
        return;
    }
    for (size_t index = series_index(series, slot); slot < end; index++) {
        double amount = share * series->amounts.items[index];
        for (size_t next = MINIMUM(series->first + (index + 1) * width, end); slot < next; slot++)
            sums[slot - first] += amount;
    }
}

double series_sum(const struct series *series, size_t first, size_t end)
{
    double sum = 0;
    end = MINIMUM(end, series_end(series));
    for (size_t slot = MAXIMUM(first, series->first); slot < end; slot++)
        sum += series_amount(series, slot);
    return sum;
}

void series_make_zeros(struct series *series, size_t first, size_t end)
{
    size_t count = end > first ? end - first : 0;
    double *zeros = allocate(count, sizeof *zeros);
    *series = (struct series){first, 0, {zeros, count, count}, series->covered};
}

void series_merge(struct series *series, const struct series *other)
{
    if (series_is_empty(other))
        return;
    size_t first = series_is_empty(series) ? other->first : MINIMUM(series->first, other->first);
    size_t count = MAXIMUM(series_end(series), series_end(other)) - first;
    double *sums = allocate(count, sizeof *sums);
    for (size_t i = 0; i < count; i++)
        sums[i] = series_amount(series, first + i) + series_amount(other, first + i);
    free(series->amounts.items);
    *series = (struct series){first, 0, {sums, count, count}, series->covered};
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
