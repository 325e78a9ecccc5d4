/* What each port of a pool would carry if any one other card were lost, user by user. */
#pragma once

#include "reports/planning/demand/port_demand.h"

/*
 * Returns a record for each port of the pool. A port's is empty if there is no
 * other card to lose, or if its speed is unknown.
 */
struct peak_record *failover_find(const struct pool *pool, const struct user_groups *groups,
                                  const struct grid *grid);
void failover_free(struct peak_record *peaks, size_t port_count);
