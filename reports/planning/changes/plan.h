/* For each pool, the least change that keeps it sound to the horizon. */
#pragma once

#include "reports/planning/verdict/capacity.h"

enum advice_kind { ADVICE_NONE, ADVICE_CONNECT, ADVICE_BALANCE, ADVICE_ADD, ADVICE_UNKNOWN };

/* How a pool stands. It is sound without any of these. */
struct flaws {
    bool is_full, is_exposed, strands; /* now; exposed means a failover peak above 100% */
    bool will_be_unsound;              /* at the horizon */
};

struct advice {
    const struct pool *pool;
    const struct pool_outlook *outlook;
    enum advice_kind kind;
    struct flaws flaws;
    bool is_judged; /* enough is known to say whether it is sound */
    size_t cards, cards_to_add;
    double speed_gbps;          /* of the cards to add */
    int64_t needed_by;          /* or UNKNOWN */
    struct buffer what_if;      /* the changes that make it sound */
    struct name_list connected; /* the users that get new functions */
    struct name_list standbys;  /* those of which balancing may ask too much */
};

/* The texts in each are finished. */
typedef ARRAY(struct advice) advice_list;

/* For the Ethernet and zEDC pools that are shown and not retired. Free `plan` whatever this
 * returns. */
bool plan_make(advice_list *plan, const struct capacity *capacity);
void plan_free(advice_list *plan);
