/*
 * The steps of planning, each a plain input to the next:
 *
 *   ports ─▶ roster ─▶ port uses ─▶ configuration ─▶ demand ─▶ (what-if) ─▶ replay ─▶ outlook
 */
#pragma once

#include "reports/measured/gathering.h"
#include "reports/planning/configuration/completeness.h"
#include "reports/planning/demand/demand.h"
#include "reports/planning/verdict/outlook.h"

/* All that is known of one port. */
struct port_view {
    const struct pool *pool;
    const struct planned_port *port;
    const struct outlook *outlook;
    const struct outlook *before; /* without the what-if; NULL without one, and for a new card */
    struct completeness completeness;
};

/* What a change does that its author may not expect. */
struct warning {
    const struct change *change;
    char text[MESSAGE_SIZE];
};

typedef ARRAY(struct pool_outlook) outlook_list; /* one for each pool */

struct capacity {
    const struct settings *settings;
    struct ports ports;
    ARRAY(struct port_summary) summaries;
    struct roster roster;
    port_use_list uses;
    struct completeness *completeness;
    struct configuration configuration;
    struct demand demand;
    ARRAY(struct warning) warnings;
    bool has_cut_off_users;

    outlook_list outlooks, before;
    ARRAY(struct port_view) views; /* of the ports that are shown, in order */
};

void capacity_init(struct capacity *capacity, const struct settings *settings);

/* Takes finished ports as far as the configuration and the demand. */
void capacity_prepare(struct capacity *capacity);

/* Makes the outlooks and views. Those of an earlier call become `before`. */
void capacity_replay(struct capacity *capacity);

void capacity_free(struct capacity *capacity);

static inline bool view_is_retired(const struct port_view *view)
{
    return view->outlook->status == PORT_RETIRED;
}

/* `capacity` gives the failover of Ethernet networks only. */
static inline bool view_has_failover(const struct port_view *view)
{
    return pool_is_ethernet(view->pool) && pool_fails_over(view->pool);
}

static inline bool view_lacks_speed(const struct port_view *view)
{
    return !view_is_retired(view) && pool_is_ethernet(view->pool) && isnan(view->port->speed.gbps);
}

static inline bool view_is_assumed(const struct port_view *view)
{
    return view->outlook->assumed_pct >= NOTABLE_ASSUMED_PCT;
}

/* Orders views so that the ports that need attention come first. */
int view_compare_urgency(const void *left, const void *right);
