#include "reports/planning/verdict/verdict.h"

#include "reports/planning/verdict/judging.h"

static enum port_status status_of(const struct port_verdict *verdict,
                                  const struct planned_port *port)
{
    enum port_status status = PORT_OK;
    for (size_t i = 0; i < verdict->concerns.count; i++)
        status = MINIMUM(status, concern_status(&verdict->concerns.items[i]));
    if (port_is_retired(port))
        return PORT_RETIRED;
    return status == PORT_OK && isnan(verdict->outlook.recent_pct) ? PORT_UNKNOWN : status;
}

static struct port_verdict judge_port(const struct port_demand *subject,
                                      const stretch_list *stretches,
                                      const struct configuration *site, const struct ports *ports)
{
    const struct planned_port *port = &subject->pool->ports.items[subject->port];
    struct outlook outlook = port_is_retired(port)
                                 ? outlook_none(ports->grid.settings, subject->now)
                                 : outlook_make(subject, stretches);
    struct port_verdict verdict = {.outlook = outlook};
    struct judging judging = {subject, stretches, port, site, ports, &verdict};
    judge_load(&judging);
    judge_connections(&judging);
    judge_link(&judging);
    judge_drive(&judging);
    judge_missing(&judging);
    ARRAY_SORT(verdict.concerns, concern_compare);
    verdict.status = status_of(&verdict, judging.port);
    verdict.severity = verdict.concerns.count > 0 ? verdict.concerns.items[0].rating : RATING_GOOD;
    verdict.was_surprised =
        outlook.backtest.expected_pct < (1 - NOTABLE_SURPRISE) * outlook.backtest.actual_pct;
    return verdict;
}

pool_verdict verdict_make(const struct pool *pool, const struct pool_demand *demand,
                          const struct configuration *site, const struct ports *ports)
{
    const struct grid *grid = &ports->grid;
    int64_t now = ports_now(ports);
    stretch_list stretches =
        stretches_make(pool, demand, grid, calendar_make(grid->settings, now, 0).today);
    pool_verdict verdict = {0};
    for (size_t port = 0; port < pool->ports.count; port++) {
        struct port_demand subject = stretch_demand(
            stretches.items,
            (struct port_demand){.pool = pool, .port = port, .grid = grid, .now = now});
        APPEND(verdict, judge_port(&subject, &stretches, site, ports));
    }
    stretches_free(&stretches, pool);
    return verdict;
}

void verdict_free(pool_verdict *verdict)
{
    for (size_t i = 0; i < verdict->count; i++) {
        outlook_free(&verdict->items[i].outlook);
        concerns_free(&verdict->items[i].concerns);
        free(verdict->items[i].missing.items);
    }
    free(verdict->items);
}

const struct concern *verdict_cause(const pool_verdict *verdict)
{
    const struct concern *cause = NULL;
    for (size_t port = 0; port < verdict->count; port++) {
        for (size_t i = 0; i < verdict->items[port].concerns.count; i++) {
            const struct concern *concern = &verdict->items[port].concerns.items[i];
            if (concern->needs_change &&
                (!cause || concern->date < cause->date ||
                 (concern->date == cause->date && concern_compare(concern, cause) < 0)))
                cause = concern;
        }
    }
    return cause;
}

const struct concern *verdict_first(const pool_verdict *verdict, unsigned kinds)
{
    const struct concern *first = NULL;
    for (size_t port = 0; port < verdict->count; port++) {
        const struct concern *concern = concerns_first(&verdict->items[port].concerns, kinds);
        if (concern && (!first || concern_compare(concern, first) < 0))
            first = concern;
    }
    return first;
}

enum rating verdict_severity(const pool_verdict *verdict)
{
    const struct concern *first = verdict_first(verdict, ALL_CONCERNS);
    return first ? first->rating : RATING_GOOD;
}
