/* The tables and notes of the commands that plan. They show the verdict, and judge nothing. */
#pragma once

#include "core/table.h"
#include "reports/planning/changes/order.h"

void capacity_table(struct table *table);
void capacity_fill(struct table *table, const struct capacity *capacity);

void plan_table(struct table *table);
void plan_fill(struct table *table, const advice_list *plan, const struct settings *settings);

/* The column `growth_pct`. */
void growth_add_column(struct table *table);

/* The columns that say which past slot `failover_forecast_pct` is scaled from. */
void deciding_peak_add_columns(struct table *table);
void deciding_peak_set(struct table *table, const struct deciding_peak *peak);

/*
 * The columns that show the forecast's work, for the port that has the deciding peak, and
 * `severity`.
 */
void forecast_work_add_columns(struct table *table);
void forecast_work_set(struct table *table, const struct port_verdict *verdict,
                       enum rating severity);

/* The column `missing_systems`, for some ports that stand together in a verdict. */
void missing_systems_add_column(struct table *table);
void missing_systems_set(struct table *table, const struct port_verdict *ports, size_t count);

/* An adapters file for the current ports, with all that is known. */
void adapters_table(struct table *table);
void adapters_fill(struct table *table, const struct capacity *capacity);

/* What the figures could not know, or had to assume. */
void capacity_give_notes(const struct capacity *capacity);

#define CAPACITY_BLIND_SPOTS                                                                    \
    "these figures leave out partitions whose data was not supplied (for Linux, zpcie-collect " \
    "gathers it) and OSA traffic on Network Express; z/OS that runs as a z/VM guest can be "    \
    "counted twice"
