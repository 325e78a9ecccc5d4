#include "reports/planning/tables/concern_words.h"

const char *recurrence_words(const struct recurrence *why)
{
    static const char *const weekdays[] = {"on Mondays",   "on Tuesdays", "on Wednesdays",
                                           "on Thursdays", "on Fridays",  "on Saturdays",
                                           "on Sundays"};
    if (!why || !why->from->is_high || why->seen == 0 ||
        (why->seen == 1 && why->period != PERIOD_YEAR))
        return NULL;
    if (why->period == PERIOD_MONTH)
        return is_month_end(why->date) ? "at month ends" : "once a month";
    if (why->period == PERIOD_QUARTER)
        return is_month_end(why->date) ? "at quarter ends" : "once a quarter";
    if (why->period == PERIOD_YEAR)
        return "once a year";
    return why->period == PERIOD_WEEK ? weekdays[weekday_of(why->date)] : "every other week";
}

/* How often the peak comes, and on what ground that is believed. */
static void append_recurrence(struct buffer *text, const struct recurrence *why)
{
    static const char *const units[] = {NULL, "weeks", "fortnights", "months", "quarters", "years"};
    const char *name = period_names[why->period], *when = recurrence_words(why);
    if (why->period == PERIOD_NOW)
        add_sentence(
            text, why->seen ? "It has not ended, so it is expected to go on."
                            : "With under four weeks of data, it is expected again at any time.");
    else if (why->seen == 0)
        add_sentence(
            text,
            "The history is irregular, so no growth is claimed, and its %s return is assumed.",
            name);
    else if (why->seen == 1 && why->period != PERIOD_WEEK)
        add_sentence(text, "It was seen once%s, so its %s return is assumed.",
                     why->period == PERIOD_YEAR    ? ""
                     : why->period == PERIOD_MONTH ? ", at the end of a month"
                                                   : ", at the end of a quarter",
                     name);
    else if (!why->from->stands_out)
        add_sentence(text, "It is weekly: the load of an ordinary week%s%s.", when ? ", " : "",
                     when ? when : "");
    else
        add_sentence(text, "It is %s: it came %s, in %u of the last %u %s.", name, when, why->seen,
                     why->looked_at, units[why->period]);
}

static void append_short_date(struct buffer *text, const struct concern *concern,
                              const struct port_view *view)
{
    if (concern->date <= view->outlook->calendar.today)
        buffer_append_text(text, " now");
    else
        buffer_format(text, " by %.10s", zone_text(&(struct zone){0}, concern->date).text);
}

static void append_few_words(struct buffer *text, const struct concern *concern,
                             const struct port_view *view)
{
    struct number_text pct = percent_text(isnan(concern->pct) ? 0 : concern->pct),
                       threshold = real_text(view->settings->threshold_pct, 1);
    const char *recurrence = recurrence_words(concern->evidence.why);
    static const char *const before_figure[CONCERN_KINDS] = {[CONCERN_FAILOVER_ONE_OFF] =
                                                                 "one-off failover ",
                                                             [CONCERN_PEAK] = "peak ",
                                                             [CONCERN_ONE_OFF] = "one-off peak ",
                                                             [CONCERN_FAILOVER_PEAK] = "failover ",
                                                             [CONCERN_REJECTS] = "rejects "};
    static const char *const alone[CONCERN_KINDS] = {[CONCERN_CUT_OFF] = "cuts off ",
                                                     [CONCERN_FAILED] = "in error for ",
                                                     [CONCERN_STRANDED] = "only card for ",
                                                     [CONCERN_LINKS_ON_ONE_CARD] =
                                                         "only card to its controller",
                                                     [CONCERN_DRIVE_ALARM] = "drive: ",
                                                     [CONCERN_WEAR] = "worn",
                                                     [CONCERN_SILENT] = "without the load of ",
                                                     [CONCERN_NO_SPEED] = "no link speed"};
    buffer_join(text, "; ", "");
    if (alone[concern->kind]) {
        buffer_append_text(text, alone[concern->kind]);
        buffer_append_text(text, concern->system ? concern->system->key->system : "");
        append_drive_alarms(text, concern->alarms);
        append_users(text, &concern->users);
    } else if (before_figure[concern->kind]) {
        buffer_format(text, "%s%s%%%s%s", before_figure[concern->kind], pct.text,
                      recurrence ? " " : "", recurrence ? recurrence : "");
    } else if (concern->kind == CONCERN_FULL) {
        buffer_format(text, "at or over %s%%", threshold.text);
    } else {
        buffer_format(text, "%s%%",
                      concern->kind == CONCERN_NO_SPARE ? "failover passes 100" : threshold.text);
        append_short_date(text, concern, view);
    }
}

static const char *why_no_load(const struct port_view *view)
{
    if (!isnan(port_percent(view->pool, view->port, 0)))
        return "no recent load measured";
    return view->port->type == FUNCTION_ISM ? "has no link to fill" : "no measure of its limit";
}

/* First the concern that gives the status, and then each that no status shows. */
void append_reason(struct buffer *text, const struct port_view *view)
{
    const struct port_verdict *verdict = view->verdict;
    for (size_t i = 0;
         verdict->status <= PORT_WATCH && text->length == 0 && i < verdict->concerns.count; i++)
        if (concern_status(&verdict->concerns.items[i]) == verdict->status)
            append_few_words(text, &verdict->concerns.items[i], view);
    if (verdict->status == PORT_UNKNOWN && !view_lacks_speed(view))
        buffer_append_text(text, why_no_load(view));
    if (verdict->status == PORT_RETIRED && verdict->concerns.count == 0)
        buffer_append_text(text, "no users left");
    for (size_t i = verdict->concerns.count; i-- > 0;)
        if (CONCERNS_WITHOUT_STATUS >> verdict->concerns.items[i].kind & 1)
            append_few_words(text, &verdict->concerns.items[i], view);
}

static void append_driver(struct buffer *text, const struct concern *concern,
                          const struct port_view *view)
{
    if (concern->evidence.user)
        buffer_format(text, "; %s drives %s%% of it", concern->evidence.user->name.text,
                      real_text(view->outlook->shares.driver_pct, 1).text);
    if (concern->evidence.is_assumed)
        buffer_append_text(text, ", and some of that load is assumed");
}

static void tell_full(struct buffer *text, const struct concern *concern,
                      const struct port_view *view)
{
    append_port(text, view->port);
    buffer_format(text, " runs at %s%%, at or over the %s%% threshold",
                  percent_text(concern->pct).text,
                  real_text(view->settings->threshold_pct, 1).text);
    append_driver(text, concern, view);
}

static void tell_forecast(struct buffer *text, const struct concern *concern,
                          const struct port_view *view)
{
    const struct forecast *forecast = &view->outlook->forecast;
    append_port(text, view->port);
    if (!isnan(concern->pct))
        buffer_format(text, " runs at %s%%, and", percent_text(concern->pct).text);
    buffer_format(text, " by its forecast reaches %s%% ",
                  real_text(view->settings->threshold_pct, 1).text);
    append_date(text, "around", concern->date, view->outlook);
    if (forecast->earliest != UNKNOWN && forecast->earliest < concern->date) {
        buffer_append_text(text, " (perhaps ");
        append_date(text, "by", forecast->earliest, view->outlook);
        buffer_format(text, ", or not %s%s)", forecast->latest == UNKNOWN ? "for years" : "before ",
                      forecast->latest == UNKNOWN ? "" : date_title(forecast->latest).text);
    }
    append_driver(text, concern, view);
}

/* For expected peaks, with all cards or with one lost. */
static void tell_peak(struct buffer *text, const struct concern *concern,
                      const struct port_view *view)
{
    const struct past_peak *peak = concern->evidence.peak;
    if (peak->day.lost != NO_PORT) {
        buffer_append_text(text, "without ");
        append_card(text, &view->pool->ports.items[peak->day.lost]);
        buffer_append_text(text, ", ");
    }
    append_port(text, view->port);
    if (concern->kind == CONCERN_NO_SPARE)
        buffer_append_text(text, " cannot carry its expected peaks, starting ");
    else
        buffer_format(text, " has expected peaks of %s%% or more, starting ",
                      real_text(view->settings->threshold_pct, 1).text);
    append_date(text, "on", concern->date, view->outlook);
}

static void append_whose(struct buffer *text, struct evidence evidence)
{
    if (evidence.user || evidence.is_assumed)
        buffer_format(text, " (%s%s%s%s)", evidence.user ? "mostly " : "",
                      evidence.user ? evidence.user->name.text : "",
                      evidence.user && evidence.is_assumed ? ", " : "",
                      evidence.is_assumed ? "partly assumed" : "");
}

static void tell_one_off(struct buffer *text, const struct concern *concern,
                         const struct port_view *view)
{
    buffer_format(text, "a one-off peak on %s", date_title(concern->evidence.peak->day.date).text);
    append_whose(text, concern->evidence);
    bool is_failover = concern->kind == CONCERN_FAILOVER_ONE_OFF;
    buffer_append_text(text, is_failover ? " would have taken " : " took ");
    append_port(text, view->port);
    buffer_format(text, " to %s%%%s", percent_text(concern->pct).text,
                  is_failover ? " with a card lost" : "");
}

static void tell_failed(struct buffer *text, const struct concern *concern,
                        const struct port_view *view)
{
    const char *user = concern->users.items[0]->name.text;
    buffer_format(text, "function 0x%08X of %s on ", (unsigned)concern->failure->function->pfid,
                  user);
    append_port(text, view->port);
    buffer_format(text, " has been in error since %s",
                  date_title(zone_date(&view->settings->zone, concern->failure->since)).text);
    if (pool_fails_over(view->pool))
        buffer_format(text, ", which leaves %s %s", user,
                      concern->needs_change ? "no spare" : "enough cards");
}

static void tell_users(struct buffer *text, const struct concern *concern,
                       const struct port_view *view)
{
    if (concern->kind == CONCERN_CUT_OFF)
        buffer_append_text(text, "losing ");
    append_port(text, view->port);
    if (concern->kind == CONCERN_CUT_OFF)
        buffer_append_text(text, " cuts off ");
    else if (pool_is_ethernet(view->pool))
        buffer_format(text, " is the only card on network %s for ", pool_name(view->pool));
    else
        buffer_append_text(text, " is the only zEDC card for ");
    append_users(text, &concern->users);
}

static void tell_links(struct buffer *text, const struct concern *concern,
                       const struct port_view *view)
{
    (void)concern;
    buffer_format(text, "all zHyperLinks from %s to controller %s are on ",
                  place_name(&view->pool->place), view->port->measured->port->controller);
    append_card(text, view->port);
}

static void tell_rejects(struct buffer *text, const struct concern *concern,
                         const struct port_view *view)
{
    append_port(text, view->port);
    buffer_format(text, " had %s%% of its requests rejected in the last 28 days",
                  real_text(concern->pct, 1).text);
}

static void tell_alarms(struct buffer *text, const struct concern *concern,
                        const struct port_view *view)
{
    const struct drive_health *drive = &concern->drive->drive;
    int64_t last = 0;
    for (unsigned alarm = 0; alarm < DRIVE_ALARM_COUNT; alarm++)
        last = MAXIMUM(last, drive->alarm_ends[alarm]);
    append_function(text, concern->drive->latest);
    if (concern->rating == RATING_CRITICAL)
        buffer_append_text(text, " reports a critical warning: ");
    else
        buffer_format(text, " gave a warning, last on %s: ",
                      date_title(zone_date(&view->settings->zone, last - 1)).text);
    append_drive_alarms(text, concern->alarms);
}

static void tell_wear(struct buffer *text, const struct concern *concern,
                      const struct port_view *view)
{
    (void)view;
    const struct drive_health *drive = &concern->drive->drive;
    append_function(text, concern->drive->latest);
    if (!isnan(drive->life_used_pct + drive->spare_pct))
        buffer_format(text, " has used %s%% of its life, with %s%% spare left",
                      real_text(drive->life_used_pct, 0).text, real_text(drive->spare_pct, 0).text);
    else
        buffer_append_text(text, " is wearing out");
    if (drive->media_errors > 0 && drive->media_errors < 0x1p127)
        buffer_format(text, " and %s media error%s", real_text(drive->media_errors, 0).text,
                      drive->media_errors > 1 ? "s" : "");
}

static void tell_silence(struct buffer *text, const struct concern *concern,
                         const struct port_view *view)
{
    int64_t end = coverage_extent(&concern->system->covered).end;
    buffer_format(text,
                  "system %s has sent no data since %s, when it had %s%% of the load of %s, and "
                  "that load is no longer planned; " MISSING_REMEDY,
                  concern->system->key->system,
                  date_title(zone_date(&view->settings->zone, end - 1)).text,
                  real_text(concern->pct, 0).text, pool_title(view->pool).text);
}

static void tell_no_speed(struct buffer *text, const struct concern *concern,
                          const struct port_view *view)
{
    append_port(text, view->port);
    buffer_append_text(text, " has no known link speed");
    if (!isnan(concern->pct))
        buffer_format(text, ": it runs at %s%% if that is %d Gb/s, and at %s%% if %d",
                      percent_text(concern->pct).text, SLOW_LINK_GBPS,
                      percent_text(link_percent(view->outlook->recent_rate, FAST_LINK_GBPS)).text,
                      FAST_LINK_GBPS);
    buffer_append_text(text, "; give it with --adapters");
}

void append_concern(struct buffer *text, const struct concern *concern,
                    const struct port_view *view)
{
    static void (*const tell[CONCERN_KINDS])(struct buffer *, const struct concern *,
                                             const struct port_view *) = {
        [CONCERN_CUT_OFF] = tell_users,
        [CONCERN_FULL] = tell_full,
        [CONCERN_FAILED] = tell_failed,
        [CONCERN_STRANDED] = tell_users,
        [CONCERN_NO_SPARE] = tell_peak,
        [CONCERN_FORECAST] = tell_forecast,
        [CONCERN_FAILOVER_ONE_OFF] = tell_one_off,
        [CONCERN_PEAK] = tell_peak,
        [CONCERN_ONE_OFF] = tell_one_off,
        [CONCERN_FAILOVER_PEAK] = tell_peak,
        [CONCERN_LINKS_ON_ONE_CARD] = tell_links,
        [CONCERN_REJECTS] = tell_rejects,
        [CONCERN_DRIVE_ALARM] = tell_alarms,
        [CONCERN_WEAR] = tell_wear,
        [CONCERN_SILENT] = tell_silence,
        [CONCERN_NO_SPEED] = tell_no_speed,
    };
    size_t start = begin_sentence(text);
    tell[concern->kind](text, concern, view);
    end_sentence(text, start);
}

bool append_evidence(struct buffer *text, const struct concern *concern)
{
    const struct past_peak *peak = concern->evidence.peak;
    if (!concern->evidence.why)
        return false;
    double change = round(100 * (concern->pct / peak->day.pct - 1));
    add_sentence(text, "The peak of %s", date_title(peak->day.date).text);
    append_whose(text, concern->evidence);
    if (isfinite(change) && change != 0)
        buffer_format(text, ", %s by %s%%,", change > 0 ? "grown" : "shrunk",
                      real_text(fmin(fabs(change), 0x1p100), 0).text);
    buffer_format(text, " would be %s%%%s.", percent_text(concern->pct).text,
                  peak->day.lost != NO_PORT ? " with a card lost" : "");
    append_recurrence(text, concern->evidence.why);
    return true;
}

/* The cause tells when cards are needed, but not why so many, or why nothing cheaper will do. */
static void append_shortfall(struct buffer *text, const struct advice *advice)
{
    const struct concern *shortfall = &advice->shortfall;
    size_t cards = advice->trial.remedy.cards;
    bool is_load = shortfall->kind == CONCERN_NO_SPARE || shortfall->kind == CONCERN_FULL ||
                   shortfall->kind == CONCERN_FORECAST;
    if (!is_load || (cards == 1 && advice->cause && shortfall->kind == advice->cause->kind))
        return;
    add_sentence(text, "%s, even with the load spread evenly, a port would ",
                 cards > 1 ? "With one card fewer" : "Without another card");
    if (shortfall->kind == CONCERN_FORECAST) {
        buffer_append_text(text, "reach the threshold ");
        append_date(text, "around", shortfall->date, advice->cause_view.outlook);
    } else {
        buffer_format(
            text, shortfall->kind == CONCERN_FULL ? "run at %s%%" : "peak at %s%% with a card lost",
            percent_text(shortfall->pct).text);
    }
    buffer_append_byte(text, '.');
}

void append_cause(struct buffer *text, const struct advice *advice)
{
    if (advice->cause && !append_evidence(text, advice->cause))
        append_concern(text, advice->cause, &advice->cause_view);
    if (advice->kind == ADVICE_ADD)
        append_shortfall(text, advice);
}
