/* The weekly figures that a port's forecast rests on. */
#pragma once

#include "reports/planning/demand/replay.h"

/* Seven days, counted back from now. */
struct week {
    int64_t middle;
    double value_pct;         /* the basis on the replay; NaN if no user of today had load */
    double fitted_pct;        /* the fit's level, to the scale of the basis; or NaN */
    double copied_pct;        /* the part of the load that is copies */
    bool counts;              /* it has enough data of its own */
    bool is_settled;          /* it has the users of today */
    bool is_odd, begins_step; /* set by the forecast */
};

typedef ARRAY(struct week) week_list; /* oldest first */

/* One port's replay, without and with the users that have left. The two may be the same. */
struct replays {
    const struct replay *present, *history;
};

/* Returns the weeks that have data. The caller frees the list. */
week_list weeks_find(struct replays replays, const struct port_demand *subject);

/* `step`, `odd`, `copied` or `partial`; NULL for an ordinary week. */
const char *week_role(const struct week *week);
