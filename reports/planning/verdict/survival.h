/* Whether a pool survives the loss of a card. */
#pragma once

#include "reports/planning/verdict/verdict.h"

enum survival_kind { SURVIVAL_NO, SURVIVAL_UNKNOWN, SURVIVAL_YES, SURVIVAL_UNUSED };

struct survival {
    enum survival_kind kind;
    enum rating rating;
    const struct concern *concern; /* the most pressing that bears on it, or NULL */
    double expected_pct;           /* the highest peak with a card lost, or NaN */
    struct daily_peak overload;    /* the highest past one if that passed 100%; else `pct` is NaN */
    int64_t until;                 /* for a yes, the last day that it is known for; or UNKNOWN */
};

struct survival survival_of(const struct pool *pool, const pool_verdict *verdict);

/* The highest past peak, with all cards or with one lost, if it passed 100%. Else `pct` is NaN. */
struct daily_peak port_overload(const struct port_verdict *verdict);
