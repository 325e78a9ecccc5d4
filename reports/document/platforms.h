/* z/OS beside z/VM, as the report and the page of `compare` both show it. */
#pragma once

#include "core/json.h"
#include "reports/measured/compare_figures.h"

/* The last is by type, but with Ethernet as a whole. */
enum { COMPARE_BY_TYPE, COMPARE_BY_ADAPTER, COMPARE_BY_NETWORK, COMPARE_BY_KIND, COMPARISON_COUNT };

/* The positions of the tables: one for each of the first three, and then the observations. */
enum { PLATFORM_OBSERVATIONS = COMPARE_BY_NETWORK + 1, PLATFORM_TABLE_COUNT };

struct platforms {
    struct grid grid;
    struct comparison by[COMPARISON_COUNT]; /* each over the whole of the data */
};

/* `platforms` must not move afterwards. */
void platforms_init(struct platforms *platforms, const struct settings *settings);
bool platforms_add(struct platforms *platforms, const struct sample *sample);
void platforms_add_gap(struct platforms *platforms, const struct sample *sample);
void platforms_free(struct platforms *platforms);

void platforms_declare(struct table tables[PLATFORM_TABLE_COUNT]);

bool platforms_finish(struct platforms *platforms, const struct roster *roster,
                      struct table tables[PLATFORM_TABLE_COUNT]);

/* `z/OS` or `z/VM` if there is data from just one of the two; else NULL. */
const char *platforms_only_one(const struct platforms *platforms);

/* One side's load in each hour of the day, as a mean rate. NaN where there is no data. */
void platform_hours(const struct comparison *comparison, const struct series *load,
                    double hours[24]);

struct period_share {
    int64_t start;
    double zvm_pct; /* NaN if the platforms have no time in common then */
};

/* z/VM's share of a group's load over time. */
struct shares {
    const char *unit; /* `day`, `week` or `month` */
    ARRAY(struct period_share) periods;
};

/* The caller frees `periods`. */
struct shares platform_shares(const struct comparison *comparison,
                              const struct compared_group *group);

/* Adds `types` to `charts`: what the page draws for each network or type. */
void platform_charts_add(const struct platforms *platforms, struct json_builder *builder,
                         json_object *charts);

/* The tables that a workbook's charts are drawn from. The caller frees them. */
enum { PLATFORM_CHART_COUNT = 3 };
void platform_chart_tables(const struct platforms *platforms,
                           struct table tables[PLATFORM_CHART_COUNT]);
