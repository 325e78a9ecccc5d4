/* The parts of the verdict on one port. Each adds its concerns. */
#pragma once

#include "reports/planning/verdict/verdict.h"

struct judging {
    const struct port_demand *subject; /* with the demand of all stretches */
    const struct planned_port *port;
    const struct configuration *site;
    const struct ports *ports;
    struct port_verdict *verdict;
};

/* A concern that holds now, and that rests on no single slot. */
static inline struct concern concern_now(const struct judging *judging, enum concern_kind kind,
                                         enum rating rating, double pct)
{
    return (struct concern){kind,
                            rating,
                            judging->subject->port,
                            pct,
                            judging->verdict->outlook.calendar.today,
                            .evidence.time = UNKNOWN};
}

/* How full the port is and will be, with all cards and with one lost. */
void judge_load(const struct judging *judging);

/* Users that have no spare card, or none at all. */
void judge_connections(const struct judging *judging);

/* What can be wrong only with a zHyperLink. */
void judge_link(const struct judging *judging);

/* An NVMe drive's warnings and wear. */
void judge_drive(const struct judging *judging);

/* The systems whose data is missing at the end. */
void judge_missing(const struct judging *judging);
