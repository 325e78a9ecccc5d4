/*
 * The steps of planning, each a plain input to the next:
 *
 *   ports ─▶ configuration ─▶ demand ─▶ (what-if) ─▶ replay ─▶ forecast ─▶ verdict
 */
#pragma once

#include "reports/measured/gathering.h"
#include "reports/planning/configuration/completeness.h"
#include "reports/planning/demand/demand.h"
#include "reports/planning/verdict/verdict.h"

/* All that is known of one port. */
struct port_view {
    const struct settings *settings;
    const struct pool *pool;
    const struct planned_port *port;
    const struct port_verdict *verdict;
    const struct outlook *outlook; /* the verdict's */
    /* The verdict without the what-if; NULL if there is no what-if, or if it added this port. */
    const struct port_verdict *before;
    struct completeness completeness;
};

/* What a change does that its author may not expect. */
struct warning {
    const struct change *change;
    char text[MESSAGE_SIZE];
};

typedef ARRAY(pool_verdict) verdict_list; /* one for each pool */
typedef ARRAY(struct port_view) view_list;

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
    address_list targets; /* what each change names: a pool or NO_PORT, and one port or NO_PORT */

    verdict_list verdicts, before;
    view_list views; /* of the ports that are shown, in order */
};

void capacity_init(struct capacity *capacity, const struct settings *settings);

/* Makes the configuration and the demand. ports_finish must have been called. */
void capacity_prepare(struct capacity *capacity);

/* Makes the verdicts and views. The verdicts of an earlier call become `before`. */
void capacity_judge(struct capacity *capacity);

void capacity_free(struct capacity *capacity);

/* The view of any port, even one that the filters do not show. */
struct port_view capacity_view(const struct capacity *capacity, struct port_address address);

/* A concern with its port. Both are NULL if there is none. */
struct shown_concern {
    const struct concern *concern;
    const struct port_view *view;
};

/*
 * The most pressing concern of these kinds on the ports that are shown. If `wanted` is not NULL,
 * only pools that it accepts are searched.
 */
struct shown_concern capacity_first(const struct capacity *capacity, unsigned kinds,
                                    bool (*wanted)(const struct pool *pool));

static inline const struct concern *view_concern(const struct port_view *view, unsigned kinds)
{
    return concerns_first(&view->verdict->concerns, kinds);
}

/* Whether an earlier port of the pool that is shown has the same silent system. */
bool silence_is_told(const struct capacity *capacity, const struct port_view *view,
                     const struct concern *concern);

static inline bool view_is_retired(const struct port_view *view)
{
    return view->verdict->status == PORT_RETIRED;
}

static inline bool view_lacks_speed(const struct port_view *view)
{
    return view_concern(view, CONCERNS(NO_SPEED)) != NULL;
}

/* Whether enough is known to say how full it is, with all cards and with one lost. */
static inline bool view_is_judged(const struct port_view *view)
{
    return pool_fails_over(view->pool) && !isnan(port_percent(view->pool, view->port, 0)) &&
           (view_is_retired(view) || !isnan(view->outlook->peaks.highest.pct));
}

static inline bool view_is_assumed(const struct port_view *view)
{
    return view->outlook->shares.assumed_pct >= NOTABLE_ASSUMED_PCT;
}

static inline bool view_is_incomplete(const struct port_view *view)
{
    return !view_is_retired(view) && view->completeness.coverage_pct < ENOUGH_COVERAGE_PCT;
}

/* Whether it lacks a speed, or has a concern that is more than info. Wear is no matter of load. */
bool view_needs_attention(const struct port_view *view);

/* Orders views so that the ports that need attention come first. */
int view_compare_urgency(const void *left, const void *right);

/* The views in that order. The caller frees the list. */
view_list capacity_by_urgency(const struct capacity *capacity);
