/*
 * Saves memory by moving the older part of long series to a temporary file, until they are needed
 * at the end.
 */
#pragma once

#include "reports/statistics/series.h"

/* A zeroed one is empty. */
struct series_file {
    struct scratch_file scratch;
    uint64_t size;
};

struct written_part {
    uint64_t offset;
    size_t count;
};

/* The parts of one series, in order. */
typedef ARRAY(struct written_part) written_parts;

/* Moves the amounts before `slot`, which the series must have, to the file. */
bool series_write_past(struct series_file *file, struct series *series, written_parts *parts,
                       size_t slot, const struct diagnostics *diagnostics);

/* Makes the series whole again, and empties `parts`. */
bool series_restore(const struct series_file *file, struct series *series, written_parts *parts,
                    const struct diagnostics *diagnostics);

void series_file_free(struct series_file *file);
