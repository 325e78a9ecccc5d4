/*
 * A Linux guest and its hypervisor both measure the guest's functions, and the load must count
 * once. Under z/VM, the guest's rows count only where the partition's monitor data does not cover
 * the adapter. Under KVM they never count, since the counters are emulated.
 */
#pragma once

#include "core/clock.h"
#include "core/diagnostics.h"
#include "mapping/model/grouping.h"

/* How long a guest's row must wait, until every z/VM row that could overlap it has been seen. */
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

/* Whether a row counts. It may be of any platform; only those of Linux guests are ever refused. */
bool guests_admit(struct guests *guests, const struct description *function, int64_t start,
                  int64_t end);

void guests_give_notes(const struct guests *guests, const struct diagnostics *diagnostics);
void guests_free(struct guests *guests);
