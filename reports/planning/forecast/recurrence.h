/* Which past peaks come back, and when. */
#pragma once

#include "reports/planning/forecast/past_peaks.h"

/* Decides that for each day. */
void recurrence_find(struct past_peaks *peaks, const struct port_demand *subject, int64_t today);

/* The first day after `date` on which the peak is expected; UNKNOWN if there is none. */
int64_t recurrence_next(const struct past_peak *peak, int64_t date, int64_t today);
