/* What each port of a pool would carry if any one other card were lost, user by user. */
#pragma once

#include "reports/planning/demand/port_demand.h"

/*
 * Returns a list of daily peaks for each port of the pool. A port's list is empty if there is no
 * other card to lose, or if its speed is unknown.
 */
daily_peaks *failover_find(const struct pool *pool, const struct user_groups *groups,
                           const struct grid *grid);
void failover_free(daily_peaks *peaks, size_t port_count);
