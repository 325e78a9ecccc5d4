#include "reports/planning/verdict/survival.h"

#define OF_SURVIVAL                                                                   \
    (CONCERNS(CUT_OFF) | CONCERNS(FAILED) | CONCERNS(STRANDED) | CONCERNS(NO_SPARE) | \
     CONCERNS(FAILOVER_ONE_OFF) | CONCERNS(FAILOVER_PEAK) | CONCERNS(SILENT) | CONCERNS(NO_SPEED))

struct daily_peak port_overload(const struct port_verdict *verdict)
{
    const struct outlook *outlook = &verdict->outlook;
    struct daily_peak peak = outlook->failover.highest.pct >= outlook->peaks.highest.pct
                                 ? outlook->failover.highest
                                 : outlook->peaks.highest;
    return is_higher(peak.pct, 100) ? peak : (struct daily_peak){.pct = NAN, .lost = NO_PORT};
}

/*
 * Whether `concern` is named before `other`. One that makes the answer "no" comes first, and of
 * those the one that is due first.
 */
static bool decides_before(const struct concern *concern, const struct concern *other)
{
    if (concern->needs_change != other->needs_change)
        return concern->needs_change;
    return concern->needs_change && concern->date != other->date
               ? concern->date < other->date
               : concern_compare(concern, other) < 0;
}

static void add_port(struct survival *survival, const struct port_verdict *port)
{
    for (size_t i = 0; i < port->concerns.count; i++) {
        const struct concern *concern = &port->concerns.items[i];
        if (!(OF_SURVIVAL >> concern->kind & 1))
            continue;
        survival->rating = MINIMUM(survival->rating, concern->rating);
        survival->kind =
            MINIMUM(survival->kind, concern->needs_change             ? SURVIVAL_NO
                                    : concern->kind == CONCERN_SILENT ? SURVIVAL_UNKNOWN
                                                                      : SURVIVAL_YES);
        if (!survival->concern || decides_before(concern, survival->concern))
            survival->concern = concern;
    }
    if (port->status == PORT_RETIRED)
        return;
    survival->kind = MINIMUM(
        survival->kind, isnan(port->outlook.peaks.highest.pct) ? SURVIVAL_UNKNOWN : SURVIVAL_YES);
    survival->expected_pct = fmax(survival->expected_pct, port->failover_peak.pct);
    if (port_overload(port).pct > fmax(survival->overload.pct, 0))
        survival->overload = port_overload(port);
    if (port->outlook.forecast.kind != TREND_NONE)
        survival->until = port->outlook.calendar.horizon;
}

struct survival survival_of(const struct pool *pool, const pool_verdict *verdict)
{
    struct survival survival = {SURVIVAL_UNUSED, RATING_GOOD, NULL, NAN, {.pct = NAN}, UNKNOWN};
    for (size_t i = 0; i < verdict->count; i++)
        add_port(&survival, &verdict->items[i]);
    if (survival.kind == SURVIVAL_YES && !pool_fails_over(pool))
        survival.kind = SURVIVAL_UNKNOWN;
    bool is_all_clear =
        survival.kind == SURVIVAL_YES && survival.until != UNKNOWN && isnan(survival.overload.pct);
    if (!is_all_clear && survival.kind != SURVIVAL_UNUSED)
        survival.rating = MINIMUM(survival.rating, RATING_INFO);
    return survival;
}
