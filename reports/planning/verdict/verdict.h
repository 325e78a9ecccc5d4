/*
 * The one step that judges. It holds each port's figures against the limits, and lists what is
 * wrong. Plans, tables, findings, answers and the page only choose concerns and put them into
 * words.
 */
#pragma once

#include "reports/planning/verdict/concern.h"
#include "reports/planning/verdict/outlook.h"

/* An expected peak, and what it is scaled from. */
struct deciding_peak {
    double pct; /* NaN if none is expected */
    int64_t date;
    struct evidence evidence;
    const struct past_peaks *series; /* that it comes from, or NULL */
};

struct port_verdict {
    struct outlook outlook;
    struct deciding_peak peak, failover_peak; /* the highest from now to the horizon */
    concern_list concerns;                    /* the most pressing first */
    enum port_status status;
    enum rating severity;                      /* that of its worst concern */
    bool was_surprised;                        /* its backtest was much too low */
    ARRAY(const struct description *) missing; /* the systems whose data is missing at the end */
};

/* The verdict on a pool: one item for each of its ports. */
typedef ARRAY(struct port_verdict) pool_verdict;

/* `pool` may be a changed copy of one in `site`. */
pool_verdict verdict_make(const struct pool *pool, const struct pool_demand *demand,
                          const struct configuration *site, const struct ports *ports);
void verdict_free(pool_verdict *verdict);

/* Of the concerns that call for a change, the one that is due first; NULL if the pool is sound. */
const struct concern *verdict_cause(const pool_verdict *verdict);

/* The most pressing of these kinds on any port; NULL if there is none. */
const struct concern *verdict_first(const pool_verdict *verdict, unsigned kinds);

/* That of the pool's worst concern. */
enum rating verdict_severity(const pool_verdict *verdict);
