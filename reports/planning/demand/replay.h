/* The demand of the past on one of today's ports, at today's speed. */
#pragma once

#include "reports/planning/demand/port_demand.h"

struct replay {
    double *amounts[MOST_CHANNELS];
    struct point *profile; /* in percent; or in bytes per second, where that cannot be known */
    bool has_utilization;
};

/* With `keeps_former`, users that have left keep their load. */
void replay_port(struct replay *replay, const struct port_demand *subject, bool keeps_former);
void replay_free(struct replay *replay);

/* The replay must have a utilization. The caller frees the record. */
struct peak_record replay_peaks(const struct replay *replay, const struct port_demand *subject);

/*
 * The first adds up the load of the slots from `first` up to `end`, each in its busier direction.
 * The second gives one flow's part of that sum.
 */
double replay_total(const struct replay *replay, size_t first, size_t end);
double replay_part(const struct replay *replay, const struct flow *flow, size_t first, size_t end);

/* The same for a whole load. It leaves out the slots whose value is below `least`, if not NaN. */
struct load_sums replay_sum_load(const struct replay *replay, struct load load, size_t first,
                                 size_t end, double least);
