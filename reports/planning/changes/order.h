/* What to order. An Ethernet card has two ports, so one card can serve two networks. */
#pragma once

#include "reports/planning/changes/plan.h"

/* The cards of one type and speed for one machine. */
struct order {
    ARRAY(const struct advice *) pools; /* the one that needs them first comes first */
    size_t cards, ports;
};

typedef ARRAY(struct order) order_list; /* the earliest first */

/* The orders point into `plan`. */
order_list orders_make(const advice_list *plan);
void orders_free(order_list *orders);
