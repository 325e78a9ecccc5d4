#include "reports/statistics/fit.h"

#include "reports/memory.h"
#include "reports/statistics/profile.h"

#include <math.h>

enum { LINE_TERMS = 2, WAVE_TERMS = 4, MOST_TERMS = WAVE_TERMS + MOST_SHAPES };

/* Sums from each point to the end, so that a product with any shape takes one step. */
struct sums {
    double plain[MOST_WEEKS + 1], by_week[MOST_WEEKS + 1];
};

/* Least squares by Gram-Schmidt: the terms are `units` times the triangle `parts`. */
struct model {
    const struct fit *fit;
    double values[MOST_WEEKS];       /* the fit's, without lone weeks */
    double bend_squares[MOST_WEEKS]; /* of a bend that begins at each point */
    double scale, penalty;
    size_t base_terms, shape_count;
    struct shape shapes[MOST_SHAPES];

    size_t terms;
    double units[MOST_TERMS][MOST_WEEKS], parts[MOST_TERMS][MOST_TERMS], along[MOST_TERMS];
    double residuals[MOST_WEEKS], squares;
    struct sums unit_sums[MOST_TERMS], residual_sums;
};

static double angle_of(double week)
{
    return 2 * M_PI * week / WEEKS_IN_YEAR;
}

static double term_at(const struct model *model, size_t term, size_t point)
{
    const double *weeks = model->fit->weeks;
    if (term < LINE_TERMS)
        return term == 0 ? 1 : weeks[point];
    if (term < model->base_terms)
        return term == LINE_TERMS ? sin(angle_of(weeks[point])) : cos(angle_of(weeks[point]));
    const struct shape *shape = &model->shapes[term - model->base_terms];
    if (point < shape->first || point >= shape->end)
        return 0;
    return shape->kind == SHAPE_BEND ? weeks[point] - weeks[shape->first] : 1;
}

static double product(const double *left, const double *right, size_t count)
{
    double sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += left[i] * right[i];
    return sum;
}

/* Takes out of `values` what lies along `unit`, and returns how much that was. */
static double take_out(double *values, const double *unit, size_t count)
{
    double along = product(values, unit, count);
    for (size_t i = 0; i < count; i++)
        values[i] -= along * unit[i];
    return along;
}

static void sum_up(struct sums *sums, const double *values, const struct fit *fit)
{
    sums->plain[fit->count] = sums->by_week[fit->count] = 0;
    for (size_t i = fit->count; i-- > 0;) {
        sums->plain[i] = sums->plain[i + 1] + values[i];
        sums->by_week[i] = sums->by_week[i + 1] + values[i] * fit->weeks[i];
    }
}

static void solve(struct model *model)
{
    size_t count = model->fit->count;
    model->terms = model->base_terms + model->shape_count;
    memcpy(model->residuals, model->values, count * sizeof(double));
    for (size_t term = 0; term < model->terms; term++) {
        double *unit = model->units[term];
        for (size_t i = 0; i < count; i++)
            unit[i] = term_at(model, term, i);
        for (size_t earlier = 0; earlier < term; earlier++)
            model->parts[earlier][term] = take_out(unit, model->units[earlier], count);
        model->parts[term][term] = sqrt(product(unit, unit, count));
        for (size_t i = 0; i < count; i++)
            unit[i] /= model->parts[term][term];
        model->along[term] = take_out(model->residuals, unit, count);
        sum_up(&model->unit_sums[term], unit, model->fit);
    }
    sum_up(&model->residual_sums, model->residuals, model->fit);
    model->squares = product(model->residuals, model->residuals, count);
}

static double shape_product(const struct sums *sums, struct shape shape, const double *weeks)
{
    if (shape.kind == SHAPE_BEND)
        return sums->by_week[shape.first] - weeks[shape.first] * sums->plain[shape.first];
    return sums->plain[shape.first] - sums->plain[shape.end];
}

/* An episode has two ends to choose, so it fits noise more easily. */
static double cost_of(const struct model *model, struct shape shape)
{
    return model->penalty * (shape.kind == SHAPE_EPISODE ? 1.3 : 1);
}

/*
 * Low weeks at the end get longer to prove a step, since too high a plan costs less than too low.
 */
static bool has_lasted(struct shape shape)
{
    return shape.end - shape.first >= (shape.size > 0 ? WEEKS_FOR_STEP_UP : WEEKS_FOR_STEP_DOWN);
}

struct candidate {
    struct shape shape;
    double gain;
};

static inline void consider(const struct model *model, struct shape shape, double own_squares,
                            struct candidate *best)
{
    const struct fit *fit = model->fit;
    double unexplained = own_squares;
    for (size_t term = 0; term < model->terms; term++)
        unexplained -= pow(shape_product(&model->unit_sums[term], shape, fit->weeks), 2);
    if (unexplained < 1e-6 * own_squares)
        return;
    shape.size = shape_product(&model->residual_sums, shape, fit->weeks) / unexplained;
    double gain = shape.size * shape.size * unexplained - cost_of(model, shape);
    if (gain <= best->gain * (1 + 1e-9))
        return;
    if (shape.kind == SHAPE_STEP && !has_lasted(shape))
        shape.kind = SHAPE_EPISODE;
    if (shape.kind == SHAPE_BEND || fabs(shape.size) >= SMALLEST_STEP * model->scale)
        *best = (struct candidate){shape, gain};
}

/* Two bends side by side would be a step in disguise. */
static bool has_bend_near(const struct model *model, size_t point)
{
    for (const struct shape *shape = model->shapes; shape < model->shapes + model->shape_count;
         shape++)
        if (shape->kind == SHAPE_BEND && shape->first < point + WEEKS_FOR_BEND &&
            point < shape->first + WEEKS_FOR_BEND)
            return true;
    return false;
}

/* Adds the shape that gains most, if any pays its penalty. */
static bool add_best_shape(struct model *model, enum shape_kind last_kind)
{
    size_t count = model->fit->count;
    struct candidate best = {0};
    solve(model);
    for (size_t first = 1; first < count; first++)
        consider(model, (struct shape){SHAPE_STEP, first, count, 0}, (double)(count - first),
                 &best);
    for (size_t first = WEEKS_FOR_BEND; last_kind >= SHAPE_BEND && first + WEEKS_FOR_BEND < count;
         first++)
        if (!has_bend_near(model, first))
            consider(model, (struct shape){SHAPE_BEND, first, count, 0}, model->bend_squares[first],
                     &best);
    for (size_t first = 1; last_kind >= SHAPE_EPISODE && first < count; first++)
        for (size_t end = first + 1; end < count && end - first <= LONGEST_EPISODE_WEEKS; end++)
            consider(model, (struct shape){SHAPE_EPISODE, first, end, 0}, (double)(end - first),
                     &best);
    if (best.gain > 0)
        model->shapes[model->shape_count++] = best.shape;
    return best.gain > 0;
}

/*
 * An early shape may have stood for several, so each is chosen again once the others are known.
 * Returns whether any has changed.
 */
static bool choose_again(struct model *model)
{
    bool has_changed = false;
    for (size_t left = model->shape_count; left > 0; left--) {
        struct shape old = model->shapes[0];
        memmove(model->shapes, model->shapes + 1, --model->shape_count * sizeof *model->shapes);
        const struct shape *new = &model->shapes[model->shape_count];
        has_changed |= !add_best_shape(model, SHAPE_EPISODE) || new->kind != old.kind ||
                       new->first != old.first || new->end != old.end;
    }
    return has_changed;
}

static int compare_shapes(const void *left, const void *right)
{
    return ORDER_OF(((const struct shape *)left)->first, ((const struct shape *)right)->first);
}

/* Returns what the model costs in all. The first shape is of `first_kind` or an earlier one. */
static double search(struct model *model, enum shape_kind first_kind)
{
    size_t most = MINIMUM(MOST_SHAPES, (model->fit->count - model->base_terms) / 2);
    if (add_best_shape(model, first_kind))
        for (size_t round = 1; round < most && add_best_shape(model, SHAPE_EPISODE); round++)
            if (choose_again(model))
                choose_again(model);
    sort_stably(model->shapes, model->shape_count, sizeof *model->shapes, compare_shapes);
    solve(model);
    double cost = model->squares + model->penalty * (double)(model->base_terms - LINE_TERMS) / 2;
    for (size_t i = 0; i < model->shape_count; i++)
        cost += cost_of(model, model->shapes[i]);
    return cost;
}

/* The standard deviation that the median distance from the median stands for. */
static double spread_of(double *values, size_t count, double centre)
{
    for (size_t i = 0; i < count; i++)
        values[i] = fabs(values[i] - centre);
    return 1.4826 * median_of(values, count);
}

static void measure_noise(struct model *model, double least_scale)
{
    const struct fit *fit = model->fit;
    double values[MOST_WEEKS];
    memcpy(values, fit->values, fit->count * sizeof *values);
    model->scale = fmax(median_of(values, fit->count), least_scale);
    for (size_t i = 1; i < fit->count; i++)
        values[i - 1] = fit->values[i] - fit->values[i - 1];
    double noise = spread_of(values, fit->count - 1, median_of(values, fit->count - 1));
    model->penalty = SHAPE_PENALTY * pow(fmax(noise, LEAST_NOISE * model->scale), 2);
}

/*
 * A month end or a holiday can fill a week. So a week that stands out from both its neighbours is
 * not taken for the level.
 */
static void smooth_lone_weeks(struct model *model)
{
    const double *values = model->fit->values, *weeks = model->fit->weeks;
    memcpy(model->values, values, model->fit->count * sizeof *values);
    for (size_t i = 1; i + 1 < model->fit->count; i++)
        if (values[i] > STANDS_OUT * fmax(values[i - 1], values[i + 1]) ||
            values[i] * STANDS_OUT < fmin(values[i - 1], values[i + 1]))
            model->values[i] = values[i - 1] + (values[i + 1] - values[i - 1]) *
                                                   (weeks[i] - weeks[i - 1]) /
                                                   (weeks[i + 1] - weeks[i - 1]);
}

static void measure_bends(struct model *model)
{
    const struct fit *fit = model->fit;
    for (size_t first = 0; first < fit->count; first++)
        for (size_t i = first; i < fit->count; i++)
            model->bend_squares[first] += pow(fit->weeks[i] - fit->weeks[first], 2);
}

/* Student's t that is passed one time in twenty, to within 2% from two degrees of freedom on. */
static double critical_t(double freedom)
{
    return 1.96 + (2.37 + (2.82 + 3.6 / freedom) / freedom) / freedom;
}

/* Weeks that resemble their neighbours say less than as many separate ones. */
static double evidence_for_growth(const struct model *model, double growth)
{
    size_t count = model->fit->count;
    double weights[MOST_TERMS], freedom = (double)(count - model->terms);
    for (size_t term = 0; term < model->terms; term++) {
        weights[term] = term == 1 || (term >= model->base_terms &&
                                      model->shapes[term - model->base_terms].kind == SHAPE_BEND);
        for (size_t earlier = 0; earlier < term; earlier++)
            weights[term] -= model->parts[earlier][term] * weights[earlier];
        weights[term] /= model->parts[term][term];
    }
    double squares = fmax(model->squares, 1e-12 * model->scale * model->scale);
    double likeness = product(model->residuals, model->residuals + 1, count - 1) / squares;
    likeness = fmin(fmax(likeness, 0), 0.9);
    double variance = squares / freedom * product(weights, weights, model->terms) * (1 + likeness) /
                      (1 - likeness);
    return fabs(growth) / sqrt(variance) / critical_t(freedom);
}

static void take_sizes(struct fit *fit, const struct model *model)
{
    double sizes[MOST_TERMS] = {0};
    for (size_t term = model->terms; term-- > 0;) {
        sizes[term] = model->along[term];
        for (size_t later = term + 1; later < model->terms; later++)
            sizes[term] -= model->parts[term][later] * sizes[later];
        sizes[term] /= model->parts[term][term];
    }
    fit->start = sizes[0];
    fit->growth = fit->slope = sizes[1];
    fit->sine = model->base_terms == WAVE_TERMS ? sizes[2] : 0;
    fit->cosine = model->base_terms == WAVE_TERMS ? sizes[3] : 0;
    fit->shape_count = model->shape_count;
    for (size_t i = 0; i < fit->shape_count; i++) {
        fit->shapes[i] = model->shapes[i];
        fit->shapes[i].size = sizes[model->base_terms + i];
        fit->growth += fit->shapes[i].kind == SHAPE_BEND ? fit->shapes[i].size : 0;
    }
    fit->evidence = evidence_for_growth(model, fit->growth);
}

/* A late step is the start of a season if an episode of its kind began a year before it. */
static void find_seasons_under_way(struct fit *fit)
{
    const double leeway = 2.5;
    for (struct shape *step = fit->shapes; step < fit->shapes + fit->shape_count; step++) {
        double then = fit->weeks[step->first] - WEEKS_IN_YEAR;
        for (const struct shape *other = fit->shapes; other < fit->shapes + fit->shape_count;
             other++)
            if (step->kind == SHAPE_STEP && other->kind == SHAPE_EPISODE &&
                other->size * step->size > 0 && fabs(fit->weeks[other->first] - then) <= leeway &&
                (double)(step->end - step->first) <= (double)(other->end - other->first) + leeway)
                step->kind = SHAPE_EPISODE;
    }
}

/* The further a plain line has risen, the more the weeks may stray before they hide it. */
static void judge_regularity(struct fit *fit, double scale)
{
    double distances[MOST_WEEKS];
    double rise = fabs(fit->growth) * (double)fit->count / scale;
    for (size_t i = 0; i < fit->shape_count; i++)
        rise = fit->shapes[i].kind == SHAPE_EPISODE ? rise : 0;
    for (size_t i = 0; i < fit->count; i++)
        distances[i] = fit->values[i] - fit_level(fit, fit->weeks[i], fit->weeks[i]) -
                       fit_wave(fit, fit->weeks[i]);
    fit->stray = spread_of(distances, fit->count, 0) / scale;
    fit->is_regular = fit->stray < MOST_STRAY + STRAY_FOR_RISE * rise &&
                      fit->shape_count <= 2 + fit->count / WEEKS_FOR_EACH_SHAPE;
}

/*
 * The first shape can lead the search astray, as an episode does that is the start of a step. So it
 * starts both from the best shape and from the best step, and with enough weeks also with the wave.
 */
void fit_make(struct fit *fit, double least_scale)
{
    struct model *blank = allocate(2, sizeof *blank), *model = blank + 1;
    double least = INFINITY;
    blank->fit = fit;
    measure_noise(blank, fmax(least_scale, 1e-9));
    smooth_lone_weeks(blank);
    measure_bends(blank);
    for (size_t trial = 0; trial < (fit->count >= WEEKS_FOR_WAVE ? 4 : 2); trial++) {
        memcpy(model, blank, offsetof(struct model, terms));
        model->base_terms = trial < 2 ? LINE_TERMS : WAVE_TERMS;
        double cost = search(model, trial % 2 ? SHAPE_STEP : SHAPE_EPISODE);
        if (trial == 0 || cost < least * (1 - 1e-9))
            take_sizes(fit, model);
        least = fmin(least, cost);
    }
    find_seasons_under_way(fit);
    judge_regularity(fit, blank->scale);
    free(blank);
}

double fit_level(const struct fit *fit, double week, double steps_until)
{
    double level = fit->start + fit->slope * week;
    for (const struct shape *shape = fit->shapes; shape < fit->shapes + fit->shape_count; shape++) {
        if (shape->kind == SHAPE_BEND)
            level += shape->size * fmax(week - fit->weeks[shape->first], 0);
        else if (shape->kind == SHAPE_STEP && steps_until >= fit->weeks[shape->first] - 0.5)
            level += shape->size;
    }
    return level;
}

double fit_wave(const struct fit *fit, double week)
{
    if (fit->sine == 0 && fit->cosine == 0)
        return 0;
    return fit->sine * sin(angle_of(week)) + fit->cosine * cos(angle_of(week));
}

double fit_growth(const struct fit *fit, double needed)
{
    return fit->is_regular && fit->evidence > needed
               ? fit->growth * (1 - pow(needed / fit->evidence, 4))
               : 0;
}
