/* The users that --one-card says have no spare on purpose. */
#pragma once

#include "reports/planning/verdict/capacity.h"

/*
 * Marks them in the roster. With `is_strict` this is false, after saying why, for a name that means
 * no user, unless the what-if will bring one of that name.
 */
bool one_card_mark(struct capacity *capacity, bool is_strict);
