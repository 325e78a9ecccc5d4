/* The tables and charts of z/OS beside z/VM, which the report and the comparison share. */
#pragma once

#include "core/json.h"
#include "reports/document/platforms.h"

/* These follow the table of each comparison. */
enum {
    PLATFORM_OBSERVATIONS = COMPARISON_COUNT,
    PLATFORM_LEAD,
    PLATFORM_DIFFERENCES,
    PLATFORM_SHARED_PORTS,
    PLATFORM_TABLE_COUNT
};

void platform_tables_declare(struct table tables[PLATFORM_TABLE_COUNT]);

/* Finishes `platforms`, too. */
bool platform_tables_fill(struct table tables[PLATFORM_TABLE_COUNT], struct platforms *platforms,
                          const struct roster *roster);

/* Adds `types` to `charts`: what is drawn for each network or type. */
void platform_charts_add(const struct platforms *platforms, struct json_builder *builder,
                         json_object *charts);
