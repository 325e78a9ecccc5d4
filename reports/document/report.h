/* All reports at once, from one pass over the samples. */
#pragma once

#include "core/json.h"
#include "reports/document/platform_tables.h"
#include "reports/measured/health.h"
#include "reports/measured/usage.h"
#include "reports/planning/tables/tables.h"

#define REPORT_TITLE "PCIe capacity report"

#define PEAKS_SHOWN 3

enum report_table {
    REPORT_ANSWERS,
    REPORT_FINDINGS,
    REPORT_CAPACITY,
    REPORT_PLATFORMS, /* the first of its tables */
    REPORT_USAGE = REPORT_PLATFORMS + PLATFORM_TABLE_COUNT,
    REPORT_OWNERS,
    REPORT_WEEKS,
    REPORT_COVERAGE,
    REPORT_GAPS,
    REPORT_ASSUMPTIONS,
    REPORT_ACTIONS,
    REPORT_PLAN,
    REPORT_CHANGES,
    REPORT_CAPACITY_BEFORE,

    REPORT_PEAKS,
    REPORT_ORDER,
    REPORT_ORDER_BY_QUARTER,
    REPORT_POOLS,
    REPORT_TABLE_COUNT
};

/* The parts of the report that only tell what was measured on the ports that are shown. */
struct past {
    struct platforms platforms;
    struct usage usage;
    struct health health;
};

struct report {
    const struct settings *settings;
    struct capacity capacity;
    const struct troubles *troubles; /* the dataset's */
    advice_list plan;
    order_list orders;
    struct past past;
    struct table tables[REPORT_TABLE_COUNT]; /* empty until report_finish */
};

struct report *report_create(const struct settings *settings);

/* Reads all samples. Before report_finish, the caller must plan `capacity` up to its verdict. */
bool report_gather(struct report *report, struct dataset *dataset);

/* Fills the tables and gives the notes. */
bool report_finish(struct report *report);

/* A line on the span and extent of the data. */
void report_describe(const struct report *report, struct buffer *text);

/* Appends sentences on the data that is missing, if any is. */
void report_missing(const struct report *report, struct buffer *text);

/* Appends the warnings that belong on the first page, for a reader who goes no further. */
void report_caveats(const struct report *report, struct buffer *text);

/* Adds the settings, the tables and the series that the page draws to `document`. */
void report_add_to_document(const struct report *report, struct json_builder *builder,
                            json_object *document);

void report_free(struct report *report);

/* The parts, each in a file of its own. */
void answers_table(struct table *table);
void answers_fill(struct table *table, const struct report *report);
void findings_table(struct table *table);
void findings_fill(struct table *table, const struct report *report);
void assumptions_table(struct table *table);
void assumptions_fill(struct table *table, const struct report *report);
void actions_table(struct table *table);
void actions_fill(struct table *table, const struct report *report);
void changes_table(struct table *table);
void changes_fill(struct table *table, const struct capacity *capacity);
void charts_add(const struct report *report, struct json_builder *builder, json_object *charts);
