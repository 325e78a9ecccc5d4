/* Recognizes what zpcie wrote itself, and may therefore replace. */
#pragma once

#include "core/table.h"

/* `table` is what the file would hold as CSV, or NULL for a whole report in any format. */
bool is_own_report(const char *path, const struct table *table);

/* The `name` of zpcie's Data Packages, which stands at the top of their description. */
#define PACKAGE_NAME "zpcie-archive"

bool is_own_package(const char *description_path);
