/*
 * A stray is a short stretch of data far from all the rest, as from a wrong clock. It must not
 * decide when "now" is.
 */
#pragma once

#include "reports/statistics/coverage.h"
#include "reports/statistics/settings.h"

/* The span of `covered` without the strays at its ends, each of which gets a note. */
struct time_span without_strays(const coverage *covered, const struct settings *settings);
