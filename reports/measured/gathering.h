/*
 * Gathers a dataset's samples by port. Records with a wrong date are known only at the end, so the
 * samples may have to be read a second time, without them.
 */
#pragma once

#include "mapping/dataset/dataset.h"
#include "reports/measured/ports.h"

/* Another report, which gets the samples of the ports that are shown. */
struct second_report {
    sample_take *take, *take_gap;
    void (*forget)(void *context); /* all that it has taken */
    void *context;
};

/* Fills `ports`, and calls ports_finish. `second` may be NULL. */
bool gather_ports(struct ports *ports, struct dataset *dataset, const struct second_report *second);
