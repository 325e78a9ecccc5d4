/* What the changes that start on a date do to a user's load, on the days to come. */
#pragma once

#include "reports/measured/roster.h"

/* From `date` on, the load is today's times `factor`. */
struct schedule_step {
    int64_t date;
    double factor;
};

/* All the flows of a user share one. Only each `new` change gives its load another. */
struct schedule {
    const struct user *user;
    int64_t first;                     /* the day on which the load begins; 0 if it is there now */
    ARRAY(struct schedule_step) steps; /* in order of date */
};

typedef ARRAY(struct schedule *) schedule_list;

/* The list owns the schedule. */
struct schedule *schedules_add(schedule_list *schedules, const struct user *user, int64_t first);
void schedules_free(schedule_list *schedules);

void schedule_scale(struct schedule *schedule, double factor, int64_t starting);

/* These take NULL for a load that is there now, and that no change alters. */
bool schedule_has_begun(const struct schedule *schedule, int64_t date);
double schedule_factor(const struct schedule *schedule, int64_t date);
double schedule_highest_factor(const struct schedule *schedule);
/* The first day after `date` on which the load begins or changes, or INT64_MAX. */
int64_t schedule_next_change(const struct schedule *schedule, int64_t date);
