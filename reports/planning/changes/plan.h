/* For each pool, the least change that leaves no concern that calls for one. */
#pragma once

#include "reports/planning/changes/remedy.h"

enum advice_kind {
    ADVICE_NONE,
    ADVICE_REPAIR,
    ADVICE_CONNECT,
    ADVICE_BALANCE,
    ADVICE_ADD,
    ADVICE_UNKNOWN
};

struct advice {
    const struct pool *pool;
    const pool_verdict *verdict;
    enum advice_kind kind;
    bool is_judged;              /* enough is known to say whether it is sound */
    const struct concern *cause; /* the first that is due; NULL unless it is judged and unsound */
    struct port_view cause_view;
    const struct planned_port *model; /* what new cards are like */
    size_t cards, ports_on_card;
    struct trial trial;        /* the remedy that works, with finished texts; zero without one */
    struct concern shortfall;  /* what one card fewer would leave; only its kind, figure and date */
    struct name_list standbys; /* the users of which balancing may ask too much; finished */
};

typedef ARRAY(struct advice) advice_list;

/* For the Ethernet and zEDC pools that are shown and have users. */
advice_list plan_make(const struct capacity *capacity);
void plan_free(advice_list *plan);

typedef ARRAY(struct shown_concern) action_list;

/*
 * The concerns that call for action, but that no advice of the plan answers. Of concerns that one
 * deed would meet, only the first is listed. The caller frees the list.
 */
action_list plan_leaves(const advice_list *plan, const struct capacity *capacity);

/*
 * The first day on which the pool is not sound with `cards` more, even if users are connected and
 * the load is spread. That must be fewer cards than are advised.
 */
int64_t advice_cards_last_until(const struct advice *advice, const struct capacity *capacity,
                                size_t cards);

/* The advice for a pool if its one-off peaks were to come again. */
struct advice advice_for_one_off(const struct capacity *capacity, const struct pool *pool);
void advice_free(struct advice *advice);
