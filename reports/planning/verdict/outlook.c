#include "reports/planning/verdict/outlook.h"

const char *const port_status_names[] = {"over", "watch", "ok", "unknown", "retired", NULL};

struct subject {
    const struct pool *pool;
    const struct pool_demand *demand;
    size_t port;
    const struct grid *grid;
    int64_t now;
};

static struct time_span recent_span(const struct subject *subject)
{
    return (struct time_span){subject->now - RECENT_TIME, INT64_MAX};
}

static bool find_basis(const struct replay *replay, const struct grid *grid, struct time_span span,
                       double *basis)
{
    struct statistics statistics = profile_statistics(replay->profile, grid, span);
    *basis = statistics_basis(&statistics, grid->settings->basis);
    return true;
}

static int64_t first_data(const struct replay *replay, const struct subject *subject)
{
    for (size_t slot = 0; slot < subject->grid->slots.count; slot++)
        if (replay->profile[slot].seconds > 0)
            return subject->grid->slots.items[slot].start;
    return subject->now;
}

static double count_hours_over(const struct replay *replay, const struct subject *subject)
{
    const struct grid *grid = subject->grid;
    double over = 0, all = 0;
    for (size_t i = grid_first_from(grid, subject->now - HOURS_OVER_TIME); i < grid->slots.count;
         i++) {
        struct point point = replay->profile[i];
        over += point.value >= grid->settings->threshold_pct ? point.seconds : 0;
        all += point.seconds;
    }
    return all > 0 ? over / 3600 : NAN;
}

static bool measure_load(struct outlook *outlook, const struct replay *replay,
                         const struct subject *subject)
{
    const struct grid *grid = subject->grid;
    int64_t since = subject->now - RECENT_TIME, peaks_since = subject->now - PEAK_TIME;
    struct peak peak =
        profile_peak(replay->profile, grid, (struct time_span){peaks_since, INT64_MAX});
    double earlier;
    if (!find_basis(replay, grid, recent_span(subject), &outlook->recent_pct) ||
        !find_basis(replay, grid, (struct time_span){since - RECENT_TIME, since}, &earlier))
        return false;
    day_peaks_find(&outlook->days, replay->profile, grid, peaks_since);
    /* A shift can leave out the first days. */
    int64_t slack = grid->settings->shift.days ? 3 * DAY : HOUR;
    if (subject->now - first_data(replay, subject) >= TIME_FOR_CHANGE - slack)
        outlook->change_points = outlook->recent_pct - earlier;
    outlook->peak_pct = peak.value;
    outlook->peak_time = peak.time;
    outlook->hours_over = count_hours_over(replay, subject);
    outlook->recurrence = peaks_recur(&outlook->days, grid->settings->threshold_pct);
    return true;
}

/* The part of a user, or of a system. */
struct part {
    const void *whose;
    double amount;
    bool is_assumed;
};

static bool add_part(struct map *parts, const void *whose, double amount, bool is_assumed)
{
    struct part *part = map_obtain(parts, &whose);
    if (part) {
        part->amount += amount;
        part->is_assumed |= is_assumed && amount > 0;
    }
    return part != NULL;
}

/* With a `system`, among its users. */
static const struct part *largest_part(const struct map *parts, const struct system *system)
{
    const struct part *largest = NULL;
    for (size_t i = 0; i < parts->entries.count; i++) {
        const struct part *part = parts->entries.items[i];
        if ((!system || ((const struct user *)part->whose)->system == system) &&
            part->amount > (largest ? largest->amount * (1 + 1e-12) : 0))
            largest = part;
    }
    return largest;
}

static bool find_shares(struct outlook *outlook, const struct replay *replay,
                        const struct subject *subject)
{
    size_t first = grid_find(subject->grid, subject->now - RECENT_TIME),
           end = subject->grid->slots.count;
    struct map systems = MAP_OF(void *, struct part), users = systems;
    double total = replay_total(replay, first, end), copied = 0;
    bool is_done = true;
    for (size_t i = 0; is_done && i < subject->demand->flows.count; i++) {
        const struct flow *flow = &subject->demand->flows.items[i];
        if (flow->port != subject->port || flow->kind == FLOW_FORMER)
            continue;
        double amount = replay_part(replay, flow, first, end);
        copied += flow->kind == FLOW_COPIED ? amount : 0;
        is_done = !flow->user ||
                  (add_part(&systems, flow->user->system, amount, flow->kind == FLOW_COPIED) &&
                   add_part(&users, flow->user, amount, false));
    }
    const struct part *system = largest_part(&systems, NULL),
                      *user = system ? largest_part(&users, system->whose) : NULL;
    if (user)
        outlook->driver = (struct driver){system->whose, user->whose, 100 * system->amount / total};
    outlook->assumed_pct = total > 0 ? 100 * copied / total : 0;
    for (size_t i = 0; is_done && i < systems.entries.count; i++) {
        system = systems.entries.items[i];
        is_done = !system->is_assumed || ARRAY_PUSH(outlook->assumed, system->whose);
    }
    map_clear(&systems, NULL);
    map_clear(&users, NULL);
    return is_done;
}

/* Growth that the user gives is counted from the middle of the last week, or of less. */
static struct forecast_question ask(const struct subject *subject, double limit, double present,
                                    bool follows_peaks)
{
    int64_t start = subject->grid->slots.items[0].start;
    return (struct forecast_question){subject->now, limit, present,
                                      subject->now - MINIMUM(WEEK, subject->now - start) / 2,
                                      follows_peaks};
}

static bool forecast_load(struct outlook *outlook, const struct replay *replay,
                          const struct subject *subject)
{
    struct replay history = {0};
    bool has_former = demand_has_former(subject->demand, subject->port);
    if (has_former)
        replay_port(&history, subject->pool, subject->demand, subject->port, subject->grid, true);
    bool is_done =
        weeks_of_load(&outlook->weeks, (struct replays){replay, has_former ? &history : replay},
                      subject->demand, subject->port, subject->grid, subject->now);
    replay_free(&history);
    /* A holiday in the last week must not lower the start. */
    double present = outlook->recent_pct;
    if (outlook->weeks.count > 0)
        present = fmax(present, outlook->weeks.items[outlook->weeks.count - 1].value_pct);
    const struct settings *settings = subject->grid->settings;
    return is_done &&
           forecast_make(&outlook->forecast, &outlook->weeks,
                         ask(subject, settings->threshold_pct, present, false), settings);
}

static bool forecast_failover(struct outlook *outlook, const struct failover *present,
                              const struct failover *history, const struct subject *subject)
{
    outlook->failover = failover_worst(present, 0, PEAK_TIME / DAY);
    outlook->recent_failover = failover_worst(present, 0, HOURS_OVER_TIME / DAY);
    for (size_t i = 0; i < present->stranded.count; i++)
        if (!ARRAY_PUSH(outlook->stranded, present->stranded.items[i]))
            return false;
    return weeks_of_failover(&outlook->failover_weeks, &outlook->weeks, present, history,
                             subject->now) &&
           forecast_make(&outlook->failover_forecast, &outlook->failover_weeks,
                         ask(subject, 100, outlook->recent_failover.peak_pct, true),
                         subject->grid->settings);
}

/* Only Ethernet cards are judged by their failover here; `plan` does it for zEDC too. */
static enum port_status judge(const struct outlook *outlook, const struct subject *subject)
{
    double threshold = subject->grid->settings->threshold_pct;
    if (outlook->recent_pct >= threshold)
        return PORT_OVER;
    if (outlook->peak_pct >= threshold || forecast_reaches_by(&outlook->forecast, WARNING_TIME) ||
        (pool_is_ethernet(subject->pool) &&
         (outlook->failover.peak_pct >= threshold ||
          forecast_reaches_by(&outlook->failover_forecast, WARNING_TIME))))
        return PORT_WATCH;
    return isnan(outlook->recent_pct) ? PORT_UNKNOWN : PORT_OK;
}

/* A port that has functions but gets no traffic yet is idle, not unknown. */
static void take_as_idle(struct outlook *outlook, const struct subject *subject)
{
    for (size_t i = 0; i < subject->demand->flows.count; i++)
        if (subject->demand->flows.items[i].port == subject->port &&
            subject->demand->flows.items[i].kind != FLOW_FORMER)
            return;
    outlook->recent_pct = outlook->peak_pct = outlook->hours_over = 0;
}

static bool look_at_port(struct outlook *outlook, const struct subject *subject,
                         const struct failover *present, const struct failover *history)
{
    struct replay replay;
    replay_port(&replay, subject->pool, subject->demand, subject->port, subject->grid, false);
    bool is_done =
        find_shares(outlook, &replay, subject) &&
        (replay.has_utilization
             ? measure_load(outlook, &replay, subject) && forecast_load(outlook, &replay, subject)
             : find_basis(&replay, subject->grid, recent_span(subject), &outlook->recent_rate)) &&
        forecast_failover(outlook, present, history, subject);
    if (replay.has_utilization)
        take_as_idle(outlook, subject);
    outlook->status = judge(outlook, subject);
    replay_free(&replay);
    return is_done;
}

static struct outlook unknown_outlook(int64_t now)
{
    const struct forecast none = {
        .now = now, .level_pct = NAN, .reaches = UNKNOWN, .earliest = UNKNOWN, .latest = UNKNOWN};
    return (struct outlook){.status = PORT_RETIRED,
                            .recent_pct = NAN,
                            .recent_rate = NAN,
                            .change_points = NAN,
                            .hours_over = NAN,
                            .peak_pct = NAN,
                            .peak_time = UNKNOWN,
                            .driver.share_pct = NAN,
                            .assumed_pct = NAN,
                            .forecast = none,
                            .failover_forecast = none,
                            .failover.peak_pct = NAN,
                            .recent_failover.peak_pct = NAN};
}

void pool_outlook_make(struct pool_outlook *outlook, const struct pool *pool,
                       const struct pool_demand *demand, const struct grid *grid, int64_t now)
{
    *outlook = (struct pool_outlook){0};
    bool has_former = false;
    for (size_t i = 0; i < demand->flows.count; i++)
        has_former |= demand->flows.items[i].kind == FLOW_FORMER;
    struct failover *present = failover_find(pool, demand, grid, now, false),
                    *history = has_former ? failover_find(pool, demand, grid, now, true) : present;
    bool is_done = present && history;
    for (size_t port = 0; is_done && port < pool->ports.count; port++)
        is_done = ARRAY_PUSH(outlook->ports, unknown_outlook(now)) &&
                  (port_is_retired(&pool->ports.items[port]) ||
                   look_at_port(&outlook->ports.items[port],
                                &(struct subject){pool, demand, port, grid, now}, &present[port],
                                &history[port]));
    if (has_former)
        failover_free(history, pool->ports.count);
    failover_free(present, pool->ports.count);
    if (!is_done)
        out_of_memory();
}

void pool_outlook_free(struct pool_outlook *outlook)
{
    for (size_t i = 0; i < outlook->ports.count; i++) {
        struct outlook *port = &outlook->ports.items[i];
        free(port->days.items);
        free(port->assumed.items);
        free(port->weeks.items);
        free(port->failover_weeks.items);
        free(port->stranded.items);
    }
    free(outlook->ports.items);
}
