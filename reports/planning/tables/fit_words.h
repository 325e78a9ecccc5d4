/*
 * The forecast's work in sentences, so that a planner can defend it, and knows when not to trust
 * it.
 */
#pragma once

#include "reports/planning/tables/wording.h"

/* What the fit found in the port's busiest series: each shape with its date, and the growth. */
void append_fit(struct buffer *text, const struct port_view *view);
/* Nothing if there is no backtest. */
void append_backtest(struct buffer *text, const struct port_view *view);
