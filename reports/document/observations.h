/* How the two platforms' use of the adapters differs. These are observations, not causes. */
#pragma once

#include "reports/measured/compare.h"

/* Operations for each MB, on one type of adapter. */
struct contrast {
    const struct compared_group *group;
    enum metric metric;
    double zos, zvm;
    double factor; /* the larger against the smaller */
};

/* The largest, largest first. Returns how many there are. */
size_t contrasts_find(const struct comparison *comparison, struct contrast *contrasts, size_t most);

/* `refreshes`, `store blocks`. */
const char *contrast_noun(const struct contrast *contrast);
void append_contrast(struct buffer *text, const struct contrast *contrast);

void observations_table(struct table *table);
void observations_fill(struct table *table, const struct comparison *comparison);
