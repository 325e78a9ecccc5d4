/* The arithmetic of running totals: the counters of z/VM and Linux, which only grow. */
#pragma once

#include "mapping/model/sample.h"

/* Puts into `row` what was counted in between. False if anything went down without wrapping. */
bool totals_subtract(const struct sample *before, const struct sample *after, bool of_drive,
                     struct sample *row);

/* The totals just after the function was enabled. */
void totals_zero(struct sample *totals);

/* Turns the units of a drive's log into those of the model. */
void convert_drive_units(struct sample *row, bool block_stood_still);
