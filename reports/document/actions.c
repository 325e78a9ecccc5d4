/* What to do: the plan in sentences, the most pressing first. And the changes of a what-if. */
#include "reports/document/report.h"

#include "core/text.h"
#include "reports/document/sentences.h"

void actions_table(struct table *table)
{
    static const struct column columns[] = {
        COLUMN("severity", TEXT, NONE, "critical, warning, info or good"),
        COLUMN("action", TEXT, NONE, "What to do and by when, as a sentence"),
        COLUMN("detail", TEXT, NONE, "What else it takes, and what it rests on"),
        COLUMN("what_if", TEXT, NONE, "The changes for --what-if that prove it"),
    };
    table_init(table, "actions", "severity,action,detail,what_if");
    table->tones = rating_tones;
    TABLE_ADD_COLUMNS(table, columns);
}

static void append_deed(struct buffer *text, const struct advice *advice)
{
    static const char *const counts[] = {"no", "one", "two", "three", "four"};
    const char *connected = advice->connected.names.data;
    struct phrase_text pool = pool_title(advice->pool);
    if (advice->kind == ADVICE_CONNECT) {
        buffer_format(text, "give %s a function on a second card of %s", connected, pool.text);
    } else if (advice->kind == ADVICE_BALANCE) {
        buffer_format(text, "spread the load of %s evenly over its cards", pool.text);
    } else if (advice->kind == ADVICE_ADD) {
        size_t cards = advice->cards_to_add;
        buffer_format(text, "add %s ",
                      cards < LENGTH_OF(counts) ? counts[cards] : real_text((double)cards, 0).text);
        if (pool_is_ethernet(advice->pool))
            buffer_format(text, "%s Gb/s ", real_text(advice->speed_gbps, 1).text);
        else
            buffer_append_text(text, "zEDC ");
        buffer_format(text, "card%s to %s", plural(cards),
                      pool_is_ethernet(advice->pool) ? pool.text
                                                     : place_name(&advice->pool->place));
    } else {
        buffer_format(text, "find faster links for %s, which %d more cards would not make sound,",
                      pool.text, MOST_CARDS_ADVISED);
    }
}

/* A forecast's day is not worth more than a third of a month. */
static void append_deadline(struct buffer *text, int64_t local)
{
    struct date date = date_of(local);
    buffer_format(text, " by %s%s %d",
                  date.day <= 10   ? "early "
                  : date.day <= 20 ? "mid-"
                                   : "late ",
                  month_name(date.month), date.year);
}

static void append_cause(struct buffer *text, const struct advice *advice, bool is_due)
{
    struct flaws flaws = advice->flaws;
    if (flaws.is_full)
        buffer_append_text(text, ": a port is over the threshold");
    else if (flaws.is_exposed)
        buffer_append_text(text, ": if a card is lost at peak, the rest cannot carry its load");
    else if (flaws.strands)
        buffer_append_text(text, advice->kind == ADVICE_CONNECT
                                     ? ": losing the one card cuts the link"
                                     : ": losing one card cuts users off");
    else if (is_due)
        buffer_append_text(text, ": by its trend it has reached its limit");
    else
        buffer_append_text(text, "; until then a lost card is survived");
}

static void add_row(struct table *table, enum rating rating, struct buffer *text,
                    const char *what_if)
{
    finish_sentence(text);
    table_set(table, "severity", value_text(rating_names[rating]));
    table_take_text(table, "action", text);
    table_set(table, "what_if", value_text(what_if));
    table_end_row(table);
}

static bool is_critical(const struct advice *advice)
{
    return advice->flaws.is_full || (advice->flaws.is_exposed && pool_is_ethernet(advice->pool));
}

static void set_detail(struct table *table, const struct advice *advice)
{
    struct buffer text = {0};
    if (advice->kind == ADVICE_ADD && advice->flaws.strands && advice->cards > 1)
        buffer_append_text(
            &text,
            "Some users have only one card, and connecting them to another would not be enough.");
    if (advice->kind == ADVICE_ADD)
        buffer_join(
            &text, " ",
            "Give every user a function on what is added, and spread the load over all cards.");
    if (advice->kind != ADVICE_CONNECT && advice->connected.count > 0) {
        buffer_join(&text, " ", "That takes more functions for ");
        buffer_format(&text, "%s.", advice->connected.names.data);
    }
    if (advice->standbys.count > 0) {
        buffer_join(&text, " ", "Check that the idle port of ");
        buffer_format(&text, "%s is no standby.", advice->standbys.names.data);
    }
    bool is_assumed = false;
    for (size_t i = 0; i < advice->outlook->ports.count; i++)
        is_assumed |= advice->outlook->ports.items[i].assumed_pct >= NOTABLE_ASSUMED_PCT;
    if (is_assumed)
        buffer_join(&text, " ", "This rests on assumed load.");
    table_take_text(table, "detail", &text);
}

static void add_action(struct table *table, const struct advice *advice,
                       const struct capacity *capacity)
{
    struct buffer text = {0};
    bool is_due = advice->needed_by < ports_now(&capacity->ports);
    append_deed(&text, advice);
    if (is_due)
        buffer_append_text(&text, " now");
    else
        append_deadline(&text, zone_local(&capacity->settings->zone, advice->needed_by));
    append_cause(&text, advice, is_due);
    set_detail(table, advice);
    add_row(table, is_critical(advice) ? RATING_CRITICAL : RATING_WARNING, &text,
            advice->what_if.data);
}

static int compare_urgency(const void *left, const void *right)
{
    const struct advice *first = *(void *const *)left, *second = *(void *const *)right;
    int order = ORDER_OF(is_critical(second), is_critical(first));
    order = order ? order : ORDER_OF(first->needed_by, second->needed_by);
    return order ? order : ORDER_OF(first, second);
}

static void add_names(struct table *table, enum rating rating, const char *before,
                      struct name_list *names, const char *after)
{
    struct buffer text = {0};
    if (names->count > 0) {
        buffer_format(&text, "%s%s%s", before, name_list_text(names), after);
        add_row(table, rating, &text, NULL);
    }
    buffer_free(&names->names);
}

/* `plan` has no advice for these, but they must not hide behind "nothing to do". */
static void add_unplanned(struct table *table, const struct report *report)
{
    struct name_list full = {0}, unjudged = {0};
    for (size_t i = 0; i < report->capacity.views.count; i++) {
        const struct port_view *view = &report->capacity.views.items[i];
        if (!pool_fails_over(view->pool) &&
            (view->outlook->status == PORT_OVER ||
             forecast_reaches_by(&view->outlook->forecast, report->settings->horizon)))
            name_list_add(&full, planned_port_title(view->port).text);
    }
    for (size_t i = 0; i < report->plan.count; i++)
        if (!report->plan.items[i].is_judged)
            name_list_add(&unjudged, pool_title(report->plan.items[i].pool).text);
    add_names(table, RATING_WARNING, "relieve ", &full, ", at or heading for the threshold");
    add_names(table, RATING_INFO, "supply the link speed and physical network ID of ", &unjudged,
              "; without both there is no advice");
}

static void add_all_clear(struct table *table, const struct report *report)
{
    const struct capacity *capacity = &report->capacity;
    struct buffer text = {0};
    bool has_forecast = true, has_peaks = false;
    for (size_t i = 0; i < capacity->views.count; i++) {
        const struct outlook *outlook = capacity->views.items[i].outlook;
        has_forecast &= !(outlook->recent_pct > 0) || outlook->forecast.kind != TREND_NONE;
        has_peaks |= outlook->status == PORT_WATCH;
    }
    buffer_append_text(&text, report->settings->scenario.changes.count > 0
                                  ? "with these changes, nothing more"
                                  : "nothing");
    if (has_forecast)
        buffer_format(&text, " needs buying or changing before %s",
                      date_title(zone_local(&report->settings->zone, ports_now(&capacity->ports) +
                                                                         report->settings->horizon))
                          .text);
    else
        buffer_append_text(
            &text, " needs buying or changing today, but looking ahead takes four weeks of data");
    buffer_append_text(&text, has_peaks ? "; keep an eye on the ports marked watch" : "");
    append_caveats(&text, capacity, true);
    add_row(table, has_forecast ? RATING_GOOD : RATING_INFO, &text, NULL);
}

bool actions_fill(struct table *table, const struct report *report)
{
    ARRAY(const struct advice *) needed = {0};
    for (size_t i = 0; i < report->plan.count; i++)
        if (report->plan.items[i].needed_by != UNKNOWN)
            APPEND(needed, &report->plan.items[i]);
    ARRAY_SORT(needed, compare_urgency);
    for (size_t i = 0; i < needed.count; i++)
        add_action(table, needed.items[i], &report->capacity);
    free(needed.items);
    add_unplanned(table, report);
    if (table->row_count == 0 && report->capacity.views.count > 0)
        add_all_clear(table, report);
    return !table->failed;
}

void changes_table(struct table *table)
{
    static const struct column columns[] = {
        COLUMN("change", TEXT, NONE, "A change of the what-if, in the order applied"),
        COLUMN("warning", TEXT, NONE, "What it does that may not be expected"),
    };
    table_init(table, "changes", NULL);
    TABLE_ADD_COLUMNS(table, columns);
}

bool changes_fill(struct table *table, const struct capacity *capacity)
{
    const struct scenario *scenario = &capacity->settings->scenario;
    for (size_t i = 0, next = 0; i < scenario->changes.count; i++) {
        struct buffer text = {0};
        for (; next < capacity->warnings.count &&
               capacity->warnings.items[next].change == &scenario->changes.items[i];
             next++)
            buffer_join(&text, "; ", capacity->warnings.items[next].text);
        if (text.length > 0)
            finish_sentence(&text);
        table_set(table, "change", value_text(scenario->changes.items[i].text));
        table_take_text(table, "warning", &text);
        table_end_row(table);
    }
    return !table->failed;
}
