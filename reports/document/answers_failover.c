/* Whether the site survives losing a card. */
#include "reports/document/answers.h"

struct exposure {
    const struct port_view *worst, *soonest, *sole; /* each may be NULL */
    size_t stranded, unknown;
};

static struct exposure find_exposure(const struct capacity *capacity)
{
    struct exposure found = {0};
    for (size_t i = 0; i < capacity->views.count; i++) {
        const struct port_view *view = &capacity->views.items[i];
        const struct outlook *outlook = view->outlook;
        if (view_is_retired(view) || !pool_is_ethernet(view->pool))
            continue;
        if (!isnan(outlook->failover.peak_pct) &&
            (!found.worst || outlook->failover.peak_pct > found.worst->outlook->failover.peak_pct))
            found.worst = view;
        if (outlook->failover_forecast.reaches != UNKNOWN &&
            (!found.soonest || outlook->failover_forecast.reaches <
                                   found.soonest->outlook->failover_forecast.reaches))
            found.soonest = view;
        found.sole = found.sole || outlook->stranded.count == 0 ? found.sole : view;
        found.stranded += outlook->stranded.count;
        found.unknown += isnan(outlook->failover.peak_pct) && outlook->stranded.count == 0;
    }
    return found;
}

static void give_headline(struct answer *answer, struct exposure exposure,
                          const struct settings *settings)
{
    double peak = exposure.worst ? exposure.worst->outlook->failover.peak_pct : NAN;
    if (peak > 100)
        answer_say(answer, GRAVITY_CRITICAL, "Not at peak", "");
    else if (exposure.sole)
        answer_say(answer, GRAVITY_WARNING, "Not every user", "");
    else if (!exposure.worst)
        answer_say(answer, GRAVITY_INFO, "Unknown",
                   "this needs Ethernet ports with a physical network ID and a known speed");
    else if (exposure.soonest &&
             forecast_reaches_by(&exposure.soonest->outlook->failover_forecast, SOON))
        answer_say(answer, GRAVITY_WARNING, "Yes, for now", "");
    else if (exposure.unknown > 0)
        answer_say(answer, GRAVITY_INFO, "Partly unknown",
                   "some ports lack a network ID or a speed; of the rest, ");
    else if (peak >= settings->threshold_pct)
        answer_say(answer, GRAVITY_WARNING, "Yes, narrowly", "");
    else
        answer_say(answer, GRAVITY_GOOD, "Yes", "");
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
                  exposure.soonest->pool == exposure.worst->pool
                      ? "that"
                      : pool_title(exposure.soonest->pool).text);
    append_when(text, &exposure.soonest->outlook->failover_forecast, &settings->zone);
}

void answer_failover(struct answer *answer, const struct capacity *capacity)
{
    struct exposure exposure = find_exposure(capacity);
    give_headline(answer, exposure, capacity->settings);
    if (exposure.worst)
        tell_worst(&answer->detail, exposure, capacity->settings);
    if (!exposure.sole)
        return;
    size_t named = exposure.sole->outlook->stranded.count;
    buffer_append_text(&answer->detail, exposure.worst ? ". " : "");
    append_stranded(&answer->detail, exposure.sole->outlook);
    buffer_format(&answer->detail, " %s only one card on %s", named == 1 ? "has" : "have",
                  exposure.sole->pool->service.network);
    if (exposure.stranded > named)
        buffer_format(&answer->detail, ", and so %s %zu more elsewhere",
                      exposure.stranded - named == 1 ? "has" : "have", exposure.stranded - named);
}
