/* The table of `plan --order`, and the words for an order. */
#pragma once

#include "core/table.h"
#include "reports/planning/changes/order.h"

void order_table(struct table *table);
void order_fill(struct table *table, const order_list *orders, const struct settings *settings);

/* `Network Express 25G`, or nothing if the product is unknown. */
void append_product(struct buffer *text, const struct order *order);

/*
 * The first appends a warning if IBM stops selling the card too soon. The second appends all else
 * to know about the card.
 */
void append_sale_end(struct buffer *text, const struct order *order);
void append_product_cautions(struct buffer *text, const struct order *order);

/* Names the pools that need something other than cards, lest an empty order read as all is well. */
void append_pools_without_order(struct buffer *text, const advice_list *plan);
