/* The weekly figures that forecasts rest on. */
#pragma once

#include "reports/planning/demand/failover.h"
#include "reports/planning/demand/replay.h"
#include "reports/planning/forecast/forecast.h"

/* One port's replay, without and with the users that have left. The two may be the same. */
struct replays {
    const struct replay *present, *history;
};

/* `step`, `odd`, `copied` or `partial`; NULL for an ordinary week. */
const char *week_role(const struct week *week);

/* The basis of each seven days that have data. */
bool weeks_of_load(week_list *weeks, struct replays replays, const struct pool_demand *demand,
                   size_t port, const struct grid *grid, int64_t now);

/* The same weeks, with the failover peak of each. */
bool weeks_of_failover(week_list *weeks, const week_list *of_load, const struct failover *present,
                       const struct failover *history, int64_t now);
