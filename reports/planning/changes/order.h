/* What to order. An Ethernet card has two ports, so one card can serve two networks. */
#pragma once

#include "reports/planning/changes/plan.h"

/* The cards of one type and speed for one machine. */
struct order {
    ARRAY(const struct advice *) pools; /* the one that needs them first comes first */
    int64_t type;
    double gbps; /* NaN for zEDC, or if it is unknown */
    size_t cards, ports;
    int64_t period_start, needed_by, order_by; /* dates; the first is UNKNOWN without periods */

    const struct machine_model *machine; /* NULL if the machine's type is unknown */
    const struct card_model *product;    /* NULL then, or if that machine takes no such card */
    const struct card_speed *speed;      /* NULL then, or if it is not sold at this speed */
    int64_t sale_ended;                  /* the day, if that is before `order_by`; else UNKNOWN */
};

typedef ARRAY(struct order) order_list; /* the earliest first */

/* With `months`, each period of that length has orders of its own. They point into `plan`. */
order_list orders_make(const advice_list *plan, const struct capacity *capacity, int months);
void orders_free(order_list *orders);

static inline const struct pool *order_pool(const struct order *order)
{
    return order->pools.items[0]->pool;
}
