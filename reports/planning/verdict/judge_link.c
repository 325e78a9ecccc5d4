#include "reports/planning/verdict/judging.h"

static bool needs_spare(const struct planned_port *port)
{
    for (size_t i = 0; i < port->connections.count; i++)
        if (port->connections.items[i].state == CONNECTION_WORKING &&
            !port->connections.items[i].user->needs_no_spare)
            return true;
    return false;
}

/*
 * Each link is a pool of its own, so its partners are in other pools. Only the first link says so.
 */
static bool is_first_on_only_card(const struct judging *judging)
{
    const struct planned_port *first = NULL;
    const char *controller = judging->port->measured->port->controller;
    bool is_spare_needed = false;
    for (size_t i = 0; i < judging->site->pools.count; i++) {
        const struct pool *pool = &judging->site->pools.items[i];
        const struct planned_port *link = pool->ports.items;
        const char *other = link->measured->port->controller;
        if (!other || strcmp(other, controller) != 0 ||
            description_compare(&pool->place, &judging->subject->pool->place) != 0 ||
            !port_has_working_user(link))
            continue;
        if (link->card != judging->port->card)
            return false;
        is_spare_needed |= needs_spare(link);
        first = first || !link->is_shown ? first : link;
    }
    return is_spare_needed && first == judging->port;
}

static double rejected_pct(const struct port *port, const struct port_demand *subject)
{
    const struct grid *grid = subject->grid;
    double requests = 0, rejects = 0;
    for (size_t slot = grid_first_from(grid, subject->now - RECENT_TIME); slot < grid->slots.count;
         slot++) {
        for (size_t i = 0; slot_is_planned(&grid->slots.items[slot]) && i < port->members.count;
             i++) {
            requests += series_amount(&port->members.items[i]->requests, slot);
            rejects += series_amount(&port->members.items[i]->rejects, slot);
        }
    }
    return requests > 0 ? 100 * rejects / requests : NAN;
}

void judge_link(const struct judging *judging)
{
    if (judging->port->type != FUNCTION_ZHYPERLINK || port_is_retired(judging->port))
        return;
    const struct port *port = judging->port->measured->port;
    concern_list *concerns = &judging->verdict->concerns;
    if (port->controller && port->key.pchid != UNKNOWN && is_first_on_only_card(judging))
        APPEND(*concerns, concern_now(judging, CONCERN_LINKS_ON_ONE_CARD, RATING_WARNING, NAN));
    double rejected = rejected_pct(port, judging->subject);
    if (is_higher(rejected, MOST_REJECTED_PCT))
        APPEND(*concerns, concern_now(judging, CONCERN_REJECTS, RATING_WARNING, rejected));
}
