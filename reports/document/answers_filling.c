/* Which card fills first, when, and who drives it. */
#include "reports/document/answers.h"

#include "core/text.h"

/* What can be said of a port, the most pressing first. */
enum concern {
    CONCERN_FULL,
    CONCERN_SOON,  /* a date within half a year */
    CONCERN_PEAKS, /* above the threshold, though it usually is not */
    CONCERN_LATER, /* a date further off */
    CONCERN_NONE,
};

static enum concern concern_of(const struct outlook *outlook, double threshold)
{
    if (outlook->status == PORT_OVER)
        return CONCERN_FULL;
    if (forecast_reaches_by(&outlook->forecast, WARNING_TIME))
        return CONCERN_SOON;
    if (outlook->peak_pct >= threshold)
        return CONCERN_PEAKS;
    return outlook->forecast.reaches != UNKNOWN ? CONCERN_LATER : CONCERN_NONE;
}

static bool fills_sooner(const struct outlook *one, const struct outlook *other, double threshold)
{
    enum concern concern = concern_of(one, threshold);
    if (concern != concern_of(other, threshold))
        return concern < concern_of(other, threshold);
    if ((concern == CONCERN_SOON || concern == CONCERN_LATER) &&
        one->forecast.reaches != other->forecast.reaches)
        return one->forecast.reaches < other->forecast.reaches;
    return concern == CONCERN_PEAKS ? one->peak_pct > other->peak_pct
                                    : one->recent_pct > other->recent_pct;
}

static const struct port_view *first_to_fill(const struct capacity *capacity)
{
    const struct port_view *first = NULL;
    for (size_t i = 0; i < capacity->views.count; i++) {
        const struct port_view *view = &capacity->views.items[i];
        if (!isnan(view->outlook->recent_pct) &&
            (!first ||
             fills_sooner(view->outlook, first->outlook, capacity->settings->threshold_pct)))
            first = view;
    }
    return first;
}

/* When the port can no longer take a partner's traffic, or INT64_MAX. */
static int64_t redundancy_end(const struct outlook *outlook)
{
    if (outlook->recent_failover.peak_pct > 100)
        return outlook->forecast.now - 1;
    return outlook->failover_forecast.reaches == UNKNOWN ? INT64_MAX
                                                         : outlook->failover_forecast.reaches;
}

/* NULL unless a pool loses its redundancy before `filling` is full. */
static const struct port_view *first_to_lose_redundancy(const struct capacity *capacity,
                                                        const struct port_view *filling)
{
    const struct outlook *outlook = filling->outlook;
    int64_t earliest = outlook->forecast.reaches == UNKNOWN ? INT64_MAX : outlook->forecast.reaches;
    const struct port_view *first = NULL;
    for (size_t i = 0; outlook->status != PORT_OVER && i < capacity->views.count; i++) {
        const struct port_view *view = &capacity->views.items[i];
        int64_t end = view_has_failover(view) ? redundancy_end(view->outlook) : INT64_MAX;
        if (end < earliest ||
            (first && end == earliest &&
             view->outlook->recent_failover.peak_pct > first->outlook->recent_failover.peak_pct)) {
            earliest = end;
            first = view;
        }
    }
    return first;
}

static void tell_redundancy(struct answer *answer, const struct port_view *view,
                            const struct settings *settings)
{
    const struct outlook *outlook = view->outlook;
    int64_t end = redundancy_end(outlook);
    bool is_past = end < outlook->forecast.now;
    answer->rating = is_past                                       ? RATING_CRITICAL
                     : end - outlook->forecast.now <= WARNING_TIME ? RATING_WARNING
                                                                   : RATING_GOOD;
    if (is_past)
        buffer_append_text(&answer->headline, "No spare card now");
    else
        buffer_format(&answer->headline, "No spare card from %s",
                      date_title(zone_local(&settings->zone, end)).text);
    buffer_format(&answer->detail,
                  "%s loses its redundancy before any port fills: ", pool_title(view->pool).text);
    append_loss(&answer->detail, view,
                isnan(outlook->recent_failover.peak_pct) ? outlook->failover
                                                         : outlook->recent_failover);
    if (outlook->recent_failover.peak_pct > 100) {
        buffer_format(&answer->detail, " would peak at %s%%",
                      percent_text(outlook->recent_failover.peak_pct, settings).text);
        append_recurrence(&answer->detail, outlook);
    } else {
        buffer_append_text(&answer->detail, " would pass 100% ");
        append_when(&answer->detail, &outlook->failover_forecast, &settings->zone);
    }
    buffer_append_text(&answer->detail, ". With all cards up, ");
}

static void give_headline(struct answer *answer, const struct outlook *outlook,
                          const struct settings *settings)
{
    const struct forecast *forecast = &outlook->forecast;
    enum concern concern = concern_of(outlook, settings->threshold_pct);
    if (concern == CONCERN_FULL || forecast_has_reached(forecast))
        answer_say(answer, concern == CONCERN_FULL ? RATING_CRITICAL : RATING_WARNING, "Full now",
                   "");
    else if (concern == CONCERN_SOON || concern == CONCERN_LATER)
        answer_say(answer, concern == CONCERN_SOON ? RATING_WARNING : RATING_GOOD,
                   date_title(zone_local(&settings->zone, forecast->reaches)).text, "");
    else if (concern == CONCERN_PEAKS) {
        answer_say(answer, RATING_WARNING, "Only ", "");
        buffer_append_text(&answer->headline,
                           outlook->recurrence && !strstr(outlook->recurrence, "most")
                               ? outlook->recurrence
                               : "at peaks");
    } else if (forecast->kind == TREND_NONE)
        answer_say(answer, RATING_INFO, "No forecast yet", "");
    else
        answer_say(answer, RATING_GOOD, "None in sight", "");
}

static void tell_trend(struct buffer *text, const struct forecast *forecast,
                       const struct settings *settings)
{
    int64_t horizon = forecast->now + settings->horizon;
    struct trend_range range = forecast_range(forecast, horizon);
    if (forecast->kind == TREND_NONE) {
        buffer_append_text(text, "; a forecast needs four weeks of data");
    } else if (forecast->reaches != UNKNOWN && !forecast_has_reached(forecast)) {
        buffer_format(text, ", and reaches it ");
        append_when(text, forecast, &settings->zone);
    } else if (forecast->kind == TREND_RISING) {
        buffer_format(text, ", and grows by %s points a month",
                      real_text(fmin(forecast_points_per_month(forecast), 0x1p100), 1).text);
    } else {
        buffer_append_text(text, forecast->kind == TREND_FALLING ? ", and is falling"
                                                                 : ", and no growth stands out");
    }
    if (forecast->reaches == UNKNOWN && range.high - range.low >= 1)
        buffer_format(text, "; expect %s%% to %s%% by %s",
                      real_text(fmin(range.low, 0x1p100), 0).text,
                      real_text(fmin(range.high, 0x1p100), 0).text,
                      date_title(zone_local(&settings->zone, horizon)).text);
}

static void tell_load(struct buffer *text, const struct port_view *view,
                      const struct settings *settings)
{
    const struct outlook *outlook = view->outlook;
    enum concern concern = concern_of(outlook, settings->threshold_pct);
    buffer_append_text(text, concern == CONCERN_NONE ? "the fullest, " : "");
    append_port(text, view->port);
    buffer_format(text, "%s runs at %s%% against a threshold of %s%%",
                  concern == CONCERN_NONE ? "," : "",
                  percent_text(outlook->recent_pct, settings).text,
                  real_text(settings->threshold_pct, 1).text);
    tell_trend(text, &outlook->forecast, settings);
    if (concern != CONCERN_FULL && outlook->peak_pct >= settings->threshold_pct) {
        buffer_format(text, ". It %s at %s%%", outlook->recurrence ? "peaks" : "peaked",
                      percent_text(outlook->peak_pct, settings).text);
        append_recurrence(text, outlook);
        if (!outlook->recurrence)
            buffer_format(text, " on %s",
                          date_title(zone_local(&settings->zone, outlook->peak_time)).text);
    }
}

/* No answer is good news while any port needs watching, or cannot be judged. */
static void temper(struct answer *answer, const struct capacity *capacity)
{
    size_t watched = 0, unknown = 0;
    for (size_t i = 0; i < capacity->views.count; i++) {
        watched += capacity->views.items[i].outlook->status <= PORT_WATCH;
        unknown += view_lacks_speed(&capacity->views.items[i]);
    }
    if (watched > 0 && answer->rating > RATING_WARNING) {
        answer->rating = RATING_WARNING;
        buffer_format(&answer->detail, ". Still, %zu port%s need%s watching; see the findings",
                      watched, plural(watched), watched == 1 ? "s" : "");
    }
    if (unknown > 0) {
        answer->rating = MINIMUM(answer->rating, RATING_INFO);
        buffer_format(&answer->detail, ". %zu port%s without a known speed may be fuller", unknown,
                      plural(unknown));
    }
}

void answer_when(struct answer *answer, const struct capacity *capacity)
{
    const struct port_view *filling = first_to_fill(capacity);
    if (!filling) {
        answer_say(answer, RATING_INFO, "Unknown",
                   "no port has a known utilization; the notes at the end say what is missing");
        return;
    }
    const struct port_view *exposed = first_to_lose_redundancy(capacity, filling);
    if (exposed)
        tell_redundancy(answer, exposed, capacity->settings);
    else
        give_headline(answer, filling->outlook, capacity->settings);
    tell_load(&answer->detail, filling, capacity->settings);
    temper(answer, capacity);
}

void answer_who(struct answer *answer, const struct capacity *capacity)
{
    const struct port_view *view = first_to_fill(capacity),
                           *exposed = view ? first_to_lose_redundancy(capacity, view) : NULL;
    view = exposed && (!view || exposed->pool != view->pool) ? exposed : view;
    if (!view || !view->outlook->driver.system) {
        answer_say(answer, RATING_INFO, "Unknown", "no load was measured");
        return;
    }
    const struct driver *driver = &view->outlook->driver;
    const struct description *system = driver->system->key;
    answer_say(answer, RATING_INFO, system->system, "");
    buffer_format(&answer->detail, "the %s system %s has %s%% of the recent load of %s",
                  platform_titles[system->platform], system->system,
                  real_text(driver->share_pct, 0).text, planned_port_title(view->port).text);
    if (driver->user->key.owner[0])
        buffer_format(&answer->detail, "; its largest user is %s", driver->user->key.owner);
}
