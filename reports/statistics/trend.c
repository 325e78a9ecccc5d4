#include "reports/statistics/trend.h"

#include "reports/statistics/profile.h"

enum { MOST_STEPS = 3, MOST_FEATURES = 40, LEVEL_WEEKS = 9, LATEST_WEEKS = 4 };

/*
 * Evidence is in multiples of the usual critical t, which is far too easily passed by the best of
 * many candidates, and by real demand. docs/reports.md gives the scores that these are chosen by.
 */
#define EVIDENCE_FOR_FEATURE 2.5
#define EVIDENCE_FOR_SLOPE 2.1
#define EVIDENCE_FOR_EACH_FEATURE 0.75 /* more for a slope, since each flatters the fit */

/* Least squares with one slope, and a level for each stretch between steps. */
struct fit {
    double slope,
        spread;     /* `spread` is the sum of squares of the weeks about their stretch's mean */
    double squares; /* of the residuals */
    double freedom;
};

struct sums {
    double count, week, value, week_week, week_value, value_value;
};

static struct sums sum_stretch(const struct trend_point *points, size_t count, size_t *next)
{
    struct sums sums = {0};
    do {
        const struct trend_point *point = &points[*next];
        if (!point->is_odd)
            sums = (struct sums){sums.count + 1,
                                 sums.week + point->week,
                                 sums.value + point->value,
                                 sums.week_week + point->week * point->week,
                                 sums.week_value + point->week * point->value,
                                 sums.value_value + point->value * point->value};
    } while (++*next < count && !points[*next].begins_step);
    return sums;
}

/* No freedom is left if a stretch has fewer than two weeks, since one week is no level. */
static struct fit fit_points(const struct trend_point *points, size_t count)
{
    struct fit fit = {.freedom = -1};
    double products = 0, size = 0;
    for (size_t next = 0; next < count;) {
        struct sums sums = sum_stretch(points, count, &next);
        if (sums.count < 2)
            return (struct fit){0};
        fit.spread += sums.week_week - sums.week * sums.week / sums.count;
        products += sums.week_value - sums.week * sums.value / sums.count;
        fit.squares += sums.value_value - sums.value * sums.value / sums.count;
        fit.freedom += sums.count - 1;
        size += sums.value_value;
    }
    fit.slope = products / fit.spread;
    /* Rounding must not pass for a pattern. */
    fit.squares = fmax(fit.squares - fit.slope * products, size * 1e-12);
    return fit;
}

/* Student's t that is passed one time in twenty, to within 2% from two degrees of freedom on. */
static double critical_t(double freedom)
{
    return 1.96 + (2.37 + (2.82 + 3.6 / freedom) / freedom) / freedom;
}

/* A step at `first`, or else `length` odd weeks from there. */
struct feature {
    size_t first, length;
};

static void mark(struct trend_point *points, struct feature feature, bool is_there)
{
    if (feature.length == 0)
        points[feature.first].begins_step = is_there;
    for (size_t i = 0; i < feature.length; i++)
        points[feature.first + i].is_odd = is_there;
}

/*
 * Two low weeks at the end are a holiday until a third follows, but two high ones are a step:
 * a plan that is too high costs less than one that is too low.
 */
static bool is_possible(const struct trend_point *points, size_t count, struct feature feature)
{
    size_t first = feature.first, end = first + feature.length;
    if (end > count || points[first].begins_step || points[first].is_odd)
        return false;
    bool falls = first > 0 && points[first].value < points[first - 1].value;
    if (feature.length == 0)
        return first > 0 && (!falls || count - first > LONGEST_HOLIDAY_WEEKS);
    return !points[end - 1].is_odd && (feature.length == 1 || falls);
}

/* The feature that explains most, and the evidence for it; that is 0 if no other is possible. */
static double find_feature(struct trend_point *points, size_t count, bool may_step,
                           struct feature *best)
{
    struct fit before = fit_points(points, count);
    double best_evidence = 0;
    for (size_t length = may_step ? 0 : 1; length <= LONGEST_HOLIDAY_WEEKS; length++) {
        for (struct feature feature = {0, length}; feature.first < count; feature.first++) {
            if (!is_possible(points, count, feature))
                continue;
            mark(points, feature, true);
            struct fit after = fit_points(points, count);
            mark(points, feature, false);
            if (after.freedom < 2)
                continue;
            double explained = (before.squares - after.squares) / (before.freedom - after.freedom);
            double evidence =
                sqrt(explained / (after.squares / after.freedom)) / critical_t(after.freedom);
            if (evidence > best_evidence) {
                *best = feature;
                best_evidence = evidence;
            }
        }
    }
    return best_evidence;
}

/*
 * Month ends hide each other, since each looks ordinary beside the rest. So features are taken in
 * on trial, and those up to the last that stands out are kept. Returns how many those are.
 */
static size_t mark_features(struct trend_point *points, size_t count)
{
    struct feature features[MOST_FEATURES] = {{0}};
    size_t tried = 0, kept = 0, steps = 0;
    while (tried < MINIMUM(steps + count / 4, MOST_FEATURES)) {
        double evidence = find_feature(points, count, steps < MOST_STEPS, &features[tried]);
        if (evidence == 0)
            break;
        mark(points, features[tried], true);
        steps += features[tried].length == 0;
        /* What was marked without evidence has made the rest look smoother than it is. */
        bool stands_out = evidence > EVIDENCE_FOR_FEATURE * (tried == kept ? 1 : 1.5);
        tried++;
        kept = stands_out ? tried : kept;
    }
    while (tried > kept)
        mark(points, features[--tried], false);
    return kept;
}

/* How much weeks that resemble their neighbours inflate the variance of the slope. */
static double variance_inflation(const struct trend_point *points, size_t count, struct fit fit)
{
    double products = 0;
    for (size_t first = 0, next = 0; next < count; first = next) {
        struct sums sums = sum_stretch(points, count, &next);
        double level = (sums.value - fit.slope * sums.week) / sums.count, previous = 0;
        for (size_t i = first; i < next; i++) {
            double residual =
                points[i].is_odd ? 0 : points[i].value - level - fit.slope * points[i].week;
            products += residual * previous;
            previous = residual;
        }
    }
    double correlation = fmin(fmax(products / fit.squares, 0), 0.9);
    return (1 + correlation) / (1 - correlation);
}

/*
 * Steps and odd weeks count here: a series that has had them will have more. But a deep holiday
 * says little about how high it can go, so a dip counts only to a depth.
 */
static double measure_noise(const struct trend_point *points, size_t count, double slope)
{
    const double deepest = 0.8, memory = 0.85;
    double sum = 0, previous = points[0].value, usual = previous;
    for (size_t i = 1; i < count; i++) {
        double growth = slope * (points[i].week - points[i - 1].week);
        double value = fmax(points[i].value, deepest * (usual + growth));
        usual = memory * (usual + growth) + (1 - memory) * points[i].value;
        if (value + previous > 0)
            sum += pow(fmin(2 * fabs(value - previous - growth) / (value + previous), 2), 2);
        previous = value;
    }
    return sqrt(sum / (double)(count - 1));
}

struct trend trend_fit(struct trend_point *points, size_t count)
{
    size_t features = mark_features(points, count);
    struct fit fit = fit_points(points, count);
    struct trend trend = {.slope_error = sqrt(fit.squares / fit.freedom / fit.spread *
                                              variance_inflation(points, count, fit))};
    double needed = EVIDENCE_FOR_SLOPE + EVIDENCE_FOR_EACH_FEATURE * (double)MINIMUM(features, 3);
    /* Real demand seldom keeps to its trend, so one that barely stands out is barely followed. */
    double doubt = needed * critical_t(fit.freedom) * trend.slope_error / fabs(fit.slope);
    if (doubt < 1)
        trend.slope = fit.slope * (1 - pow(doubt, 6));
    trend.noise = measure_noise(points, count, trend.slope);
    return trend;
}

/*
 * The median passes over a holiday that was too ragged to be marked. The last weeks have the say
 * if they are higher, since growth that does not stand out yet may still be there.
 */
double trend_level(const struct trend *trend, const struct trend_point *points, size_t count,
                   size_t first)
{
    double values[LEVEL_WEEKS];
    size_t taken = 0;
    for (size_t i = count; i-- > first && taken < LEVEL_WEEKS;) {
        if (!points[i].is_odd)
            values[taken++] = points[i].value - trend->slope * points[i].week;
        if (points[i].begins_step)
            break;
    }
    if (taken == 0)
        return points[count - 1].value - trend->slope * points[count - 1].week;
    double latest = median_of(values, MINIMUM(taken, LATEST_WEEKS));
    return fmax(latest, median_of(values, taken));
}

double trend_recurring_excess(const struct trend *trend, const struct trend_point *points,
                              size_t count)
{
    enum { QUARTER = 14 };
    size_t first = count - MINIMUM(count, QUARTER), peaks = 0;
    double excesses[QUARTER];
    for (size_t i = first; i < count; i++) {
        size_t usual = i;
        while (usual > 0 && points[usual].is_odd)
            usual--;
        double excess = points[i].value - points[usual].value -
                        trend->slope * (points[i].week - points[usual].week);
        if (points[i].is_odd && excess > 0 && usual + 1 == i)
            excesses[peaks++] = excess;
    }
    return peaks >= 2 ? median_of(excesses, peaks) : 0;
}

/* Demand drifts like a random walk, in proportion to its level, and further up than down. */
struct trend_range trend_range(const struct trend *trend, double value, double weeks)
{
    const double four_in_five = 1.28;
    double drift = 0.44 * trend->noise * sqrt(weeks + 2);
    double misfit = trend->slope != 0 ? four_in_five * trend->slope_error * weeks : 0;
    return (struct trend_range){fmax(value - hypot(value * expm1(-0.75 * drift), misfit), 0),
                                value + hypot(value * expm1(drift), misfit)};
}
