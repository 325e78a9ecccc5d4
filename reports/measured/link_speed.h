/* The speed of a port's link, now and under the cards that it had before. */
#pragma once

#include "reports/measured/ports.h"

enum speed_source {
    SPEED_UNKNOWN,
    SPEED_FROM_ADAPTERS,
    SPEED_FROM_LINUX,
    SPEED_FROM_NAME,
    SPEED_FROM_TYPE,
    SPEED_FROM_TRAFFIC,
    SPEED_FROM_OPTION,
    SPEED_FROM_WHAT_IF,
};

/* NULL for SPEED_UNKNOWN. */
extern const char *const speed_source_names[];

#define SPEED_UNKNOWN_REMEDY                                                                      \
    " is unknown, so there is no utilization; give speed_gbps with --adapters, in the file that " \
    "`zpcie adapters` starts, or one speed for all with --speed"

struct speed_period {
    size_t first_slot;
    double gbps; /* NaN if unknown */
    enum speed_source source;
    bool is_exceeded; /* by the traffic, so it cannot be right */
};

/* At least one period, the first from slot 0. */
typedef ARRAY(struct speed_period) link_speeds;

/* `rates` has the bytes per second of each slot's busier direction, or NaN. */
void link_speeds_find(link_speeds *speeds, const struct port *port, const struct grid *grid,
                      const double *rates);

static inline const struct speed_period *link_speed_now(const link_speeds *speeds)
{
    return &speeds->items[speeds->count - 1];
}

double link_speed_at(const link_speeds *speeds, size_t slot);

/* A rate in bytes per second against the speed of a link. */
static inline double link_percent(double rate, double gbps)
{
    return rate * 8 / (gbps * 1e7);
}
