#include "reports/statistics/profile.h"

#include "reports/statistics/thin_slots.h"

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

/* A highest slot or hour. */
struct peak {
    double value;
    int64_t time;
};

/* Sums of equal loads can differ in their last bits, and then the earliest stands. */
static struct peak find_peak(const struct point *profile, const struct slot *slots, size_t count)
{
    enum thin_slots thin_slots = thin_slots_of(profile, slots, count);
    struct peak highest = {NAN, UNKNOWN};
    for (size_t i = 0; i < count; i++)
        if (slot_counts(&slots[i], profile[i].seconds, thin_slots) &&
            (highest.time == UNKNOWN || profile[i].value > highest.value * (1 + 1e-12)))
            highest = (struct peak){profile[i].value, slots[i].start};
    return highest;
}

/* There is none if the slots do not divide an hour. */
static struct peak find_busiest_hour(const struct point *profile, const struct slot *slots,
                                     size_t count, const struct settings *settings)
{
    ARRAY(struct slot) hours = {0};
    ARRAY(struct point) means = {0};
    for (size_t i = 0; i < count && HOUR % settings->every == 0;) {
        struct slot hour = {.start = zone_period_start(&settings->zone, HOUR, slots[i].start),
                            .end = zone_period_end(&settings->zone, HOUR, slots[i].start)};
        double weighted = 0, seconds = 0;
        for (; i < count && slots[i].start < hour.end; i++) {
            weighted += profile[i].value * profile[i].seconds;
            seconds += profile[i].seconds;
        }
        APPEND(hours, hour);
        APPEND(means, ((struct point){weighted / seconds, seconds}));
    }
    struct peak busiest = find_peak(means.items, hours.items, hours.count);
    free(hours.items);
    free(means.items);
    return busiest;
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

/* The 95th percentile: of n slots, the one at rank ceil(0.95 n) from the lowest. */
static double find_p95(const struct point *profile, const struct slot *slots, size_t count)
{
    enum thin_slots thin_slots = thin_slots_of(profile, slots, count);
    double *values = allocate(count, sizeof *values);
    size_t kept = 0;
    for (size_t i = 0; i < count; i++)
        if (slot_counts(&slots[i], profile[i].seconds, thin_slots))
            values[kept++] = profile[i].value;
    double p95 = kept ? select_rank(values, kept, (95 * kept + 99) / 100 - 1) : NAN;
    free(values);
    return p95;
}

struct statistics profile_statistics(const struct point *profile, const struct grid *grid,
                                     struct time_span span)
{
    size_t first = grid_first_from(grid, span.start), end = grid_first_from(grid, span.end);
    double weighted = 0, seconds = 0;
    size_t with_data = 0;
    for (size_t i = first; i < end; i++) {
        with_data += profile[i].seconds > 0;
        weighted += profile[i].value * profile[i].seconds;
        seconds += profile[i].seconds;
    }
    if (with_data == 0)
        return (struct statistics){NAN, NAN, NAN, NAN, NAN, UNKNOWN, UNKNOWN, 0};
    const struct slot *slots = grid->slots.items + first;
    struct peak peak = find_peak(profile + first, slots, end - first),
                hour = find_busiest_hour(profile + first, slots, end - first, grid->settings);
    return (struct statistics){.seconds = seconds,
                               .mean = weighted / seconds,
                               .p95 = find_p95(profile + first, slots, end - first),
                               .peak = peak.value,
                               .peak_hour = hour.value,
                               .peak_time = peak.time,
                               .peak_hour_time = hour.time,
                               .slots = with_data};
}

double statistics_basis(const struct statistics *statistics, enum basis basis)
{
    if (basis == BASIS_P95)
        return statistics->p95;
    return basis == BASIS_PEAK ? statistics->peak : statistics->peak_hour;
}
