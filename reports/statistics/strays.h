/* A few records far from all others, as from a wrong clock, must not decide when "now" is. */
#pragma once

#include "reports/statistics/coverage.h"
#include "reports/statistics/settings.h"

/* The span of `covered` without the strays at its ends, each of which gets a note. */
struct time_span without_strays(const coverage *covered, const struct settings *settings);
