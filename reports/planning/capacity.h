/* Each adapter port with every system's load on it: headroom, failover and forecast. */
#pragma once

#include <math.h>

#include "core/table.h"
#include "reports/measured/naming.h"
#include "reports/planning/forecast.h"

/* What is kept for each system on a port. */
enum load_kind {
    LOAD_BYTES_IN,
    LOAD_BYTES_OUT,
    LOAD_WORK_UNITS,
    LOAD_BUSY_SECONDS, /* work units at top speed, or else time busy */
    LOAD_KINDS
};

struct port_system {
    struct description key;
    struct series series[LOAD_KINDS];
    coverage covered;
    double share_pct; /* of the port's recent load */
};

/* One function on a port, under one owner. */
struct port_member {
    struct description key;
    const struct description *latest;
    int64_t latest_start;
    struct port_system *system;
    struct series link_busy_seconds;
    double totals[LOAD_KINDS]; /* within the shift */
};

/* An owner on one system, with all its functions on a port. */
struct port_owner {
    struct description key;
    double bytes, busy_seconds, share_pct;
};

enum speed_source { SPEED_UNKNOWN, SPEED_FROM_ADAPTERS, SPEED_FROM_NAME, SPEED_FROM_TYPE };
enum port_status { PORT_OVER, PORT_WATCH, PORT_OK, PORT_UNKNOWN };

extern const char *const port_status_names[];

struct port {
    struct description key;
    ARRAY(struct port_system *) systems;
    ARRAY(struct port_member *) members;
    ARRAY(struct port_owner) owners; /* largest first */
    size_t function_count;
    int64_t type;
    const char *pnet_id;
    struct adapter_facts site;
    double speed_gbps;
    enum speed_source speed_source;

    struct series series[LOAD_KINDS]; /* of all systems */
    coverage covered;
    struct point *throughput;  /* in bytes per second, in the busier direction */
    struct point *utilization; /* in percent; all gaps if it cannot be known */
    struct statistics throughput_figures, figures;
    double recent_pct, zvm_share_pct, coverage_pct;
    const struct port_system *driver;      /* with the largest share, or NULL */
    const struct port_system *most_absent; /* or NULL */

    double failover_peak_pct;
    const struct port *failover_cause; /* a port of the card whose loss is worst */
    ARRAY(const struct description *) stranded;
    struct forecast forecast;
    enum port_status status;
};

struct capacity {
    const struct grid *grid;
    struct grouping members, systems;
    struct grouping ports; /* after capacity_finish, in order */
};

void capacity_init(struct capacity *capacity, const struct grid *grid);
bool capacity_add(struct capacity *capacity, const struct spread *spread);
bool capacity_finish(struct capacity *capacity);
void capacity_free(struct capacity *capacity);

static inline bool port_is_ethernet(const struct port *port)
{
    return port->type == FUNCTION_ROCE || port->type == FUNCTION_NETWORK_EXPRESS;
}

static inline bool port_lacks_speed(const struct port *port)
{
    return port_is_ethernet(port) && isnan(port->speed_gbps);
}

static inline bool port_has_utilization(const struct port *port)
{
    return port->figures.slots > 0;
}

/* A rate in bytes per second against the speed of the link. */
static inline double port_percent(const struct port *port, double rate)
{
    return rate * 8 / (port->speed_gbps * 1e7);
}

#define RECENT_TIME (28 * DAY)
#define SOON (6 * MONTH)
#define ENOUGH_COVERAGE_PCT 95

static inline bool port_fills_soon(const struct port *port)
{
    return port->forecast.reaches != UNKNOWN &&
           port->forecast.reaches - coverage_extent(&port->covered).end <= SOON;
}

/* The steps of capacity_finish for one port: its identity and load, and then its users. */
bool port_measure(struct port *port, const struct grid *grid);
bool port_find_users(struct port *port, const struct grid *grid);

/* One system's part of a slot's utilization, or of its throughput if the port has none. */
double port_system_load(const struct port *port, const struct port_system *system, size_t slot);

/* Fills in the failover of every port, once all are measured. */
bool ports_fail_over(const struct grouping *ports, const struct grid *grid);

void capacity_table(struct table *table);
bool capacity_fill(struct table *table, const struct capacity *capacity);
void capacity_give_notes(const struct capacity *capacity);

#define CAPACITY_BLIND_SPOTS                                                                    \
    "these figures leave out partitions whose data was not supplied (native Linux among them) " \
    "and OSA traffic on "                                                                       \
    "Network Express; z/OS that runs as a z/VM guest can be counted twice"
