/* How much each user needs, slot by slot, laid on the ports that it has today. */
#pragma once

#include "reports/planning/demand/flows.h"

struct demand {
    ARRAY(struct pool_demand) pools; /* as in the configuration */
    schedule_list schedules;
};

void demand_make(struct demand *demand, const struct ports *ports, const port_use_list *uses,
                 const struct configuration *configuration);
/* Gives each user a schedule, which the changes of a what-if can then fill. */
void demand_add_schedules(struct demand *demand);
void demand_free(struct demand *demand);
