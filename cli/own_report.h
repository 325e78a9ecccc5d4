/* Telling a report that zpcie wrote from an input, so that the next report may replace it. */
#pragma once

#include "core/table.h"

/* `table` is what the file would hold as CSV, or NULL for a whole report in any format. */
bool is_own_report(const char *path, const struct table *table);
