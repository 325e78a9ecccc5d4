/* The planned figures of one port: its replayed load, its forecast, and the peaks to expect. */
#pragma once

#include "reports/planning/demand/stretches.h"
#include "reports/planning/forecast/expected_peaks.h"
#include "reports/planning/forecast/forecast.h"
#include "reports/planning/verdict/shares.h"

/* A port's peaks with all cards, or with the worst one lost. */
struct peak_outlook {
    struct peak_record past;
    struct daily_peak highest; /* of the last 400 days */
    struct expected_peaks expected;
};

/*
 * The highest peak with a card lost in the last 13 weeks: as the data before them would have led
 * one to expect it, and as it came. Both are NaN with too little data.
 */
struct backtest {
    double expected_pct, actual_pct;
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
    struct backtest backtest;
    int64_t filled_on; /* the first day of a stretch in which the port is full, or INT64_MAX */
};

struct outlook outlook_none(const struct settings *settings, int64_t now);

/*
 * Its past and present are those of the first stretch. Its forecast and expected peaks must then be
 * continued with each later stretch, in order.
 */
struct outlook outlook_make(const struct port_demand *port, const struct stretch *first);
void outlook_continue(struct outlook *outlook, const struct port_demand *port,
                      const struct stretch *stretch);
void outlook_free(struct outlook *outlook);
