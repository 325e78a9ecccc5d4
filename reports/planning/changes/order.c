#include "reports/planning/changes/order.h"

/* One card that one pool needs. */
struct need {
    const struct advice *advice;
    const struct planned_port *like;
    size_t ports;
    int64_t date;
};

typedef ARRAY(struct need) need_list;

static void add_needs(need_list *needs, const struct advice *advice,
                      const struct capacity *capacity, bool dates_each)
{
    const struct pool *pool = advice->pool;
    int64_t date = advice->verdict->items[0].outlook.calendar.today;
    for (size_t i = 0; pool->is_on_new_machine && i < pool->ports.count; i++)
        if (!port_is_retired(&pool->ports.items[i]))
            APPEND(*needs, ((struct need){advice, &pool->ports.items[i], 1, date}));
    for (size_t i = 0; advice->kind == ADVICE_ADD && i < advice->trial.remedy.cards; i++) {
        date = dates_each ? MAXIMUM(date, advice_cards_last_until(advice, capacity, i))
                          : advice->cause->date;
        APPEND(*needs, ((struct need){advice, advice->model, advice->ports_on_card, date}));
    }
}

static int compare_needs(const void *left, const void *right)
{
    const struct need *first = left, *second = right;
    const struct concern *cause = first->advice->cause, *other = second->advice->cause;
    int order = ORDER_OF(first->date, second->date);
    return order
               ? order
               : ORDER_OF(cause ? cause->rating : RATING_GOOD, other ? other->rating : RATING_GOOD);
}

static double speed_of(const struct need *need)
{
    return pool_is_ethernet(need->advice->pool) ? need->like->speed.gbps : NAN;
}

static bool is_met_by(const struct need *need, const struct order *order)
{
    return description_compare(&need->advice->pool->place, &order_pool(order)->place) == 0 &&
           need->like->type == order->type && fmax(speed_of(need), 0) == fmax(order->gbps, 0);
}

/* For the first needs: there must be enough ports, and each pool's must be on separate cards. */
static size_t count_cards(const need_list *needs, size_t count, const struct order *order)
{
    const struct need *last = &needs->items[count - 1];
    size_t ports = 0, separate = 0, on_card = last->like->model->ports;
    for (const struct need *need = needs->items; need <= last; need++) {
        ports += is_met_by(need, order) ? need->ports : 0;
        separate += is_met_by(need, order) && need->advice == last->advice;
    }
    return MAXIMUM(separate, (ports + on_card - 1) / on_card);
}

static void look_up_product(struct order *order)
{
    const struct machine_model *machine = machine_model_of(order_pool(order)->place.machine);
    if (!machine)
        return;
    order->machine = machine;
    order->product = type_is_ethernet(order->type) ? machine->ethernet : machine->compression;
    order->speed = order->product ? card_speed_at(order->product, order->gbps) : NULL;
    if (machine->sale_ends.year != 0 && date_start(machine->sale_ends) < order->order_by)
        order->sale_ended = date_start(machine->sale_ends);
}

static int64_t period_start_of(int64_t date, int months)
{
    return months > 0 ? zone_months_start(&(struct zone){0}, months, date, 0) : UNKNOWN;
}

static struct order begin_order(const struct need *need, const struct settings *settings,
                                int months)
{
    int64_t today = need->advice->verdict->items[0].outlook.calendar.today;
    struct order order = {.type = need->like->type,
                          .gbps = speed_of(need),
                          .period_start = period_start_of(need->date, months),
                          .needed_by = need->date,
                          .order_by = MAXIMUM(need->date - settings->lead_time, today),
                          .sale_ended = UNKNOWN};
    APPEND(order.pools, need->advice);
    look_up_product(&order);
    return order;
}

static void add_pool(struct order *order, const struct advice *advice)
{
    for (size_t i = 0; i < order->pools.count; i++)
        if (order->pools.items[i] == advice)
            return;
    APPEND(order->pools, advice);
}

/* A need that a free port of an earlier card meets joins that card's order. */
static void meet_need(order_list *orders, const need_list *needs, size_t index,
                      const struct settings *settings, int months)
{
    const struct need *need = &needs->items[index];
    struct order own = begin_order(need, settings, months), *order = NULL;
    size_t ordered = 0, needed = count_cards(needs, index + 1, &own);
    for (size_t i = 0; i < orders->count; i++) {
        if (is_met_by(need, &orders->items[i])) {
            order = &orders->items[i];
            ordered += order->cards;
        }
    }
    if (order && (needed <= ordered || order->period_start == own.period_start)) {
        free(own.pools.items);
    } else {
        APPEND(*orders, own);
        order = &orders->items[orders->count - 1];
    }
    add_pool(order, need->advice);
    order->cards += MAXIMUM(needed, ordered) - ordered;
    order->ports += need->ports;
}

order_list orders_make(const advice_list *plan, const struct capacity *capacity, int months)
{
    need_list needs = {0};
    for (size_t i = 0; i < plan->count; i++)
        add_needs(&needs, &plan->items[i], capacity, months > 0);
    ARRAY_SORT(needs, compare_needs);

    order_list orders = {0};
    for (size_t i = 0; i < needs.count; i++)
        meet_need(&orders, &needs, i, capacity->settings, months);
    free(needs.items);
    return orders;
}

void orders_free(order_list *orders)
{
    for (size_t i = 0; i < orders->count; i++)
        free(orders->items[i].pools.items);
    free(orders->items);
}
