/*
 * A synthetic site, for the demonstration, the tests and the benchmark. The same plan gives the
 * same bytes.
 */
#pragma once

#include "core/buffer.h"
#include "core/clock.h"

struct plan {
    int64_t start, length;
    int64_t rmf_interval, monitor_interval;
    unsigned copies;     /* of the site's functions, each on adapters of its own */
    size_t filler_bytes; /* of other records, for each system and interval */
    uint64_t seed;
    bool has_history; /* a third machine with a Linux partition, a replaced card, a relocated guest
                         and month ends */
};

/* Midnight in Berlin on Monday, 2 February 2026. */
#define USUAL_START INT64_C(1769986800000)
#define USUAL_PLAN ((struct plan){USUAL_START, DAY, 15 * MINUTE, MINUTE, 1, 0, 1, false})

enum { ZVM_SYSTEM_COUNT = 2 };

/* One dump with RDWs for all z/OS systems. */
bool synthetic_smf(const struct plan *plan, const struct sink *sink);

/* The MONWRITE file of one z/VM system. */
bool synthetic_monwrite(const struct plan *plan, size_t zvm_system, const struct sink *sink);
const char *synthetic_zvm_name(size_t zvm_system);

/* What zpcie-collect would write in the Linux partition, which only a site with a history has. */
bool synthetic_snapshots(const struct plan *plan, const struct sink *sink);
