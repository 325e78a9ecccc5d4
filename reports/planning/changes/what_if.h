/* A what-if is an edit of the configuration and the demand, before the replay. */
#pragma once

#include "mapping/site/scenario.h"
#include "reports/planning/verdict/capacity.h"

/*
 * Applies the settings' scenario, and judges the site again. False if a change is refused; it has
 * then been named, with the reason.
 */
bool what_if_apply(struct capacity *capacity);
