#include "reports/measured/link_speed.h"

#include "core/text.h"
#include "mapping/model/cards.h"

const char *const speed_source_names[] = {NULL,   "adapters", "linux",  "device_name",
                                          "type", "traffic",  "option", "what_if"};

/* One property of a card, and until when the records stated it. */
struct claim {
    double value; /* NaN while nothing is stated */
    int64_t until;
};

enum { CLAIM_TYPE, CLAIM_NAME, CLAIM_LINK, CLAIM_COUNT };

struct card {
    int64_t start;
    struct claim claims[CLAIM_COUNT];
};

/* The speed in a name such as `25GbE RoCE Express2`; 0 if it has none, and NaN without a name. */
static double speed_in_name(const char *name)
{
    for (const char *at = name; *at; at++) {
        if (at > name && (is_digit(at[-1]) || at[-1] == '.'))
            continue;
        double gbps = is_digit(at[0]) && is_digit(at[1]) ? 10 * (at[0] - '0') + (at[1] - '0') : 0;
        if ((gbps == SLOW_LINK_GBPS || gbps == FAST_LINK_GBPS) &&
            text_starts_with(at + 2 + (at[2] == ' '), "GbE"))
            return gbps;
    }
    return *name ? 0 : NAN;
}

static struct card card_of(const struct hardware *hardware)
{
    const struct description *function = hardware->description;
    double type = function->type_code > 0 ? (double)function->type_code : NAN;
    double link = function->link_mbps > 0 ? (double)function->link_mbps / 1000 : NAN;
    return (struct card){hardware->span.start,
                         {[CLAIM_TYPE] = {type, hardware->span.end},
                          [CLAIM_NAME] = {speed_in_name(function->device_name), hardware->span.end},
                          [CLAIM_LINK] = {link, hardware->span.end}}};
}

/* Another card says something else, from about when this one was last heard. */
static bool is_replaced_by(const struct card *card, const struct card *next)
{
    for (size_t i = 0; i < CLAIM_COUNT; i++)
        if (islessgreater(card->claims[i].value, next->claims[i].value) &&
            next->start > card->start && next->start >= card->claims[i].until - HOUR &&
            next->claims[i].until > card->claims[i].until)
            return true;
    return false;
}

/* Of functions that run side by side, the last to be heard has the say, if it says anything. */
static void add_claims(struct card *card, const struct card *other)
{
    for (size_t i = 0; i < CLAIM_COUNT; i++) {
        struct claim *own = &card->claims[i], claim = other->claims[i];
        bool says_more = claim.value > 0 && (own->value == 0 || claim.until > own->until);
        if (isnan(own->value) || says_more ||
            (claim.value == own->value && claim.until > own->until))
            *own = claim;
    }
}

static int compare_cards(const void *left, const void *right)
{
    const struct card *first = left, *second = right;
    int order = ORDER_OF(first->start, second->start);
    for (size_t i = 0; order == 0 && i < CLAIM_COUNT; i++) {
        order = ORDER_OF(fmax(first->claims[i].value, -1), fmax(second->claims[i].value, -1));
        order = order ? order : ORDER_OF(first->claims[i].until, second->claims[i].until);
    }
    return order;
}

typedef ARRAY(struct card) card_list;

static void find_cards(card_list *cards, const struct port *port)
{
    for (size_t i = 0; i < port->members.count; i++)
        for (size_t j = 0; j < port->members.items[i]->hardware.count; j++)
            APPEND(*cards, card_of(&port->members.items[i]->hardware.items[j]));
    ARRAY_SORT(*cards, compare_cards);
    size_t kept = 0;
    for (size_t i = 0; i < cards->count; i++) {
        if (kept == 0 || is_replaced_by(&cards->items[kept - 1], &cards->items[i]))
            cards->items[kept++] = cards->items[i];
        else
            add_claims(&cards->items[kept - 1], &cards->items[i]);
    }
    cards->count = kept;
}

/* Whether more than 1% of the slots are above 105% of the speed. */
static bool is_exceeded(double gbps, const double *rates, size_t count)
{
    size_t slots = 0, above = 0;
    for (size_t i = 0; i < count; i++) {
        slots += rates[i] >= 0;
        above += link_percent(rates[i], gbps) > 105;
    }
    return 100 * above > slots;
}

static struct speed_period speed_by_records(const struct card *card, const double *rates,
                                            size_t count)
{
    double named = card->claims[CLAIM_NAME].value, type = card->claims[CLAIM_TYPE].value;
    double link = card->claims[CLAIM_LINK].value;
    if (link > 0 && !is_exceeded(link, rates, count))
        return (struct speed_period){.gbps = link, .source = SPEED_FROM_LINUX};
    if (named > 0 && !is_exceeded(named, rates, count))
        return (struct speed_period){.gbps = named, .source = SPEED_FROM_NAME};
    /* Otherwise only a card's fastest speed can be told: it has no other, or is too busy for it. */
    const struct card_model *model = isnan(type) ? NULL : card_model_by_code((int64_t)type);
    size_t speeds = model && type_is_ethernet(model->type) ? model->speed_count : 0;
    if (speeds == 1 && !is_exceeded(model->speeds[0].gbps, rates, count))
        return (struct speed_period){.gbps = model->speeds[0].gbps, .source = SPEED_FROM_TYPE};
    if (speeds > 1 && is_exceeded(model->speeds[speeds - 2].gbps, rates, count))
        return (struct speed_period){.gbps = model->speeds[speeds - 1].gbps,
                                     .source = SPEED_FROM_TRAFFIC};
    return (struct speed_period){.gbps = NAN};
}

/* The adapters file tells of today's card, so an earlier one keeps a speed that it stated. */
static struct speed_period speed_of(const struct port *port, const struct card *card,
                                    bool is_current, double option, const double *rates,
                                    size_t count)
{
    struct speed_period period = {.gbps = NAN};
    if (type_is_ethernet(port->type))
        period = speed_by_records(card, rates, count);
    bool is_stated = period.source != SPEED_UNKNOWN && period.source != SPEED_FROM_TRAFFIC;
    if (!isnan(port->site.speed_gbps) && (is_current || !is_stated))
        period =
            (struct speed_period){.gbps = port->site.speed_gbps, .source = SPEED_FROM_ADAPTERS};
    else if (period.source == SPEED_UNKNOWN && type_is_ethernet(port->type) && !isnan(option))
        period = (struct speed_period){.gbps = option, .source = SPEED_FROM_OPTION};
    period.is_exceeded = type_is_ethernet(port->type) && is_exceeded(period.gbps, rates, count);
    return period;
}

void link_speeds_find(link_speeds *speeds, const struct port *port, const struct grid *grid,
                      const double *rates)
{
    card_list cards = {0};
    find_cards(&cards, port);
    for (size_t i = 0, first = 0; i < cards.count; i++) {
        bool is_current = i + 1 == cards.count;
        size_t end = is_current ? grid->slots.count : grid_find(grid, cards.items[i + 1].start);
        struct speed_period period =
            speed_of(port, &cards.items[i], is_current, grid->settings->speed_gbps, rates + first,
                     end - first);
        period.first_slot = first;
        APPEND(*speeds, period);
        first = end;
    }
    free(cards.items);
}

double link_speed_at(const link_speeds *speeds, size_t slot)
{
    size_t period = speeds->count - 1;
    while (speeds->items[period].first_slot > slot)
        period--;
    return speeds->items[period].gbps;
}
