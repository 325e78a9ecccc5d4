/*
 * A system that supplied no data is taken to have run as in the nearest week in which it did. But
 * if it came back, it may have been down while another did its work, and a full copy would count
 * that work twice. So in such a gap, copies fill a port only up to the load that it had in the slot
 * that they come from.
 */
#pragma once

#include "reports/planning/demand/flows.h"

/* Adds copies for the flows of a pool, which must all have been placed. */
void copies_add(struct pool_demand *demand, const struct pool *pool, const struct grid *grid);
