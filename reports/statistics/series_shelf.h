/* A temporary file for the past of long series, which are not needed until the end. */
#pragma once

#include "reports/statistics/series.h"

/* A zeroed shelf is empty. */
struct series_shelf {
    struct scratch_file file;
    uint64_t size;
};

struct shelved_part {
    uint64_t offset;
    size_t count;
};

/* The parts of one series, in order. */
typedef ARRAY(struct shelved_part) shelved_parts;

/* Moves the amounts before `slot`, which the series must have, to the shelf. */
bool series_shelve(struct series_shelf *shelf, struct series *series, shelved_parts *parts,
                   size_t slot, const struct diagnostics *diagnostics);

/* Makes the series whole again, and empties `parts`. */
bool series_restore(const struct series_shelf *shelf, struct series *series, shelved_parts *parts,
                    const struct diagnostics *diagnostics);

void series_shelf_free(struct series_shelf *shelf);
