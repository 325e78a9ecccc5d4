/*
 * A Linux system is its machine, partition and guest name, whatever its host name is at the time.
 * So that a renamed host stays one user, reports call it by the latest name that it had there.
 */
#pragma once

#include "mapping/model/grouping.h"

struct host_names {
    struct grouping uses; /* each name in each place */
    /* After host_names_finish */
    struct grouping places; /* the latest name of each */
    struct map arrivals;    /* for such a name, when it last came to a place */
};

void host_names_init(struct host_names *names);

/* These return false when memory runs out. `function` must outlive `names`. */
bool host_names_add(struct host_names *names, const struct description *function, int64_t time);
bool host_names_merge(struct host_names *names, const struct host_names *other);
bool host_names_finish(struct host_names *names);

/* What reports call the system of a function on any platform. */
const char *reported_system_name(const struct host_names *names,
                                 const struct description *function);

void host_names_free(struct host_names *names);
