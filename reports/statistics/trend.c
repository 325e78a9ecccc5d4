#include "reports/statistics/trend.h"

#include "reports/statistics/jumps.h"
#include "reports/statistics/profile.h"

/*
 * In multiples of the critical t, which real demand passes far too easily. Each jump flatters the
 * fit, so it asks for more. docs/planning.md gives the scores that these are chosen by.
 */
#define EVIDENCE_FOR_SLOPE 2.1
#define EVIDENCE_FOR_EACH_JUMP 0.75

enum { LEVEL_WEEKS = 9, LATEST_WEEKS = 4 };

struct group {
    size_t first, last, count;
    double level; /* at week 0 */
    bool lasts;
};

/* The points as the fit sees them, which for compound growth is by their logarithms. */
struct fitting {
    struct trend_point *points;
    size_t count;
    struct growth growth;
    struct grouped_week weeks[MOST_WEEKS];
    struct group groups[MOST_WEEKS];
    double usual_levels[MOST_WEEKS]; /* for each week: that of its group, or of those around it */
    size_t ended; /* the weeks from here on may be of a level that has just begun */
};

double growth_apply(struct growth growth, double value, double weeks)
{
    return growth.is_compound ? value * exp(growth.slope * weeks)
                              : fmax(value + growth.slope * weeks, 0);
}

static struct group *group_of(struct fitting *fitting, size_t week)
{
    return &fitting->groups[fitting->weeks[week].group];
}

static void take_values(struct fitting *fitting)
{
    double least = 1e-9; /* an idle week has no logarithm */
    for (size_t i = 0; i < fitting->count; i++)
        least = fmax(least, fitting->points[i].value / 1000);
    for (size_t i = 0; i < fitting->count; i++) {
        struct trend_point point = fitting->points[i];
        double value = fitting->growth.is_compound ? log(fmax(point.value, least)) : point.value;
        fitting->weeks[i] = (struct grouped_week){point.week, value, 0};
    }
}

/* The first group may have begun long before the data did, so less of it must be seen. */
static void measure_groups(struct fitting *fitting)
{
    for (size_t i = 0; i < fitting->count; i++) {
        struct group *group = group_of(fitting, i);
        const struct grouped_week *week = &fitting->weeks[i];
        group->first = group->count++ == 0 ? i : group->first;
        group->last = i;
        group->level += (week->value - fitting->growth.slope * week->week - group->level) /
                        (double)group->count;
        group->lasts = (i - group->first + 1) * (group->first == 0 ? 2 : 1) > LONGEST_SEASON_WEEKS;
    }
}

/* The level of the nearest lasting week in that direction; NaN if there is none. */
static double lasting_level(struct fitting *fitting, size_t week, bool looks_ahead)
{
    for (; week < fitting->count; week = looks_ahead ? week + 1 : week - 1)
        if (group_of(fitting, week)->lasts)
            return group_of(fitting, week)->level;
    return NAN;
}

/* A short group is usual as far as it lies between the lasting levels before and after it. */
static void find_usual_levels(struct fitting *fitting)
{
    for (size_t i = 0; i < fitting->count; i++) {
        double before = lasting_level(fitting, i, false), after = lasting_level(fitting, i, true);
        fitting->usual_levels[i] =
            fmin(fmax(group_of(fitting, i)->level, fmin(before, after)), fmax(before, after));
    }
}

static double departure_of(struct fitting *fitting, size_t week)
{
    return group_of(fitting, week)->level - fitting->usual_levels[week];
}

/* Whether the weeks at about the same time last year left their level as far, and for as long. */
static bool came_last_year(struct fitting *fitting, const struct group *group, double departure)
{
    double then = fitting->weeks[group->first].week - WEEKS_IN_YEAR;
    size_t needed = MAXIMUM(group->count - 1, 2);
    for (size_t first = 0; departure != 0 && first < group->first; first++) {
        size_t length = 0;
        while (first + length < group->first &&
               departure_of(fitting, first + length) / departure >= SAME_WORK)
            length++;
        if (length >= needed && fabs(fitting->weeks[first].week - then) * WEEK <= SEASON_DRIFT)
            return true;
    }
    return false;
}

/* Whether a week of the quarter before left its level as far, as the last month end would have. */
static bool came_last_quarter(struct fitting *fitting, const struct group *group, double departure)
{
    for (size_t i = group->first - MINIMUM(group->first, ORDINARY_TIME / WEEK); i < group->first;
         i++)
        if (departure != 0 && departure_of(fitting, i) / departure >= SAME_WORK)
            return true;
    return false;
}

/*
 * Decides which level holds now. One high week at the end is odd, but two are a step, unless they
 * may be one month end. Low weeks get longer, since too high a plan costs less than too low a one.
 */
static void find_present_level(struct fitting *fitting)
{
    size_t week = fitting->ended = fitting->count;
    find_usual_levels(fitting);
    for (struct group *group; !(group = group_of(fitting, week - 1))->lasts; week = group->first) {
        double before = group->first > 0 ? group_of(fitting, group->first - 1)->level : NAN;
        double departure = departure_of(fitting, group->first);
        size_t longest_odd = group->level < before                          ? LONGEST_HOLIDAY_WEEKS
                             : came_last_quarter(fitting, group, departure) ? 2
                                                                            : 1;
        if (came_last_year(fitting, group, departure))
            continue;
        if (group->first == 0 || fitting->count - group->first > longest_odd) {
            group->lasts = true;
            break;
        }
        fitting->ended = group->first;
    }
    find_usual_levels(fitting);
}

static void mark_points(struct fitting *fitting)
{
    for (size_t i = 0; i < fitting->count; i++) {
        struct trend_point *point = &fitting->points[i];
        point->begins_step = i > 0 && fitting->usual_levels[i] != fitting->usual_levels[i - 1];
        point->is_odd = departure_of(fitting, i) != 0;
        point->is_season = departure_of(fitting, i) > 0 && i < fitting->ended;
    }
}

/* How far the ordinary weeks from `first` on lie off their level. */
static double offset_from(const struct fitting *fitting, size_t first)
{
    double offsets[LATEST_WEEKS];
    size_t taken = 0;
    for (size_t i = first; i < fitting->count && taken < LATEST_WEEKS; i++)
        if (!fitting->points[i].is_odd)
            offsets[taken++] = fitting->weeks[i].value -
                               fitting->growth.slope * fitting->weeks[i].week -
                               fitting->usual_levels[i];
    return taken > 0 ? median_of(offsets, taken) : 0;
}

/*
 * Apart from its steps, the usual level runs straight from where it was a year ago to where it is
 * now. So a season that comes and goes too slowly to jump still lies above it.
 */
static void find_usual_values(struct fitting *fitting, double level)
{
    bool is_compound = fitting->growth.is_compound;
    size_t first = 0;
    while (first + 1 < fitting->count &&
           fitting->weeks[first].week < -WEEKS_IN_YEAR - LATEST_WEEKS / 2.0)
        first++;
    double then = fmin(fitting->weeks[first].week + (LATEST_WEEKS - 1) / 2.0, -1);
    double offset_then = offset_from(fitting, first);
    double offset_now =
        (is_compound ? log(level) : level) - fitting->usual_levels[fitting->count - 1];
    for (size_t i = 0; i < fitting->count; i++) {
        double week = fitting->weeks[i].week;
        double offset = isfinite(offset_now)
                            ? offset_now + (offset_then - offset_now) * fmin(week / then, 1)
                            : 0;
        double usual = fitting->usual_levels[i] + fitting->growth.slope * week + offset;
        fitting->points[i].usual = is_compound ? exp(usual) : fmax(usual, 0);
    }
}

/*
 * Steps and odd weeks count here: a series that has had them will have more. But a deep holiday
 * says little about how high it can go, so a dip counts only to a depth.
 */
static double measure_noise(const struct trend_point *points, size_t count, struct growth growth)
{
    const double deepest = 0.8, memory = 0.85;
    double sum = 0, previous = points[0].value, usual = previous;
    for (size_t i = 1; i < count; i++) {
        double weeks = points[i].week - points[i - 1].week;
        double expected = growth_apply(growth, previous, weeks);
        usual = growth_apply(growth, usual, weeks);
        double value = fmax(points[i].value, deepest * usual);
        usual = memory * usual + (1 - memory) * points[i].value;
        if (value + expected > 0)
            sum += pow(2 * (value - expected) / (value + expected), 2);
        previous = value;
    }
    return sqrt(sum / (double)(count - 1));
}

/* Real demand seldom keeps to its trend, so a slope that barely stands out is barely followed. */
static double slope_to_follow(struct line_fit fit)
{
    double needed =
        EVIDENCE_FOR_SLOPE + EVIDENCE_FOR_EACH_JUMP * (double)MINIMUM(fit.groups - 1, 3);
    double doubt = needed * critical_t(fit.freedom) * fit.slope_error / fabs(fit.slope);
    return doubt < 1 ? fit.slope * (1 - pow(doubt, 4)) : 0;
}

struct trend trend_fit(struct trend_point *points, size_t count)
{
    struct fitting fitting = {.points = points, .count = count};
    fitting.growth.is_compound =
        round(points[count - 1].week - points[0].week) + 1 >= WEEKS_FOR_COMPOUND_GROWTH;
    take_values(&fitting);
    struct line_fit fit = jumps_find(fitting.weeks, count, fitting.growth.is_compound);
    fitting.growth.slope = slope_to_follow(fit);
    measure_groups(&fitting);
    find_present_level(&fitting);
    mark_points(&fitting);
    double level = trend_level(fitting.growth, points, count, 0);
    find_usual_values(&fitting, level);
    return (struct trend){level, fitting.growth,
                          fit.residual / (fitting.growth.is_compound ? 1 : level),
                          measure_noise(points, count, fitting.growth)};
}

/*
 * The median passes over a holiday that was too ragged to be marked. The last weeks have the say
 * if they are higher, since growth that does not stand out yet may still be there.
 */
double trend_level(struct growth growth, const struct trend_point *points, size_t count,
                   size_t first)
{
    double values[LEVEL_WEEKS];
    size_t taken = 0;
    for (size_t i = count; i-- > first && taken < LEVEL_WEEKS;) {
        if (!points[i].is_odd)
            values[taken++] = growth_apply(growth, points[i].value, -points[i].week);
        if (points[i].begins_step)
            break;
    }
    if (taken == 0)
        return growth_apply(growth, points[count - 1].value, -points[count - 1].week);
    double latest = median_of(values, MINIMUM(taken, LATEST_WEEKS));
    return fmax(latest, median_of(values, taken));
}
