#include "reports/planning/changes/order.h"

enum { ETHERNET_PORTS_ON_CARD = 2 };

static bool wants_same_card(const struct advice *left, const struct advice *right)
{
    return description_compare(&left->pool->place, &right->pool->place) == 0 &&
           left->model->type == right->model->type &&
           (!pool_is_ethernet(left->pool) || left->model->speed.gbps == right->model->speed.gbps);
}

static int compare_dates(const void *left, const void *right)
{
    const struct advice *first = *(void *const *)left, *second = *(void *const *)right;
    int order = ORDER_OF(first->cause->date, second->cause->date);
    return order ? order : ORDER_OF(first->cause->rating, second->cause->rating);
}

/* There must be enough ports, and each pool must get as many separate cards as it needs. */
static void add_pool(struct order *order, const struct advice *advice)
{
    size_t ports_on_card = pool_is_ethernet(advice->pool) ? ETHERNET_PORTS_ON_CARD : 1,
           cards = advice->trial.remedy.cards;
    APPEND(order->pools, advice);
    order->ports += cards * advice->ports_on_card;
    order->cards =
        MAXIMUM(MAXIMUM(order->cards, cards), (order->ports + ports_on_card - 1) / ports_on_card);
}

order_list orders_make(const advice_list *plan)
{
    ARRAY(const struct advice *) needs = {0};
    for (size_t i = 0; i < plan->count; i++)
        if (plan->items[i].kind == ADVICE_ADD)
            APPEND(needs, &plan->items[i]);
    ARRAY_SORT(needs, compare_dates);
    order_list orders = {0};
    for (size_t i = 0; i < needs.count; i++) {
        size_t order = 0;
        while (order < orders.count &&
               !wants_same_card(orders.items[order].pools.items[0], needs.items[i]))
            order++;
        if (order == orders.count)
            APPEND(orders, (struct order){0});
        add_pool(&orders.items[order], needs.items[i]);
    }
    free(needs.items);
    return orders;
}

void orders_free(order_list *orders)
{
    for (size_t i = 0; i < orders->count; i++)
        free(orders->items[i].pools.items);
    free(orders->items);
}
