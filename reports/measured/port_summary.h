/* The measured half of `capacity`: one port's past as it was, at the link speed then in force. */
#pragma once

#include "reports/measured/link_speed.h"

/* An owner on one system, with all its functions on a port. */
struct port_owner {
    struct description key;
    double bytes, busy_seconds, share_pct;
};

struct port_summary {
    const struct port *port;
    struct speed_period speed; /* today's */
    struct statistics throughput, utilization;
    size_t function_count;
    double zvm_share_pct;
    bool lacks_some_bytes;
    ARRAY(struct port_owner) owners; /* largest first */
};

/* The caller frees `owners`. */
void port_summarize(struct port_summary *summary, const struct port *port, const struct grid *grid);
