#include "reports/statistics/profile.h"

const char *const basis_names[] = {"p95", "peak-hour", "peak", NULL};

struct point *profile_create(const struct grid *grid)
{
    return allocate(grid->slots.count, sizeof(struct point));
}

void profile_cover(struct point *profile, const struct grid *grid, const coverage *covered)
{
    size_t span = 0;
    for (size_t i = 0; i < grid->slots.count; i++) {
        const struct slot *slot = &grid->slots.items[i];
        while (span < covered->count && covered->items[span].end <= slot->start)
            span++;
        int64_t time = 0;
        for (size_t next = span; next < covered->count && covered->items[next].start < slot->end;
             next++)
            time += MINIMUM(covered->items[next].end, slot->end) -
                    MAXIMUM(covered->items[next].start, slot->start);
        profile[i].seconds = slot->is_in_shift ? (double)time / SECOND : 0;
    }
}

void profile_from_series(struct point *profile, const struct grid *grid,
                         const struct series *series)
{
    profile_cover(profile, grid, &series->covered);
    for (size_t i = 0; i < grid->slots.count; i++)
        profile[i].value =
            profile[i].seconds > 0 ? series_amount(series, i) / profile[i].seconds : 0;
}

static int compare_reals(const void *left, const void *right)
{
    return ORDER_OF(*(const double *)left, *(const double *)right);
}

double median_of(double *values, size_t count)
{
    if (count == 0)
        return NAN;
    sort_stably(values, count, sizeof *values, compare_reals);
    return (values[(count - 1) / 2] + values[count / 2]) / 2;
}

/* A highest slot or hour. One that is at least half covered beats any that is not. */
struct peak {
    double value;
    int64_t time;
    bool is_solid;
};

/* Sums of equal loads can differ in their last bits, and then the earliest stands. */
static void keep_higher(struct peak *highest, struct peak next)
{
    if (highest->time == UNKNOWN || next.is_solid > highest->is_solid ||
        (next.is_solid == highest->is_solid && next.value > highest->value * (1 + 1e-12)))
        *highest = next;
}

static struct peak busiest_hour(const struct point *profile, const struct grid *grid, size_t first,
                                size_t end)
{
    const struct zone *zone = &grid->settings->zone;
    struct peak highest = {NAN, UNKNOWN, false};
    for (size_t i = first; i < end && HOUR % grid->settings->every == 0;) {
        int64_t start = grid->slots.items[i].start;
        struct slot hour = {.start = zone_period_start(zone, HOUR, start),
                            .end = zone_period_end(zone, HOUR, start)};
        double weighted = 0, seconds = 0;
        for (; i < end && grid->slots.items[i].start < hour.end; i++) {
            weighted += profile[i].value * profile[i].seconds;
            seconds += profile[i].seconds;
        }
        if (seconds > 0)
            keep_higher(&highest, (struct peak){weighted / seconds, hour.start,
                                                slot_is_half_covered(&hour, seconds)});
    }
    return highest;
}

static struct peak highest_slot(const struct point *profile, const struct grid *grid, size_t first,
                                size_t end)
{
    struct peak highest = {NAN, UNKNOWN, false};
    for (size_t i = first; i < end; i++) {
        const struct slot *slot = &grid->slots.items[i];
        if (profile[i].seconds > 0)
            keep_higher(&highest, (struct peak){profile[i].value, slot->start,
                                                slot_is_half_covered(slot, profile[i].seconds)});
    }
    return highest;
}

/* The value at `rank` from the lowest, by Hoare's selection. It reorders `values`. */
static double select_rank(double *values, size_t count, size_t rank)
{
    for (size_t low = 0, high = count - 1; low < high;) {
        double pivot = values[low + (high - low) / 2];
        size_t left = low, right = high;
        for (;; left++, right--) {
            while (values[left] < pivot)
                left++;
            while (values[right] > pivot)
                right--;
            if (left >= right)
                break;
            double swapped = values[left];
            values[left] = values[right];
            values[right] = swapped;
        }
        if (rank <= right)
            high = right;
        else
            low = right + 1;
    }
    return values[rank];
}

/* The slot at rank ceil(0.95 n), of those that are half covered if `only_solid`. */
static double find_p95(const struct point *profile, const struct slot *slots, size_t count,
                       bool only_solid)
{
    double *values = allocate(count, sizeof *values);
    size_t kept = 0;
    for (size_t i = 0; i < count; i++)
        if (profile[i].seconds > 0 &&
            (!only_solid || slot_is_half_covered(&slots[i], profile[i].seconds)))
            values[kept++] = profile[i].value;
    double p95 = kept ? select_rank(values, kept, (95 * kept + 99) / 100 - 1) : NAN;
    free(values);
    return p95;
}

struct statistics profile_statistics(const struct point *profile, const struct grid *grid,
                                     struct time_span span)
{
    size_t first = grid_first_from(grid, span.start), end = grid_first_from(grid, span.end);
    struct peak peak = highest_slot(profile, grid, first, end),
                hour = busiest_hour(profile, grid, first, end);
    double weighted = 0, seconds = 0;
    size_t slots = 0;
    for (size_t i = first; i < end; i++) {
        slots += profile[i].seconds > 0;
        weighted += profile[i].value * profile[i].seconds;
        seconds += profile[i].seconds;
    }
    double p95 =
        slots ? find_p95(profile + first, grid->slots.items + first, end - first, peak.is_solid)
              : NAN;
    return (struct statistics){slots ? seconds : NAN,
                               slots ? weighted / seconds : NAN,
                               p95,
                               peak.value,
                               hour.value,
                               peak.time,
                               hour.time,
                               slots};
}

double statistics_basis(const struct statistics *statistics, enum basis basis)
{
    if (basis == BASIS_P95)
        return statistics->p95;
    return basis == BASIS_PEAK ? statistics->peak : statistics->peak_hour;
}
