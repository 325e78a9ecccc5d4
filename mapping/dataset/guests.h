/*
 * A Linux guest measures what its hypervisor measures too. Under z/VM its rows count only where the
 * partition's monitor data does not cover the adapter; under KVM its counters are made up.
 */
#pragma once

#include "core/clock.h"
#include "core/diagnostics.h"
#include "mapping/model/grouping.h"

/* How long a row must wait for all of z/VM's that could overlap it. */
#define GUEST_DELAY (2 * HOUR)

struct guests {
    struct map adapters;
    uint64_t covered_rows, emulated_rows;
    bool failed;
};

void guests_init(struct guests *guests);

/* Takes note of a z/VM row. These come in about the order of time. */
void guests_cover(struct guests *guests, const struct description *function, int64_t start,
                  int64_t end);

/* Whether a row of any kind counts. */
bool guests_admit(struct guests *guests, const struct description *function, int64_t start,
                  int64_t end);

void guests_give_notes(const struct guests *guests, const struct diagnostics *diagnostics);
void guests_free(struct guests *guests);
