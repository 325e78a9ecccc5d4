/* Whether the site survives losing a card. */
#include "reports/document/answers.h"

struct exposure {
    const struct port_view *worst, *soonest; /* each may be NULL */
    size_t unknown;
    struct name_list stranded;
};

/* A port whose users have no other card takes nothing over, whatever its own peak. */
static bool takes_over(const struct port_view *view)
{
    const struct outlook *outlook = view->outlook;
    return !isnan(outlook->failover.peak_pct) &&
           (outlook->stranded.count == 0 || outlook->failover.peak_pct > 100 ||
            !(outlook->failover.peak_pct <= outlook->peak_pct * (1 + 1e-9)));
}

static void add_port(struct exposure *found, const struct port_view *view, struct map *stranded)
{
    const struct outlook *outlook = view->outlook;
    if (takes_over(view) &&
        (!found->worst || outlook->failover.peak_pct > found->worst->outlook->failover.peak_pct))
        found->worst = view;
    if (takes_over(view) && outlook->failover_forecast.reaches != UNKNOWN &&
        (!found->soonest ||
         outlook->failover_forecast.reaches < found->soonest->outlook->failover_forecast.reaches))
        found->soonest = view;
    found->unknown += isnan(outlook->failover.peak_pct) && outlook->stranded.count == 0;
    for (size_t i = 0; i < outlook->stranded.count; i++) {
        const struct user *user = outlook->stranded.items[i];
        if (map_find(stranded, &user))
            continue;
        name_list_add(&found->stranded, user->name.text);
        found->stranded.names.failed |= !map_obtain(stranded, &user);
    }
}

static struct exposure find_exposure(const struct capacity *capacity)
{
    struct exposure found = {0};
    struct map stranded = MAP_OF(void *, void *);
    for (size_t i = 0; i < capacity->views.count; i++)
        if (!view_is_retired(&capacity->views.items[i]) &&
            pool_is_ethernet(capacity->views.items[i].pool))
            add_port(&found, &capacity->views.items[i], &stranded);
    map_clear(&stranded, NULL);
    return found;
}

static void give_headline(struct answer *answer, struct exposure exposure,
                          const struct settings *settings)
{
    double peak = exposure.worst ? exposure.worst->outlook->failover.peak_pct : NAN;
    if (peak > 100)
        answer_say(answer, RATING_CRITICAL, "Not at peak", "");
    else if (exposure.stranded.count > 0)
        answer_say(answer, RATING_WARNING, "Not every user", "");
    else if (!exposure.worst)
        answer_say(answer, RATING_INFO, "Unknown",
                   "this needs Ethernet ports with a physical network ID and a known speed");
    else if (exposure.soonest &&
             forecast_reaches_by(&exposure.soonest->outlook->failover_forecast, WARNING_TIME))
        answer_say(answer, RATING_WARNING, "Yes, for now", "");
    else if (exposure.unknown > 0)
        answer_say(answer, RATING_INFO, "Partly unknown",
                   "some ports lack a network ID or a speed; of the rest, ");
    else if (peak >= settings->threshold_pct)
        answer_say(answer, RATING_WARNING, "Yes, narrowly", "");
    else
        answer_say(answer, RATING_GOOD, "Yes", "");
}

static void tell_worst(struct buffer *text, struct exposure exposure,
                       const struct settings *settings)
{
    const struct outlook *outlook = exposure.worst->outlook;
    append_loss(text, exposure.worst, outlook->failover);
    buffer_format(text, " would peak at %s%%",
                  percent_text(outlook->failover.peak_pct, settings).text);
    if (!exposure.soonest || outlook->failover.peak_pct > 100)
        return;
    buffer_format(text, "; %s would pass 100%% ",
                  exposure.soonest == exposure.worst ? "that"
                                                     : pool_title(exposure.soonest->pool).text);
    append_when(text, &exposure.soonest->outlook->failover_forecast, &settings->zone);
}

/* `capacity` gives no failover for zEDC, but `plan` acts on it, so the answer must not hide it. */
static void tell_compression(struct answer *answer, const struct capacity *capacity)
{
    const struct port_view *worst = NULL;
    for (size_t i = 0; i < capacity->views.count; i++) {
        const struct port_view *view = &capacity->views.items[i];
        if (!pool_is_ethernet(view->pool) &&
            view->outlook->recent_failover.peak_pct >
                (worst ? worst->outlook->recent_failover.peak_pct : 100))
            worst = view;
    }
    if (!worst)
        return;
    if (answer->rating > RATING_WARNING) {
        answer->headline.length = 0;
        answer_say(answer, RATING_WARNING, "Not for zEDC", "");
    }
    buffer_append_text(&answer->detail, ". For compression, ");
    append_loss(&answer->detail, worst, worst->outlook->recent_failover);
    buffer_format(&answer->detail, " would peak at %s%%",
                  percent_text(worst->outlook->recent_failover.peak_pct, capacity->settings).text);
}

void answer_failover(struct answer *answer, const struct capacity *capacity)
{
    struct exposure exposure = find_exposure(capacity);
    give_headline(answer, exposure, capacity->settings);
    if (exposure.worst)
        tell_worst(&answer->detail, exposure, capacity->settings);
    if (exposure.stranded.count > 0)
        buffer_format(&answer->detail, "%s%s %s only one card on a network",
                      exposure.worst ? ". " : "", name_list_text(&exposure.stranded),
                      exposure.stranded.count == 1 ? "has" : "have");
    answer->detail.failed |= exposure.stranded.names.failed;
    buffer_free(&exposure.stranded.names);
    tell_compression(answer, capacity);
}
