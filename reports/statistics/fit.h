/*
 * The one fit behind every forecast. A week's load is a line, plus the fewest shapes that pay a
 * penalty. This is stepwise regression, as X-13 uses it for level shifts and ramps.
 */
#pragma once

#include "reports/limits.h"

#define WEEKS_IN_YEAR ((double)YEAR / WEEK)

enum shape_kind {
    SHAPE_STEP,    /* a workload came or went */
    SHAPE_BEND,    /* growth began, ended or changed */
    SHAPE_EPISODE, /* a season, a holiday or a project, which is no part of the level */
};

struct shape {
    enum shape_kind kind;
    size_t first, end; /* the points that it holds for */
    double size;       /* of a bend, for each week */
};

enum { MOST_SHAPES = 12 };

struct fit {
    /* The caller sets these, in order of time. Week 0 is now. */
    size_t count;
    double weeks[MOST_WEEKS], values[MOST_WEEKS];

    double start, slope; /* the line: at week 0, and for each week */
    double sine, cosine; /* the yearly wave; both 0 if there is none */
    struct shape shapes[MOST_SHAPES];
    size_t shape_count;
    double growth;   /* the latest slope */
    double evidence; /* for it: 1 is passed by chance one time in twenty */
    double stray;    /* how far a usual week lies from the fit, as a part of the load */
    bool is_regular;
};

/* There must be FEWEST_WEEKS points. Changes are judged against at least `least_scale`. */
void fit_make(struct fit *fit, double least_scale);

/* The level at `week`, with the steps that had come by `steps_until`. */
double fit_level(const struct fit *fit, double week, double steps_until);
double fit_wave(const struct fit *fit, double week);

/* The growth to follow if it takes `needed` evidence. What barely has that is barely followed. */
double fit_growth(const struct fit *fit, double needed);
