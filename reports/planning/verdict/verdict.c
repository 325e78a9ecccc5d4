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

static void judge_port(struct port_verdict *verdict, const struct port_demand *subject,
                       const struct configuration *site, const struct ports *ports)
{
    const struct backtest *backtest = &verdict->outlook.backtest;
    struct judging judging = {subject, &subject->pool->ports.items[subject->port], site, ports,
                              verdict};
    judge_load(&judging);
    judge_connections(&judging);
    judge_link(&judging);
    judge_drive(&judging);
    judge_missing(&judging);
    ARRAY_SORT(verdict->concerns, concern_compare);
    verdict->status = status_of(verdict, judging.port);
    verdict->severity =
        verdict->concerns.count > 0 ? verdict->concerns.items[0].rating : RATING_GOOD;
    verdict->was_surprised = backtest->expected_pct < (1 - NOTABLE_SURPRISE) * backtest->actual_pct;
}

/* Stretch by stretch, so that only one of them is in memory at a time. */
static void look_at_ports(pool_verdict *verdict, struct port_demand subject)
{
    for (struct stretch stretch = {0}; stretch_next(&stretch, &subject);) {
        for (subject.port = 0; subject.port < verdict->count; subject.port++) {
            struct outlook *outlook = &verdict->items[subject.port].outlook;
            if (port_is_retired(&subject.pool->ports.items[subject.port]))
                continue;
            if (stretch.days.start == subject.date)
                *outlook = outlook_make(&subject, &stretch);
            else
                outlook_continue(outlook, &subject, &stretch);
        }
    }
}

pool_verdict verdict_make(const struct pool *pool, const struct pool_demand *demand,
                          const struct configuration *site, const struct ports *ports)
{
    const struct grid *grid = &ports->grid;
    int64_t now = ports_now(ports);
    struct outlook none = outlook_none(grid->settings, now);
    struct pool_demand sorted;
    pool_demand_by_port(&sorted, demand, pool);
    struct user_groups groups;
    user_groups_make(&groups, pool, &sorted, false);
    struct port_demand subject = {pool, &sorted, &groups, 0, grid, now, none.calendar.today};
    pool_verdict verdict = {0};
    for (size_t port = 0; port < pool->ports.count; port++)
        APPEND(verdict, (struct port_verdict){.outlook = none});
    look_at_ports(&verdict, subject);
    for (subject.port = 0; subject.port < verdict.count; subject.port++)
        judge_port(&verdict.items[subject.port], &subject, site, ports);
    user_groups_free(&groups);
    pool_demand_free(&sorted);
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
