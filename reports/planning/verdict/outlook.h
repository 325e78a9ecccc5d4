/* The planned figures of one port: its replayed load, its forecast, and the peaks to expect. */
#pragma once

#include "reports/planning/forecast/expected_peaks.h"
#include "reports/planning/forecast/forecast.h"
#include "reports/planning/verdict/shares.h"

/* A port's peaks with all cards, or with the worst one lost. */
struct peak_outlook {
    daily_peaks days;
    struct daily_peak highest; /* of the last 400 days */
    struct expected_peaks expected;
};

/* Numbers are NaN where they are unknown, as all are for a retired port. */
struct outlook {
    struct calendar calendar;
    double recent_pct, change_points, hours_over;
    double recent_rate; /* in bytes per second, in place of `recent_pct` where that is unknown */
    struct load_shares shares;
    week_list weeks;
    struct forecast forecast;
    struct peak_outlook peaks, failover;
};

struct outlook outlook_none(const struct settings *settings, int64_t now);

/*
 * Takes over `failover`, the port's daily peaks with a card lost. `with_former` is the same with
 * the load of users that have left, or NULL if none has.
 */
struct outlook outlook_make(const struct port_demand *subject, daily_peaks failover,
                            const daily_peaks *with_former);
void outlook_free(struct outlook *outlook);
