/* The choices that reports rest on. */
#pragma once

#include <math.h>

#include "core/zone.h"
#include "mapping/model/filter.h"
#include "mapping/site/scenario.h"
#include "mapping/site/site.h"
#include "reports/limits.h"
#include "reports/statistics/coverage.h"
#include "reports/statistics/shift.h"

#define USUAL_SLOT (15 * MINUTE)
#define MOST_SLOTS 10000000
#define TOO_MANY_SLOTS                                                                           \
    "there are more than 10,000,000 slots, which is the limit; use a larger --every, or --from " \
    "and --to"

enum basis { BASIS_P95, BASIS_PEAK_HOUR, BASIS_PEAK };

extern const char *const basis_names[];

struct settings {
    int64_t every; /* the length of a slot; for `usage`, 0 is the whole of the data */
    struct zone zone;
    struct shift shift;
    bool uses_all_data; /* --window all */
    enum basis basis;
    double threshold_pct;
    double growth_pct;   /* NaN to fit a line */
    int64_t horizon;     /* how far ahead plans look */
    int64_t lead_time;   /* from the order of a card to its use */
    double speed_gbps;   /* of links whose speed nothing else gives, or NaN */
    struct filter shown; /* chooses ports, never load; its times do not count */
    coverage ignored;    /* the time that plans leave out */
    int64_t as_of;       /* today, for a report that asks who is overdue; else 0 */
    user_references one_card_users;
    struct scenario scenario;
    struct site *site;
    struct diagnostics diagnostics;
};

#define USUAL_SETTINGS                        \
    ((struct settings){.every = USUAL_SLOT,   \
                       .threshold_pct = 70,   \
                       .growth_pct = NAN,     \
                       .horizon = 26 * WEEK,  \
                       .lead_time = 90 * DAY, \
                       .speed_gbps = NAN,     \
                       .shown = FILTER_NONE})

/* Slots are aligned to the clock, so they must divide a day or be whole days. */
static inline bool is_slot_length(int64_t length)
{
    return DAY % length == 0 || length % DAY == 0;
}
