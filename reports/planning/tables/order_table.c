/* The table of `plan --order`, and the words for an order. */
#include "reports/planning/tables/order_table.h"

#include "mapping/model/model.h"
#include "reports/planning/tables/tables.h"
#include "reports/planning/tables/wording.h"

void order_table(struct table *table)
{
    static const struct column columns[] = {
        COLUMN("speed_gbps", REAL, GIGABITS_PER_SECOND, "Of each port"),
        COLUMN("cards_to_order", COUNT, NONE,
               "The fewest that have enough ports, and give each pool the separate cards that it "
               "needs"),
        COLUMN("ports_needed", COUNT, NONE, "By all the pools together"),
        COLUMN("needed_by", DATE, NONE, "The earliest day by which any of them needs its card"),
        COLUMN("pools", TEXT, NONE, "Their networks, blank-separated; or zEDC"),
        COLUMN("product", TEXT, NONE, "The card that this machine takes, if its type is known"),
        COLUMN("feature_codes", TEXT, NONE,
               "IBM's codes for that card, where known; confirm them with IBM"),
        COLUMN("order_by", DATE, NONE,
               "needed_by less --lead-time, but not before the end of the data"),
        COLUMN("caveat", TEXT, NONE, "Why IBM may not sell this, as a sentence"),
        COLUMN("period_start", DATE, NONE,
               "With --period, the start of that in which the cards are first needed"),
    };
    table_init(table, "order",
               "?growth_pct,!period_start,!machine,!cards_to_order,!product,!order_by,>caveat,"
               "needed_by,feature_codes,"
               "pools,ports_needed,type,speed_gbps");
    table->order = "growth_pct,period_start,machine,cards_to_order,product,feature_codes,order_by,"
                   "needed_by,pools,"
                   "ports_needed,type,speed_gbps,caveat";
    model_add_columns(table, "machine,type");
    TABLE_ADD_COLUMNS(table, columns);
    growth_add_column(table);
}

void append_product(struct buffer *text, const struct order *order)
{
    buffer_append_text(text, order->product ? order->product->name : "");
    if (order->speed && order->speed->gbps > 0)
        buffer_format(text, " %sG", real_text(order->speed->gbps, 1).text);
}

void append_sale_end(struct buffer *text, const struct order *order)
{
    if (order->sale_ended != UNKNOWN)
        add_sentence(text, "IBM's sale of cards for the %s (%s) %s on %s; confirm that with IBM.",
                     order->machine->family, order->machine->type,
                     order->sale_ended <
                             order->pools.items[0]->verdict->items[0].outlook.calendar.today
                         ? "ended"
                         : "ends",
                     date_title(order->sale_ended).text);
}

void append_product_cautions(struct buffer *text, const struct order *order)
{
    if (order->product && !order->speed && !isnan(order->gbps)) {
        add_sentence(text, "%s is sold only at ", order->product->name);
        append_card_speeds(text, order->product);
        buffer_append_byte(text, '.');
    }
    if (order->type == FUNCTION_ZEDC)
        add_sentence(text, "A %s or later machine compresses on the chip, and needs no zEDC card.",
                     first_family_without_zedc());
}

void order_fill(struct table *table, const order_list *orders, const struct settings *settings)
{
    for (size_t i = 0; i < orders->count; i++) {
        const struct order *order = &orders->items[i];
        struct buffer pools = {0}, product = {0}, caveat = {0};
        for (size_t pool = 0; pool < order->pools.count; pool++)
            buffer_join(&pools, " ", pool_name(order->pools.items[pool]->pool));
        append_product(&product, order);
        append_sale_end(&caveat, order);
        if (order->machine)
            append_product_cautions(&caveat, order);

        model_set_description(table, &order_pool(order)->place);
        table_set(table, "type", name_value(function_type_names, order->type));
        table_set(table, "speed_gbps", value_real(order->gbps));
        table_set(table, "cards_to_order", value_count(order->cards));
        table_set(table, "ports_needed", value_count(order->ports));
        table_set(table, "needed_by", value_date(order->needed_by));
        table_take_text(table, "pools", &pools);
        table_take_text(table, "product", &product);
        table_set(table, "feature_codes",
                  value_text(order->speed ? order->speed->feature_codes : NULL));
        table_set(table, "order_by", value_date(order->order_by));
        table_take_text(table, "caveat", &caveat);
        table_set(table, "period_start", date_value(order->period_start));
        table_set(table, "growth_pct", value_real(settings->growth_pct));
        table_end_row(table);
    }
}

void append_pools_without_order(struct buffer *text, const advice_list *plan)
{
    struct name_list pools = {0};
    for (size_t i = 0; i < plan->count; i++)
        if (plan->items[i].kind != ADVICE_NONE && plan->items[i].kind != ADVICE_ADD)
            name_list_add(&pools, pool_title(plan->items[i].pool).text);
    if (pools.count > 0)
        buffer_format(text,
                      "no card is ordered for %s, but the advice there is not none; `plan` without "
                      "--order shows it",
                      name_list_text(&pools));
    buffer_free(&pools.names);
}
