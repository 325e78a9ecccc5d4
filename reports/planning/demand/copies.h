/* A system that supplied no data is taken to have run as in the nearest week in which it did. */
#pragma once

#include "reports/planning/demand/flows.h"

#define NO_SLOT SIZE_MAX

/* A slot without data, and the nearest slots with data at the same time of week. */
struct missing_slot {
    size_t slot, earlier, later; /* the last two may be NO_SLOT */
};

typedef ARRAY(struct missing_slot) missing_slots;

/* The missing slots after the start of `covered`, for which there is anything to copy. */
void missing_slots_find(missing_slots *missing, const coverage *covered, const struct grid *grid);

struct copying {
    const missing_slots *missing;
    struct time_span life;  /* nothing is copied to or from outside it */
    const coverage *exempt; /* or NULL; time in which the load is known by other means */
};

/* The copies that `load` needs. Their channels are NULL if it needs none. */
struct load copies_make(struct load load, struct copying copying, const struct pool *pool,
                        struct pool_demand *demand, const struct grid *grid);
