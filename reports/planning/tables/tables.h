/* The tables and notes of the commands that plan. They show the verdict, and judge nothing. */
#pragma once

#include "core/table.h"
#include "reports/planning/changes/plan.h"

void capacity_table(struct table *table);
bool capacity_fill(struct table *table, const struct capacity *capacity);

void plan_table(struct table *table);
bool plan_fill(struct table *table, const advice_list *plan, const struct settings *settings);

/* An adapters file for the current ports, with all that is known. */
void adapters_table(struct table *table);
bool adapters_fill(struct table *table, const struct capacity *capacity);

/* What the figures could not know, or had to assume. */
void capacity_give_notes(const struct capacity *capacity);

#define CAPACITY_BLIND_SPOTS                                                                    \
    "these figures leave out partitions whose data was not supplied (for Linux, zpcie-collect " \
    "gathers it) and OSA traffic on Network Express; z/OS that runs as a z/VM guest can be "    \
    "counted twice"
