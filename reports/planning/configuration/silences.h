/* Systems whose load is no longer planned, only because they have sent nothing for a long time. */
#pragma once

#include "reports/planning/configuration/configuration.h"

/* Fills the configuration's `silences`. */
void silences_find(struct configuration *configuration, const struct ports *ports,
                   const port_use_list *uses);
