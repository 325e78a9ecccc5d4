/* How the two platforms' use of the adapters differs. These are observations, not causes. */
#pragma once

#include "reports/document/platforms.h"

/*
 * The comparison that observations are made from. It is by type, but with Ethernet as one group if
 * the platforms have different cards.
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
void append_contrast(struct buffer *text, const struct contrast *contrast);

/* z/VM's part of the group's load; NaN unless both platforms measure it in a common window. */
double observed_share(const struct comparison *comparison, const struct compared_group *group);

void observations_table(struct table *table);

/* `by_adapter` is the filled table of `compare --by adapter`. */
void observations_fill(struct table *table, const struct platforms *platforms,
                       const struct table *by_adapter);
