#include "reports/document/answer_filling.h"

#define FILLING (CONCERNS(FULL) | CONCERNS(FORECAST) | CONCERNS(PEAK) | CONCERNS(ONE_OFF))

/* Without any concern, the view is of the fullest port. It is NULL if no load is known. */
static struct shown_concern first_to_fill(const struct capacity *capacity, unsigned kinds)
{
    struct shown_concern first = capacity_first(capacity, kinds, NULL);
    for (size_t i = 0; !first.concern && i < capacity->views.count; i++) {
        const struct port_view *view = &capacity->views.items[i];
        if (view->outlook->recent_pct > (first.view ? first.view->outlook->recent_pct : -1))
            first.view = view;
    }
    return first;
}

static void give_headline(struct buffer *text, struct shown_concern first)
{
    const struct concern *concern = first.concern;
    if (!concern) {
        buffer_append_text(text, first.view->outlook->forecast.kind == TREND_NONE
                                     ? "No forecast yet"
                                     : "None in sight");
    } else if (concern->kind == CONCERN_NO_SPARE) {
        buffer_append_text(text, "No spare card ");
        append_date(text, "from", concern->date, first.view->outlook);
    } else if (concern->kind == CONCERN_PEAK) {
        const char *when = recurrence_words(concern->evidence.why);
        buffer_format(text, "Only %s", when ? when : "at peaks");
    } else if (concern->kind == CONCERN_ONE_OFF) {
        buffer_append_text(text, "Only once so far");
    } else {
        buffer_append_text(text, concern->date > first.view->outlook->calendar.today
                                     ? date_title(concern->date).text
                                     : "Full now");
    }
}

static void tell_future(struct buffer *text, struct shown_concern filling)
{
    static const char *const trends[] = {[TREND_NONE] = "; a forecast needs four weeks of data",
                                         [TREND_LEVEL] = ", and shows no growth",
                                         [TREND_RISING] = ", and is growing",
                                         [TREND_FALLING] = ", and is falling"};
    const struct concern *concern = filling.concern;
    const struct settings *settings = filling.view->settings;
    struct number_text threshold = real_text(settings->threshold_pct, 1);
    if (!concern) {
        buffer_append_text(text, trends[filling.view->outlook->forecast.kind]);
    } else if (concern->kind == CONCERN_FULL) {
        buffer_format(text, ", against a threshold of %s%%", threshold.text);
    } else if (concern->kind == CONCERN_FORECAST) {
        buffer_format(text, ", and reaches %s%% ", threshold.text);
        append_date(text, "around", concern->date, filling.view->outlook);
    } else if (concern->kind == CONCERN_PEAK) {
        buffer_format(text, ", with peaks of up to %s%% to come", percent_text(concern->pct).text);
    } else {
        buffer_format(text, ", but reached %s%% on %s", percent_text(concern->pct).text,
                      date_title(concern->evidence.peak->day.date).text);
    }
}

static void tell_load(struct buffer *text, struct shown_concern filling)
{
    size_t start = begin_sentence(text);
    buffer_append_text(text, filling.concern ? "" : "the fullest port, ");
    append_port(text, filling.view->port);
    buffer_append_text(text, filling.concern ? "" : ",");
    if (isnan(filling.view->outlook->recent_pct))
        buffer_append_text(text, " has no recent load");
    else
        buffer_format(text, " runs at %s%%", percent_text(filling.view->outlook->recent_pct).text);
    tell_future(text, filling);
    buffer_append_text(text, assumed_mark(filling.concern));
    end_sentence(text, start);
}

/* A pair of cards is too full when one cannot carry the load, so that can be the first to fill. */
void answer_when(struct answer *answer, const struct capacity *capacity)
{
    struct shown_concern filling = first_to_fill(capacity, FILLING),
                         first = first_to_fill(capacity, FILLING | CONCERNS(NO_SPARE));
    struct shown_concern no_speed = capacity_first(capacity, CONCERNS(NO_SPEED), NULL);
    answer->rating = no_speed.concern ? no_speed.concern->rating : RATING_GOOD;
    if (!filling.view) {
        answer->rating = MINIMUM(answer->rating, RATING_INFO);
        buffer_append_text(&answer->headline, "Unknown");
        add_sentence(&answer->detail,
                     no_speed.concern
                         ? "No port has a known link speed; give it with --adapters."
                         : "No port here has a measured load and a limit to hold it against.");
        return;
    }
    give_headline(&answer->headline, first);
    bool has_forecast = first.view->outlook->forecast.kind != TREND_NONE;
    answer->rating = MINIMUM(answer->rating, first.concern  ? first.concern->rating
                                             : has_forecast ? RATING_GOOD
                                                            : RATING_INFO);
    if (first.concern != filling.concern) {
        add_sentence(&answer->detail, "%s has no room to lose a card at its peaks%s%s.",
                     pool_title(first.view->pool).text,
                     first.concern->date > first.view->outlook->calendar.today ? " from then on"
                                                                               : "",
                     assumed_mark(first.concern));
        tell_load(&answer->detail, filling);
        return;
    }
    tell_load(&answer->detail, filling);
    const struct outlook *outlook = first.view->outlook;
    if (no_speed.concern) {
        add_sentence(&answer->detail, "Ports without a known speed may be fuller.");
    } else if (!first.concern && is_higher(outlook->peaks.highest.pct, 100)) {
        answer->rating = MINIMUM(answer->rating, RATING_INFO);
        add_sentence(&answer->detail, "Its past peak of %s%% is not expected again.",
                     percent_text(outlook->peaks.highest.pct).text);
    }
}

/* For want of any utilization. NULL if no port has measured a rate either. */
static const struct port_view *busiest_by_rate(const struct capacity *capacity)
{
    const struct port_view *busiest = NULL;
    for (size_t i = 0; i < capacity->views.count; i++)
        if (capacity->views.items[i].outlook->recent_rate >
            (busiest ? busiest->outlook->recent_rate : 0))
            busiest = &capacity->views.items[i];
    return busiest;
}

void answer_who(struct answer *answer, const struct capacity *capacity)
{
    struct shown_concern first = first_to_fill(capacity, FILLING | CONCERNS(NO_SPARE));
    first.view = first.view ? first.view : busiest_by_rate(capacity);
    if (!first.view) {
        buffer_append_text(&answer->headline, "Unknown");
        add_sentence(&answer->detail, "No load was measured.");
        return;
    }
    const struct load_shares *shares = &first.view->outlook->shares;
    const struct user *at_peak =
        first.concern && first.concern->evidence.peak ? first.concern->evidence.user : NULL;
    const struct user *driver = shares->driver ? shares->driver : at_peak;
    buffer_append_text(&answer->headline, driver ? driver->name.text : "Unknown");
    if (shares->driver)
        add_sentence(&answer->detail, "It has %s%% of the load in the busy hours of %s%s.",
                     percent_text(shares->driver_pct).text,
                     planned_port_title(first.view->port).text,
                     shares->is_busy_load_assumed ? ", partly on assumed load" : "");
    if (at_peak && at_peak != shares->driver)
        add_sentence(&answer->detail, "The peak of %s was mostly %s.",
                     date_title(first.concern->evidence.peak->day.date).text, at_peak->name.text);
    if (!driver)
        add_sentence(&answer->detail, "No load was measured.");
}
