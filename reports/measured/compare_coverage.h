/* Whether every system of a group has data for all of the window. */
#pragma once

#include "reports/measured/compare.h"

/* Sets the group's `coverage_pct`, and adds to the comparison's `lacking`. */
void compare_find_coverage(struct comparison *comparison, struct compared_group *group,
                           const struct roster *roster);
