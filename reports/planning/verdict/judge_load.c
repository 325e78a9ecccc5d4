#include "reports/planning/verdict/judging.h"

/* What a port can carry. The last digits of a sum must not pass it. */
#define ABOVE_FULL_PCT (100 + 1e-7)

static double threshold_of(const struct judging *judging)
{
    return judging->subject->grid->settings->threshold_pct;
}

/* `date` is the day for which the peak is expected. */
static struct evidence evidence_of(const struct judging *judging, const struct past_peak *peak,
                                   int64_t date)
{
    struct evidence evidence = {.time = UNKNOWN, .peak = peak};
    if (!peak)
        return evidence;
    struct port_demand subject = *judging->subject;
    subject.date = date;
    struct slot_load load = slot_load_find(&subject, peak->day);
    double most = 0;
    for (size_t i = 0; i < load.parts.count; i++) {
        if (is_higher(load.parts.items[i].amount, most)) {
            most = load.parts.items[i].amount;
            evidence.user = load.parts.items[i].user;
        }
    }
    evidence.time = judging->subject->grid->slots.items[peak->day.slot].start;
    evidence.is_assumed = load.copied > 0;
    free(load.parts.items);
    return evidence;
}

static struct deciding_peak highest_until(const struct judging *judging,
                                          const struct peak_outlook *peaks, int64_t last)
{
    struct expected_peak highest =
        expected_peaks_highest(&peaks->expected, judging->verdict->outlook.calendar.today, last);
    struct evidence evidence =
        evidence_of(judging, highest.why ? highest.why->from : NULL, highest.date);
    evidence.why = highest.why;
    return (struct deciding_peak){highest.pct, highest.date, evidence, highest.series};
}

static enum rating rating_by_date(struct calendar calendar, int64_t date)
{
    return date <= calendar.warning ? RATING_WARNING : RATING_INFO;
}

/*
 * A concern from the first day on which an expected peak reaches `limit_pct`. Its figure is the
 * highest up to the horizon, or for a later date that of the four weeks after it.
 */
static bool find_expected(struct concern *concern, const struct judging *judging,
                          enum concern_kind kind, const struct peak_outlook *peaks,
                          double limit_pct)
{
    struct calendar calendar = judging->verdict->outlook.calendar;
    int64_t date = expected_peaks_first_at(&peaks->expected, limit_pct);
    if (date == UNKNOWN)
        return false;
    struct deciding_peak highest = highest_until(
        judging, peaks, date <= calendar.horizon ? calendar.horizon : date + RECENT_TIME);
    *concern = concern_now(judging, kind, rating_by_date(calendar, date), highest.pct);
    concern->date = date - calendar.today <= DUE_NOW ? stretch_start(judging->subject, date) : date;
    concern->evidence = highest.evidence;
    return true;
}

static void add_one_off(const struct judging *judging, enum concern_kind kind,
                        const struct peak_outlook *peaks, double limit_pct)
{
    const struct past_peak *peak = expected_peaks_one_off(&peaks->expected);
    if (!peak || peak->day.pct < limit_pct)
        return;
    struct concern concern = concern_now(judging, kind, RATING_WARNING, peak->day.pct);
    concern.evidence = evidence_of(judging, peak, concern.date);
    APPEND(judging->verdict->concerns, concern);
}

/* The recent load and the forecast rest on the busy slots of the last 28 days. */
static struct concern concern_of_level(const struct judging *judging, enum concern_kind kind,
                                       enum rating rating)
{
    const struct outlook *outlook = &judging->verdict->outlook;
    const struct grid *grid = judging->subject->grid;
    struct daily_peak busiest =
        daily_peaks_highest(&outlook->peaks.past.days, grid, judging->subject->now - RECENT_TIME);
    struct concern concern = concern_now(judging, kind, rating, outlook->recent_pct);
    concern.evidence =
        (struct evidence){isnan(busiest.pct) ? UNKNOWN : grid->slots.items[busiest.slot].start,
                          outlook->shares.driver, outlook->shares.is_busy_load_assumed, NULL, NULL};
    return concern;
}

static void judge_with_all_cards(const struct judging *judging)
{
    const struct outlook *outlook = &judging->verdict->outlook;
    concern_list *concerns = &judging->verdict->concerns;
    struct concern concern;
    if (outlook->recent_pct >= threshold_of(judging)) {
        concern = concern_of_level(judging, CONCERN_FULL, RATING_CRITICAL);
        concern.needs_change = true;
        APPEND(*concerns, concern);
        return;
    }
    int64_t reaches = outlook->forecast.reaches;
    if (reaches != UNKNOWN) {
        concern =
            concern_of_level(judging, CONCERN_FORECAST, rating_by_date(outlook->calendar, reaches));
        concern.date = reaches;
        concern.needs_change = reaches <= outlook->calendar.horizon;
        APPEND(*concerns, concern);
    }
    /* Ordinary peaks reach the threshold when the forecast does, which has been said. */
    bool has_warned = reaches != UNKNOWN && reaches <= outlook->calendar.warning;
    if (find_expected(&concern, judging, CONCERN_PEAK, &outlook->peaks, threshold_of(judging)) &&
        concern.rating == RATING_WARNING && (!has_warned || concern.evidence.peak->is_high))
        APPEND(*concerns, concern);
    if (!concerns_first(concerns, CONCERNS(FAILOVER_ONE_OFF)))
        add_one_off(judging, CONCERN_ONE_OFF, &outlook->peaks, threshold_of(judging));
}

static void judge_with_a_card_lost(const struct judging *judging)
{
    const struct outlook *outlook = &judging->verdict->outlook;
    struct calendar calendar = outlook->calendar;
    struct concern concern;
    add_one_off(judging, CONCERN_FAILOVER_ONE_OFF, &outlook->failover, ABOVE_FULL_PCT);
    if (find_expected(&concern, judging, CONCERN_NO_SPARE, &outlook->failover, ABOVE_FULL_PCT)) {
        concern.needs_change = concern.date <= calendar.horizon;
        if (concern.needs_change && concern.date - calendar.today <= CRITICAL_TIME)
            concern.rating = RATING_CRITICAL;
        APPEND(judging->verdict->concerns, concern);
        if (concern.rating != RATING_INFO)
            return;
    }
    /* A port that takes nothing over has only its own peak, which is judged with all cards. */
    double own =
        expected_peaks_highest(&outlook->peaks.expected, calendar.today, calendar.warning).pct;
    double lost =
        expected_peaks_highest(&outlook->failover.expected, calendar.today, calendar.warning).pct;
    if ((is_higher(lost, own) || !(own >= threshold_of(judging))) &&
        find_expected(&concern, judging, CONCERN_FAILOVER_PEAK, &outlook->failover,
                      threshold_of(judging)) &&
        concern.rating == RATING_WARNING)
        APPEND(judging->verdict->concerns, concern);
}

static void judge_without_speed(const struct judging *judging)
{
    double pct = link_percent(judging->verdict->outlook.recent_rate, SLOW_LINK_GBPS);
    APPEND(judging->verdict->concerns,
           concern_now(judging, CONCERN_NO_SPEED,
                       pct >= threshold_of(judging) ? RATING_WARNING : RATING_INFO, pct));
}

void judge_load(const struct judging *judging)
{
    struct port_verdict *verdict = judging->verdict;
    const struct outlook *outlook = &verdict->outlook;
    verdict->peak = highest_until(judging, &outlook->peaks, outlook->calendar.horizon);
    verdict->failover_peak = highest_until(judging, &outlook->failover, outlook->calendar.horizon);
    judge_with_a_card_lost(judging);
    judge_with_all_cards(judging);
    if (pool_is_ethernet(judging->subject->pool) && isnan(judging->port->speed.gbps) &&
        !port_is_retired(judging->port))
        judge_without_speed(judging);
}
