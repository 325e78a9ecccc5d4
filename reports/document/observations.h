/* How the two platforms' use of the adapters differs. These are observations, not causes. */
#pragma once

#include "core/number.h"
#include "reports/document/platforms.h"

/*
 * The comparison that observations are made from: by type, or by network if the platforms have
 * different Ethernet cards.
 */
const struct comparison *observed_comparison(const struct platforms *platforms);

/* How many operations of one kind each platform needs for a MB, in one group. */
struct contrast {
    const struct compared_group *group;
    enum count metric;
    double zos, zvm;
    double factor; /* the larger against the smaller */
};

/* Finds up to `most` contrasts, the largest first. Returns how many there are. */
size_t contrasts_find(const struct comparison *comparison, struct contrast *contrasts, size_t most);

/* `PCI loads`, and so on. */
const char *contrast_noun(const struct contrast *contrast);
struct number_text contrast_factor(const struct contrast *contrast);
void append_contrast(struct buffer *text, const struct contrast *contrast);

/* Sentences on the data that is missing, if any is. */
void append_missing_data(struct buffer *text, const struct platforms *platforms);

void observations_table(struct table *table, const char *name);

/*
 * `differences` gets those that matter most, at most three. `by_adapter` is the filled table of
 * `compare --by adapter`.
 */
void observations_fill(struct table *all, struct table *differences,
                       const struct platforms *platforms, const struct table *by_adapter);
