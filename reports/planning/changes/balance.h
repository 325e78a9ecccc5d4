/* Spreads each user's load evenly, and finds the users for which that may not be possible. */
#pragma once

#include "reports/planning/changes/edits.h"

/* Spreads each user's demand over its ports in proportion to their speeds. */
void edit_balance(struct pool_edit edit);

/* Adds the users that have an idle port, which may be a standby that cannot share the load. */
void pool_find_standbys(const struct pool *pool, const struct pool_demand *demand,
                        struct name_list *users);

/* The rest of a sentence that begins with the word "balancing". */
#define STANDBY_CAUTION                                                                          \
    " is assumed for %s, with an idle port that may be a standby and unable to share the load; " \
    "check how it is set up"
