/* Systems that have gone on under another name. Reports call each by its latest. */
#pragma once

#include "mapping/model/grouping.h"
#include "reports/statistics/settings.h"

struct rename {
    struct description from, to; /* only the names count */
    struct time_span pause;      /* from the old name's last data to the new one's first */
};

typedef ARRAY(struct rename) rename_list;

/* `members` is a grouping of port members. */
rename_list renames_find(const struct grouping *members, struct site *site);

/* Gives the system of `function` its latest name. */
void renames_apply(const rename_list *renames, struct description *function);

/* Orders systems by what stays with them when they move. */
int system_names_compare(const struct description *left, const struct description *right);
