/* Whether each system supplied data for all the time that it was on a port. */
#pragma once

#include "reports/planning/configuration/port_uses.h"

struct completeness {
    double coverage_pct;
    const struct system *most_absent; /* or NULL */
};

/* One for each port, as in ports_at. The caller frees it. */
struct completeness *completeness_measure(const struct ports *ports, const port_use_list *uses);
