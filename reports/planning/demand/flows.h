/* Demand, as flows: a user's load slot by slot, and the part of it that lies on one port. */
#pragma once

#include "reports/planning/configuration/configuration.h"
#include "reports/planning/demand/schedules.h"

/*
 * A channel is one measure of load. Ethernet has two, bytes in and bytes out. Other ports have one,
 * the time busy.
 */
#define MOST_CHANNELS 2

static inline size_t pool_channels(const struct pool *pool)
{
    return pool->is_by_time ? 1 : MOST_CHANNELS;
}

/*
 * One series for each channel, used from `first_slot` on. The last series has the coverage of all.
 */
struct load {
    const struct series *channels;
    size_t first_slot;
};

static inline bool load_is_same(struct load left, struct load right)
{
    return left.channels == right.channels && left.first_slot == right.first_slot;
}

enum flow_kind {
    FLOW_MEASURED,
    FLOW_COPIED, /* from another week, for want of data */
    FLOW_FORMER, /* of a user that has left: it shows the trend, but is no demand */
    FLOW_KINDS
};

/*
 * A share of one user's load, on one port. Several flows can point to the same load, so a change to
 * the site alters only ports and shares, and copies no series.
 */
struct flow {
    const struct user *user; /* NULL for partitions that only a machine-wide counter shows */
    enum flow_kind kind;
    size_t port;
    struct load load;
    double shares[MOST_CHANNELS];
    struct time_span life;           /* missing data is filled only within this */
    const coverage *unmeasured;      /* the time for which part of the load is missing, or NULL */
    const struct schedule *schedule; /* NULL unless a what-if is applied */
};

typedef ARRAY(struct flow) flow_list;

#define NO_PORT SIZE_MAX

struct pool_demand {
    flow_list flows;
    ARRAY(struct series *) made; /* the loads that are not just as they were measured */
    const struct series *steady; /* the one of those that the last `new` user got, or NULL */
};

/* Returns a new load of zeros, for the slots from `first` up to `end`. `demand` owns it. */
struct series *demand_new_load(struct pool_demand *demand, const struct pool *pool, size_t first,
                               size_t end);

/* Adds one channel of a flow, from slot `first` up to `end`, to `sums`, which begins at `first`. */
static inline void flow_add_to(const struct flow *flow, size_t channel, size_t first, size_t end,
                               double share, double *sums)
{
    size_t from = MAXIMUM(first, flow->load.first_slot);
    if (from < end)
        series_add_to(&flow->load.channels[channel], from, end, share * flow->shares[channel],
                      sums + (from - first));
}

/* A sum for each channel of a load. All the flows with that load can use it. */
struct load_sums {
    double amounts[MOST_CHANNELS];
};

static inline double flow_share_of(const struct flow *flow, struct load_sums sums)
{
    return flow->shares[0] * sums.amounts[0] + flow->shares[1] * sums.amounts[1];
}

static inline const coverage *load_coverage(struct load load, const struct pool *pool)
{
    return &load.channels[pool_channels(pool) - 1].covered;
}

/* Adds the time that a flow covers. */
void flow_cover(coverage *covered, const struct flow *flow, const struct pool *pool,
                const struct grid *grid);

/* The copy shares the loads of `demand`, which must outlive it. */
void pool_demand_copy(struct pool_demand *copy, const struct pool_demand *demand);
void pool_demand_free(struct pool_demand *demand);

/* Like `pool_demand_copy`, but puts the flows in order of port, which `flows_on_port` needs. */
void pool_demand_by_port(struct pool_demand *copy, const struct pool_demand *demand,
                         const struct pool *pool);

struct flow_range {
    const struct flow *items;
    size_t count;
};

struct flow_range flows_on_port(const struct pool_demand *demand, size_t port);
