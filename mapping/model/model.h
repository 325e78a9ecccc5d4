/* The columns of the common model, each bound to the part of a sample that it shows. */
#pragma once

#include "core/table.h"
#include "mapping/model/figures.h"

enum binding_kind {
    /* From the description */
    BOUND_TO_USER, /* never read back */
    BOUND_TO_TEXT,
    BOUND_TO_NAME,
    BOUND_TO_CODE,
    /* From the sample */
    BOUND_TO_START,
    BOUND_TO_END,
    BOUND_TO_SECONDS,
    BOUND_TO_VERSION,
    BOUND_TO_COUNT,
    BOUND_TO_HISTOGRAM,
    /* Derived, so never read back */
    BOUND_TO_RATE,
    BOUND_TO_RATIO,
    BOUND_TO_FIGURE,
};

/* What becomes of a count when samples are put together. */
enum summing {
    SUMMING_ADD,
    SUMMING_LATEST,       /* a level, which means something for one function only */
    SUMMING_HIGHEST,      /* the peak of a level */
    SUMMING_MACHINE_WIDE, /* repeated by every function on the link */
};

struct binding {
    enum binding_kind kind;
    size_t offset, size; /* of a member of the description, or the position of a histogram */
    unsigned digits;
    const char *const *names;
    enum count count, divisor;
    enum summing summing;
    double scale;
    figure *figure;
};

extern const struct column model_columns[];
extern const size_t model_column_count;

static inline const struct binding *binding_of(const struct column *column)
{
    return column->binding;
}

/* NULL if there is none. */
const struct column *model_column_named(const char *name);

/* The empty table that `convert` fills. */
void model_table(struct table *table);

/* Adds model columns to another table, by a list of names, unless it has them. */
void model_add_columns(struct table *table, const char *names);

/* Sets every cell of the row being built that is bound to a part of a description. */
void model_set_description(struct table *table, const struct description *description);

/* The text of values that the sample does not hold as text. */
struct model_texts {
    struct histogram_text histograms[DIRECTION_COUNT];
    struct user_name user;
};

/* Whether samples with this one's description and counts can differ in a column. */
bool model_column_varies(const struct column *column, const struct sample *sample);

/*
 * Like model_values, but for one sample and any list of columns for which model_column_varies
 * holds.
 */
void model_varying_values(const struct column *const *columns, size_t count,
                          const struct sample *sample, struct model_texts *texts,
                          struct value *values);

/* The values of `count` model columns. They point into the sample's description and `texts`. */
void model_values(const struct column *columns, size_t count, const struct sample *sample,
                  const struct divisors *divisors, struct model_texts *texts, struct value *values);
