/* How full one port was in each slot. It is large, so it is made when needed and then freed. */
#pragma once

#include "reports/measured/link_speed.h"

struct port_load {
    const struct port *port;
    struct series sums[LOAD_KINDS]; /* of all users */
    link_speeds speeds;
    struct point *throughput;  /* in bytes per second, in the busier direction */
    struct point *utilization; /* in percent; gaps where it cannot be known */
    bool has_utilization;
};

void port_load_make(struct port_load *load, const struct port *port, const struct grid *grid);
void port_load_free(struct port_load *load);

/* Utilization, or throughput if the port has none. */
static inline const struct point *port_load_profile(const struct port_load *load)
{
    return load->has_utilization ? load->utilization : load->throughput;
}

/* What decides the load of a slot: time busy, or the busier direction. */
enum load_kind port_load_kind(const struct port_load *load, size_t slot);

/* One user's part of a slot of the profile. */
double port_load_of(const struct port_load *load, const struct port_user *user, size_t slot);

/* The name is empty, and the share NaN, if there is no load. */
struct top_user {
    struct user_name name;
    double share_pct;
};

struct top_user port_load_top_user(const struct port_load *load, size_t slot);
