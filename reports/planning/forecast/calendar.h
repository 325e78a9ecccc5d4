/* The days that planning speaks of. All are local dates, as a date value holds them. */
#pragma once

#include "reports/statistics/settings.h"

struct calendar {
    int64_t today;    /* the last day of the data */
    int64_t horizon;  /* the last day that a plan must hold for */
    int64_t warning;  /* the last day that gives a warning */
    int64_t furthest; /* the last day that the history allows a date for */
};

/* `history` is the time for which there is data. */
static inline struct calendar calendar_make(const struct settings *settings, int64_t now,
                                            int64_t history)
{
    const struct zone *zone = &settings->zone;
    int64_t warning = MAXIMUM(settings->horizon, WARNING_TIME);
    int64_t reach = isnan(settings->growth_pct) ? HISTORIES_AHEAD * history : FURTHEST_DATE;
    return (struct calendar){
        zone_date(zone, now - 1), zone_date(zone, now + MAXIMUM(settings->horizon, DUE_NOW)),
        zone_date(zone, now + warning),
        zone_date(zone, now + MINIMUM(MAXIMUM(reach, warning), FURTHEST_DATE))};
}
