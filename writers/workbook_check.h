/* libxlsxwriter does not check all its writes to temporary files, so its result is checked. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/*
 * Whether the zip file is whole, each of its XML parts is well-formed, and each sheet is larger
 * than its rows were. `row_sizes` has an item for each sheet. After false, errno is 0 unless it
 * tells why.
 */
bool workbook_is_whole(const char *path, const uint64_t *row_sizes, size_t sheet_count);
