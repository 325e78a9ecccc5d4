#include "reports/planning/verdict/verdict.h"

#include "reports/planning/demand/failover.h"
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

static struct port_verdict judge_port(const struct port_demand *subject, struct outlook outlook,
                                      const struct configuration *site, const struct ports *ports)
{
    struct port_verdict verdict = {.outlook = outlook};
    struct judging judging = {subject, &subject->pool->ports.items[subject->port], site, ports,
                              &verdict};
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

/* NULL if no user has left. */
static struct peak_record *failover_with_former(const struct pool *pool,
                                                const struct pool_demand *demand,
                                                const struct grid *grid)
{
    bool has_former = false;
    for (size_t i = 0; i < demand->flows.count; i++)
        has_former |= demand->flows.items[i].kind == FLOW_FORMER;
    if (!has_former)
        return NULL;
    struct user_groups groups;
    user_groups_make(&groups, pool, demand, grid, true);
    struct peak_record *peaks = failover_find(pool, &groups, grid);
    user_groups_free(&groups);
    return peaks;
}

pool_verdict verdict_make(const struct pool *pool, const struct pool_demand *demand,
                          const struct configuration *site, const struct ports *ports)
{
    const struct grid *grid = &ports->grid;
    struct user_groups groups;
    user_groups_make(&groups, pool, demand, grid, false);
    struct peak_record *failover = failover_find(pool, &groups, grid),
                       *with_former = failover_with_former(pool, demand, grid);
    pool_verdict verdict = {0};
    for (size_t port = 0; port < pool->ports.count; port++) {
        struct port_demand subject = {pool, demand, &groups, port, grid, ports_now(ports)};
        struct outlook outlook =
            port_is_retired(&pool->ports.items[port])
                ? outlook_none(grid->settings, subject.now)
                : outlook_make(&subject, failover[port], with_former ? &with_former[port] : NULL);
        APPEND(verdict, judge_port(&subject, outlook, site, ports));
    }
    free(failover);
    if (with_former)
        failover_free(with_former, pool->ports.count);
    user_groups_free(&groups);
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
