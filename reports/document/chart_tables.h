/*
 * A workbook's charts are drawn from tables. These are made from the same `charts` as the page's.
 */
#pragma once

#include "core/json.h"

enum chart_subject { CHARTS_OF_PORTS, CHARTS_OF_PLATFORMS };
enum { CHART_TABLE_COUNT = 3 };

struct chart_tables {
    struct table tables[CHART_TABLE_COUNT];
    const char *captions[CHART_TABLE_COUNT];
};

/* The rows of each port or network stand together. */
void chart_tables_make(struct chart_tables *made, json_object *charts, enum chart_subject subject,
                       double threshold_pct);
void chart_tables_free(struct chart_tables *made);
