/* The users that --one-card says have no spare on purpose. */
#pragma once

#include "reports/planning/verdict/capacity.h"

/*
 * Marks those users in the roster. With `is_strict`, a name that matches no user is reported and
 * this returns false, unless the what-if will add a user of that name.
 */
bool one_card_mark(struct capacity *capacity, bool is_strict);
