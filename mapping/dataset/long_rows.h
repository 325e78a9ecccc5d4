/*
 * A row gives way to the shorter rows that it contains, since they show the peaks that it hides. It
 * keeps only the rest of its counts, for the rest of its time. A row without counts gives way to
 * any row that has some.
 */
#pragma once

#include "mapping/dataset/function_rows.h"
#include "mapping/model/parts.h"

/*
 * Replaces `row`, and any long row within it, by their rests. It must be the first that its
 * function has waiting, and all rows that start before its end must have come. Returns the number
 * of rows that were replaced.
 */
uint64_t long_rows_replace(struct row_queue *queue, struct row *row,
                           const struct summing_sets *sets);
