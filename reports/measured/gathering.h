/* From a dataset to its ports. What to leave out is known only at the end, so this may read twice.
 */
#pragma once

#include "mapping/dataset/dataset.h"
#include "reports/measured/ports.h"

/* Another report, which gets the samples of the ports that are shown. */
struct second_report {
    sample_take *take;
    void (*forget)(void *context); /* all that it has taken */
    void *context;
};

/* Fills and finishes `ports`, without strays. `second` may be NULL. */
bool gather_ports(struct ports *ports, struct dataset *dataset, const struct second_report *second);
