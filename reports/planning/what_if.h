/* A what-if is an edit of the configuration and the demand, before the replay. */
#pragma once

#include "mapping/site/scenario.h"
#include "reports/planning/capacity.h"

enum what_if_result { WHAT_IF_APPLIED, WHAT_IF_REFUSED, WHAT_IF_FAILED };

/* Applies the changes in order. A change that is refused has been named, with the reason. */
enum what_if_result what_if_apply(struct capacity *capacity, const struct scenario *scenario);

/*
 * All steps from finished ports on, with the settings' scenario. If that has changes, `before`,
 * unless NULL, gets the capacity table without them.
 */
enum what_if_result capacity_plan(struct capacity *capacity, struct table *before);
