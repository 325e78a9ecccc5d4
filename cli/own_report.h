/* Recognizes a report that zpcie wrote, which may be replaced although it lies among the inputs. */
#pragma once

#include "core/table.h"

/* `table` is what the file would hold as CSV, or NULL for a whole report in any format. */
bool is_own_report(const char *path, const struct table *table);
