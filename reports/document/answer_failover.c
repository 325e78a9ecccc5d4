#include "reports/document/answer_failover.h"

#include "reports/document/sentences.h"
#include "reports/planning/tables/concern_words.h"
#include "reports/planning/verdict/survival.h"

struct pool_answer {
    const struct pool *pool;
    size_t index;
    struct survival after, before; /* the second is as the first unless a what-if has changed it */
    bool is_new;
};

typedef ARRAY(struct pool_answer) pool_answers;

static int compare_answers(const void *left, const void *right)
{
    const struct survival *first = &((const struct pool_answer *)left)->after,
                          *second = &((const struct pool_answer *)right)->after;
    int order = ORDER_OF(first->kind, second->kind);
    order = order ? order : ORDER_OF(first->rating, second->rating);
    return order ? order : ORDER_OF(fmax(second->expected_pct, 0), fmax(first->expected_pct, 0));
}

/* The pools that are shown, and have users before or after a what-if; the worst first. */
static pool_answers find_answers(const struct capacity *capacity)
{
    pool_answers answers = {0};
    for (size_t i = 0; i < capacity->configuration.pools.count; i++) {
        const struct pool *pool = &capacity->configuration.pools.items[i];
        struct pool_answer answer = {pool, i, survival_of(pool, &capacity->verdicts.items[i]),
                                     .is_new = pool->is_on_new_machine};
        answer.before = i < capacity->before.count ? survival_of(pool, &capacity->before.items[i])
                                                   : answer.after;
        if (pool_is_planned(pool) && pool_is_shown(pool) &&
            MINIMUM(answer.after.kind, answer.before.kind) != SURVIVAL_UNUSED)
            APPEND(answers, answer);
    }
    ARRAY_SORT(answers, compare_answers);
    return answers;
}

static bool has_one_card_user(const struct pool *pool)
{
    for (size_t port = 0; port < pool->ports.count; port++)
        for (size_t i = 0; i < pool->ports.items[port].connections.count; i++)
            if (pool->ports.items[port].connections.items[i].user->needs_no_spare)
                return true;
    return false;
}

static void append_reason_for(struct buffer *text, const struct pool_answer *answer,
                              const struct capacity *capacity)
{
    const struct survival *survival = &answer->after;
    if (survival->concern) {
        struct port_view view =
            capacity_view(capacity, (struct port_address){answer->index, survival->concern->port});
        append_concern(text, survival->concern, &view);
    }
    if (survival->kind == SURVIVAL_NO && answer->is_new)
        add_sentence(text, "That is with %s cards, before those that the order adds.",
                     count_text(pool_count_cards(answer->pool, NULL)).text);
    if (survival->kind == SURVIVAL_UNKNOWN && !pool_fails_over(answer->pool))
        add_sentence(text,
                     "Its network is unknown, so its spare is too; give pnet_id with --adapters.");
    else if (survival->kind == SURVIVAL_UNKNOWN && !survival->concern)
        add_sentence(text, "Its load is not measured.");
    if (survival->kind != SURVIVAL_YES)
        return;
    if (!isnan(survival->overload.pct) &&
        !(survival->concern && survival->concern->kind == CONCERN_FAILOVER_ONE_OFF))
        add_sentence(text, "The peak of %s was %s%%%s, but is not expected again.",
                     date_title(survival->overload.date).text,
                     percent_text(survival->overload.pct).text,
                     survival->overload.lost == NO_PORT ? "" : " with a card lost");
    if (survival->until == UNKNOWN)
        add_sentence(
            text,
            "This holds only for the load that was measured; a forecast takes four weeks of data.");
    if (has_one_card_user(answer->pool))
        add_sentence(text, "This leaves out the users that have one card on purpose.");
}

void pools_table(struct table *table)
{
    static const struct column columns[] = {
        COLUMN("pool", TEXT, NONE, "A machine's ports on one network, or its zEDC cards"),
        COLUMN("survives", TEXT, NONE,
               "Whether it survives the loss of a card: yes, no or unknown; or not in use"),
        COLUMN("failover_forecast_pct", REAL, PERCENT,
               "The highest peak expected up to --horizon, with a card lost"),
        COLUMN("when", TEXT, NONE, "From when a no holds, or until when a yes does"),
        COLUMN("reason", TEXT, NONE, "Why"),
        COLUMN("severity", TEXT, NONE, "critical, warning, info or good"),
        COLUMN("before_survives", TEXT, NONE, "With a what-if, survives without it"),
        COLUMN("before_failover_forecast_pct", REAL, PERCENT,
               "With a what-if, failover_forecast_pct without it"),
    };
    static const struct highlight tones[] = {{"survives", "no", TONE_BAD},
                                             {"survives", "unknown", TONE_DOUBTFUL},
                                             {"before_survives", "no", TONE_BAD},
                                             {0}};
    table_init(table, "pools",
               "pool,before_survives,survives,before_failover_forecast_pct,failover_forecast_pct,"
               "when,reason");
    table->order = table->brief;
    table->tones = tones;
    TABLE_ADD_COLUMNS(table, columns);
}

static void append_when(struct buffer *text, const struct survival *survival,
                        const struct outlook *outlook)
{
    if (survival->kind == SURVIVAL_NO)
        append_date(text, "from", survival->concern->date, outlook);
    else if (survival->kind == SURVIVAL_YES && survival->until != UNKNOWN)
        buffer_format(text, "until %s", date_title(survival->until).text);
    else if (survival->kind == SURVIVAL_YES)
        buffer_append_text(text, "so far");
}

void pools_fill(struct table *table, const struct capacity *capacity)
{
    static const char *const words[] = {"no", "unknown", "yes", "not in use"};
    pool_answers answers = find_answers(capacity);
    for (const struct pool_answer *answer = answers.items; answer != ARRAY_END(answers); answer++) {
        struct buffer when = {0}, reason = {0};
        append_when(&when, &answer->after,
                    &capacity->verdicts.items[answer->index].items[0].outlook);
        append_reason_for(&reason, answer, capacity);
        table_set(table, "pool", value_text(pool_title(answer->pool).text));
        table_set(table, "survives", value_text(words[answer->after.kind]));
        table_set(table, "failover_forecast_pct", value_real(answer->after.expected_pct));
        table_take_text(table, "when", &when);
        table_take_text(table, "reason", &reason);
        table_set(table, "severity", value_text(rating_names[answer->after.rating]));
        if (capacity->before.count > 0 && !answer->is_new) {
            table_set(table, "before_survives", value_text(words[answer->before.kind]));
            table_set(table, "before_failover_forecast_pct",
                      value_real(answer->before.expected_pct));
        }
        table_end_row(table);
    }
    free(answers.items);
}

static void give_headline(struct buffer *text, const struct pool_answer *worst,
                          const struct capacity *capacity)
{
    static const char *const headlines[CONCERN_KINDS] = {
        [CONCERN_CUT_OFF] = "No: users are cut off",
        [CONCERN_FAILED] = "No: one has failed already",
        [CONCERN_STRANDED] = "Not every user",
        [CONCERN_NO_SPARE] = "Not at peak",
        [CONCERN_FAILOVER_ONE_OFF] = "Yes, but for a one-off peak",
        [CONCERN_FAILOVER_PEAK] = "Yes, narrowly",
    };
    const struct survival *survival = &worst->after;
    const struct concern *concern = survival->concern;
    if (concern && concern->kind == CONCERN_NO_SPARE &&
        concern->date > capacity->verdicts.items[worst->index].items[0].outlook.calendar.today)
        buffer_format(text, "Only until %s", date_title(concern->date).text);
    else if (concern && concern->kind == CONCERN_FAILED && survival->kind == SURVIVAL_YES)
        buffer_append_text(text, "Yes, but one has failed");
    else if (concern && headlines[concern->kind])
        buffer_append_text(text, headlines[concern->kind]);
    else if (!isnan(survival->overload.pct))
        buffer_append_text(text, "Yes, but for a past peak");
    else
        buffer_append_text(text, survival->until == UNKNOWN       ? "Yes, so far"
                                 : has_one_card_user(worst->pool) ? "Yes, where a spare is wanted"
                                                                  : "Yes");
}

static void name_pool(struct name_list *pools, const struct pool_answer *answer)
{
    const struct concern *concern = answer->after.concern;
    struct buffer name = {0};
    buffer_append_text(&name, pool_title(answer->pool).text);
    if (concern && concern->kind == CONCERN_NO_SPARE && concern->needs_change)
        buffer_format(&name, " (%s%% with a card lost%s)",
                      percent_text(answer->after.expected_pct).text, assumed_mark(concern));
    name_list_add(pools, whole_text(&name));
    buffer_free(&name);
}

/* `No for A and B; yes for the two others.` */
static void name_pools(struct buffer *text, const pool_answers *answers)
{
    static const char *const words[] = {"no", "unknown", "yes"};
    for (size_t kind = 0; kind < LENGTH_OF(words); kind++) {
        struct name_list pools = {0};
        for (size_t i = 0; i < answers->count; i++)
            if (answers->items[i].after.kind == kind)
                name_pool(&pools, &answers->items[i]);
        if (kind == SURVIVAL_YES && pools.count > 1)
            buffer_join(text, "; ",
                        text->length > 0 ? "yes for the other pools" : "yes for every pool");
        else if (pools.count > 0)
            buffer_format(text, "%s%s for %s", text->length > 0 ? "; " : "", words[kind],
                          name_list_text(&pools));
        buffer_free(&pools.names);
    }
    if (text->length > 0)
        end_sentence(text, 0);
}

void answer_failover(struct answer *answer, const struct capacity *capacity)
{
    pool_answers answers = find_answers(capacity);
    enum survival_kind worst = answers.count > 0 ? answers.items[0].after.kind : SURVIVAL_UNUSED;
    bool has_yes = false;
    answer->rating = worst == SURVIVAL_UNUSED ? RATING_INFO : RATING_GOOD;
    for (size_t i = 0; i < answers.count; i++) {
        answer->rating = MINIMUM(answer->rating, answers.items[i].after.rating);
        has_yes |= answers.items[i].after.kind == SURVIVAL_YES;
    }
    if (worst == SURVIVAL_NO || worst == SURVIVAL_YES)
        give_headline(&answer->headline, answers.items, capacity);
    else
        buffer_append_text(&answer->headline, has_yes ? "Partly unknown" : "Unknown");
    name_pools(&answer->detail, &answers);
    add_sentence(&answer->detail, "This covers only Ethernet and zEDC.");
    free(answers.items);
}
