/* What each adapter port carried, user by user and slot by slot, as it was measured. */
#pragma once

#include "mapping/dataset/troubles.h"
#include "reports/measured/drives.h"
#include "reports/measured/naming.h"
#include "reports/measured/renames.h"
#include "reports/statistics/profile.h"

enum load_kind {
    LOAD_BYTES_IN,
    LOAD_BYTES_OUT,
    LOAD_BUSY_SECONDS, /* work units at top speed, or else time busy */
    LOAD_KINDS
};

/* The time for which one system on one machine supplied any data. */
struct system_data {
    struct description key;
    coverage covered;
    bool is_guest; /* it is Linux under a hypervisor */
};

/* One user on one port. A user is what loses its link with the card: a system, or a z/VM guest. */
struct port_user {
    struct description key;
    struct series series[LOAD_KINDS];
    coverage covered;    /* the time for which it has rows, measured or not */
    coverage unmeasured; /* in this, a function that has load at other times was not measured */
};

/* A stretch in which a function named the same hardware. */
struct hardware {
    struct time_span span;
    const struct description *description;
};

/* A function that was in error when it was last heard of. */
struct failure {
    const struct description *function; /* NULL if there is no failure */
    int64_t since, last_heard;
};

/* One function on a port, under one owner. */
struct port_member {
    struct description key;
    const struct description *first, *latest;
    int64_t latest_start;
    bool is_wanted; /* by the filter */
    struct port_user *user;
    coverage covered, unmeasured; /* the first includes the second */
    ARRAY(struct hardware) hardware;
    struct failure failure;
    struct drive_health drive;
    struct series link_busy_seconds;
    struct series requests, rejects; /* of a zHyperLink; the first includes the second */
    uint64_t counts_seen;
    double totals[LOAD_KINDS], work_units; /* within the shift */
};

struct port {
    struct description key;
    ARRAY(struct port_user *) users;     /* in order of system */
    ARRAY(struct port_member *) members; /* the latest last */
    coverage covered, link_covered;      /* the second by machine-wide link time */
    int64_t type;
    const char *pnet_id;          /* the site's, or else that of the records */
    const char *recorded_pnet_id; /* each NULL if unknown */
    const char *first_pnet_id;    /* in its earliest row, where it may be empty */
    char later_network[sizeof blank_description.pnet_id]; /* as networks.h finds it, or empty */
    const char *controller;                               /* of a zHyperLink, or NULL */
    struct adapter_facts site;
    bool is_by_time; /* its load is the time that it is busy, not bytes */
    bool is_shown;
};

struct ports {
    struct grid grid;
    struct grouping members, users;
    struct grouping failing; /* of system_data: the time in which a system had rows in error */
    bool drops_load;         /* it only keeps who was where, and when */
    /* After ports_finish, and in order */
    rename_list renames;
    struct grouping systems, ports;
    struct port_census census;
    coverage covered;
};

void ports_init(struct ports *ports, const struct settings *settings);

/* False, with an error, if there are too many slots. */
bool ports_add(struct ports *ports, const struct sample *sample);
bool ports_add_gap(struct ports *ports, const struct sample *sample);
bool ports_add_presence(struct ports *ports, const struct sample *sample);

/* Call after the last sample. Rows in error are no samples, so their functions come from here. */
void ports_add_failures(struct ports *ports, const struct troubles *troubles);

void ports_finish(struct ports *ports);
void ports_free(struct ports *ports);

/* On the slots, the filter, unknown machines, and the adapters file. */
void ports_give_notes(const struct ports *ports);

/* The port that a sample with this description went to. */
const struct port *ports_find(const struct ports *ports, const struct description *description);

static inline size_t ports_count(const struct ports *ports)
{
    return grouping_count(&ports->ports);
}

static inline const struct port *ports_at(const struct ports *ports, size_t index)
{
    return grouping_at(&ports->ports, index);
}

/* The end of the data. */
static inline int64_t ports_now(const struct ports *ports)
{
    return ports->covered.count > 0 ? coverage_extent(&ports->covered).end : 0;
}

static inline bool type_is_ethernet(int64_t type)
{
    return type == FUNCTION_ROCE || type == FUNCTION_NETWORK_EXPRESS;
}
