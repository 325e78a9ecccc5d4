#include "reports/statistics/jumps.h"

#include <math.h>

/*
 * In multiples of the critical t, which the best of many candidates passes far too easily. A longer
 * series has more candidates, so it takes more.
 */
#define EVIDENCE_FOR_JUMP 2.75
#define EVIDENCE_FOR_EACH_WEEK 0.02

enum { MOST_GROUPS = MOST_WEEKS / 3 + 1 };

struct sums {
    double count, week, value, week_week, week_value, value_value;
};

/* Sums of squares and products about the mean of each group. */
struct scatter {
    double week_week, week_value, value_value;
};

struct search {
    struct grouped_week *weeks;
    size_t count, groups;
    bool are_logarithms;
    struct sums sums[MOST_GROUPS];
    struct scatter scatter;
    double least_squares; /* below this, a residual is only rounding */
};

/* The weeks of `group` from `first` up to `end` would become a group of their own. */
struct jump {
    size_t group, first, end;
    double worth; /* the squares of the residuals that it would explain, weighted */
};

/* `sign` is 1 or -1. */
static void count_week(struct sums *sums, const struct grouped_week *week, double sign)
{
    sums->count += sign;
    sums->week += sign * week->week;
    sums->value += sign * week->value;
    sums->week_week += sign * week->week * week->week;
    sums->week_value += sign * week->week * week->value;
    sums->value_value += sign * week->value * week->value;
}

static void count_group(struct scatter *scatter, const struct sums *sums, double sign)
{
    scatter->week_week += sign * (sums->week_week - sums->week * sums->week / sums->count);
    scatter->week_value += sign * (sums->week_value - sums->week * sums->value / sums->count);
    scatter->value_value += sign * (sums->value_value - sums->value * sums->value / sums->count);
}

static double slope_of(struct scatter scatter)
{
    return scatter.week_value / scatter.week_week;
}

static double level_of(const struct sums *sums, double slope)
{
    return (sums->value - slope * sums->week) / sums->count;
}

static double squares_of(const struct search *search, struct scatter scatter)
{
    return fmax(scatter.value_value - slope_of(scatter) * scatter.week_value,
                search->least_squares);
}

static double freedom_of(const struct search *search)
{
    return (double)(search->count - search->groups) - 1;
}

static void sum_groups(struct search *search)
{
    memset(search->sums, 0, sizeof search->sums);
    search->scatter = (struct scatter){0};
    for (size_t i = 0; i < search->count; i++)
        count_week(&search->sums[search->weeks[i].group], &search->weeks[i], 1);
    for (size_t group = 0; group < search->groups; group++)
        count_group(&search->scatter, &search->sums[group], 1);
}

/* Whether half of `shift` comes within three weeks around `first`. A slow wave has no such place.
 */
static bool is_sudden(const struct search *search, size_t first, double shift, double slope)
{
    for (size_t reach = 0; reach < 2 && reach < first && first + reach < search->count; reach++) {
        const struct grouped_week *before = &search->weeks[first - 1 - reach],
                                  *after = &search->weeks[first + reach];
        if ((after->value - before->value - slope * (after->week - before->week)) / shift >= 0.5)
            return true;
    }
    return false;
}

/* Whether most weeks lie nearer to the new level than to the old. A few month ends make no step. */
static bool is_shared(const struct search *search, struct jump jump, double old_level, double shift,
                      double slope)
{
    size_t all = 0, shifted = 0;
    for (const struct grouped_week *week = search->weeks + jump.first;
         week < search->weeks + jump.end; week++) {
        all += week->group == jump.group;
        shifted += week->group == jump.group &&
                   (week->value - slope * week->week - old_level) / shift >= 0.5;
    }
    return 3 * shifted >= 2 * all;
}

/* `part` and `rest` are what `jump` would make of its group. */
static void consider(const struct search *search, struct jump jump, const struct sums *part,
                     const struct sums *rest, struct jump *best)
{
    struct scatter scatter = search->scatter;
    count_group(&scatter, &search->sums[jump.group], -1);
    count_group(&scatter, part, 1);
    count_group(&scatter, rest, 1);

    double slope = slope_of(scatter), shift = level_of(part, slope) - level_of(rest, slope);
    jump.worth = squares_of(search, search->scatter) - squares_of(search, scatter);
    /* The ordinary weeks between two month ends look like a dip, so peaks go first. */
    if (shift < 0 && part->count > 1 && jump.end < search->count)
        jump.worth /= 2;
    if (jump.worth <= best->worth * (1 + 1e-9))
        return;
    double size = search->are_logarithms ? 1 : rest->value / rest->count;
    bool is_large = fabs(shift) > SMALLEST_JUMP * size;
    /* However little one week is off, it would bend the line through the others. */
    if ((is_large || part->count == 1) && is_sudden(search, jump.first, shift, slope) &&
        is_shared(search, jump, level_of(rest, slope), shift, slope))
        *best = jump;
}

/* Tries each stretch from `first` until one is too long for a season, and that to the end. */
static void consider_from(const struct search *search, size_t first, struct jump *best)
{
    const struct grouped_week *weeks = search->weeks;
    size_t group = weeks[first].group;
    struct sums part = {0}, rest = search->sums[group];
    for (size_t i = first; i < search->count && rest.count > 0; i++) {
        if (weeks[i].group != group)
            continue;
        count_week(&part, &weeks[i], 1);
        count_week(&rest, &weeks[i], -1);
        if (rest.count > 0 && i - first <= LONGEST_SEASON_WEEKS)
            consider(search, (struct jump){group, first, i + 1, 0}, &part, &rest, best);
    }
    if (rest.count > 0)
        consider(search, (struct jump){group, first, search->count, 0}, &part, &rest, best);
}

/* Makes the jump that explains most, and returns the evidence for it. That is 0 if there is none.
 */
static double take_jump(struct search *search, size_t *parent)
{
    double before = squares_of(search, search->scatter);
    struct jump best = {0};
    for (size_t first = 1; first < search->count; first++)
        consider_from(search, first, &best);
    if (best.end == 0)
        return 0;
    for (size_t i = best.first; i < best.end; i++)
        if (search->weeks[i].group == best.group)
            search->weeks[i].group = search->groups;
    *parent = best.group;
    search->groups++;
    sum_groups(search);
    double freedom = freedom_of(search), after = squares_of(search, search->scatter);
    return sqrt(fmax(before - after, 0) / (after / freedom)) / critical_t(freedom);
}

/*
 * Month ends hide each other, since each looks ordinary beside the rest. So jumps are taken on
 * trial, and those up to the last that stands out are kept.
 */
static void find_groups(struct search *search)
{
    size_t parents[MOST_GROUPS] = {0}, kept = 1;
    double least = EVIDENCE_FOR_JUMP + EVIDENCE_FOR_EACH_WEEK * (double)search->count;
    while (search->groups <= search->count / 3 && freedom_of(search) > 2) {
        /* Jumps that were taken without evidence have made the rest look smoother than it is. */
        double needed = least * (search->groups == kept ? 1 : 1.5);
        double evidence = take_jump(search, &parents[search->groups]);
        if (evidence == 0)
            break;
        kept = evidence > needed ? search->groups : kept;
    }
    for (size_t i = 0; i < search->count; i++)
        while (search->weeks[i].group >= kept)
            search->weeks[i].group = parents[search->weeks[i].group];
    search->groups = kept;
    sum_groups(search);
}

static void join_groups(struct search *search, size_t kept, size_t dropped)
{
    search->groups--;
    for (size_t i = 0; i < search->count; i++) {
        size_t group = search->weeks[i].group == dropped ? kept : search->weeks[i].group;
        search->weeks[i].group = group == search->groups ? dropped : group;
    }
    sum_groups(search);
}

/* An early jump may have been misplaced, and leave neighbours whose levels prove to be the same. */
static void join_equal_neighbours(struct search *search)
{
    for (size_t i = 1; i < search->count; i++) {
        size_t left = search->weeks[i - 1].group, right = search->weeks[i].group;
        const struct sums *one = &search->sums[left], *other = &search->sums[right];
        double slope = slope_of(search->scatter), freedom = freedom_of(search);
        double error = sqrt(squares_of(search, search->scatter) / freedom *
                            (1 / one->count + 1 / other->count));
        if (left != right &&
            fabs(level_of(one, slope) - level_of(other, slope)) <= critical_t(freedom) * error)
            join_groups(search, MINIMUM(left, right), MAXIMUM(left, right));
    }
}

/* How much weeks that resemble their neighbours inflate the variance of the slope. */
static double variance_inflation(const struct search *search)
{
    double slope = slope_of(search->scatter), products = 0, previous = 0;
    for (size_t i = 0; i < search->count; i++) {
        const struct grouped_week *week = &search->weeks[i];
        double residual =
            week->value - level_of(&search->sums[week->group], slope) - slope * week->week;
        products += residual * previous;
        previous = residual;
    }
    double correlation = fmin(fmax(products / squares_of(search, search->scatter), 0), 0.9);
    return (1 + correlation) / (1 - correlation);
}

struct line_fit jumps_find(struct grouped_week *weeks, size_t count, bool are_logarithms)
{
    struct search search = {
        .weeks = weeks, .count = count, .groups = 1, .are_logarithms = are_logarithms};
    for (size_t i = 0; i < count; i++)
        weeks[i].group = 0;
    sum_groups(&search);
    search.least_squares =
        1e-12 * (search.sums[0].value_value + (are_logarithms ? (double)count : 0));
    find_groups(&search);
    join_equal_neighbours(&search);
    double variance = squares_of(&search, search.scatter) / freedom_of(&search);
    return (struct line_fit){
        slope_of(search.scatter),
        sqrt(variance / search.scatter.week_week * variance_inflation(&search)),
        freedom_of(&search), sqrt(variance), search.groups};
}
