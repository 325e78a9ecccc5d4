/* How the two platforms' use of the adapters differs. These are observations, not causes. */
#pragma once

#include "reports/document/platforms.h"

/* The groups that observations are about: each type, or Ethernet as a whole if the cards differ. */
const struct comparison *observed_comparison(const struct platforms *platforms);

/* Operations for each MB, in one group. */
struct contrast {
    const struct compared_group *group;
    enum metric metric;
    double zos, zvm;
    double factor; /* the larger against the smaller */
};

/* The largest, largest first. Returns how many there are. */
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
