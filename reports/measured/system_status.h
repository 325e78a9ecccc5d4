/* The status of a history: each system's data, and whether it is overdue. */
#pragma once

#include "core/table.h"
#include "history/history.h"
#include "reports/statistics/settings.h"

void system_status_table(struct table *table);

/*
 * Fills a table that keeps its rows. A system is overdue if its data ends more than `patience`
 * before `settings->as_of`.
 */
bool system_status_fill(struct table *table, struct history *history,
                        const struct settings *settings, int64_t patience, bool *is_any_overdue);
