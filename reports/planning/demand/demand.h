/* How much each user needs, slot by slot, laid on the ports that it has today. */
#pragma once

#include "reports/planning/demand/flows.h"

struct demand {
    ARRAY(struct pool_demand) pools; /* as in the configuration */
};

void demand_make(struct demand *demand, const struct ports *ports, const port_use_list *uses,
                 const struct configuration *configuration);
void demand_free(struct demand *demand);
