/* zpcie's figures beside RMF's own report of the same records. */
#pragma once

#include "mapping/dataset/dataset.h"
#include "mapping/proof/rmf_report.h"

struct difference {
    const struct description *function;
    int64_t start;
    uint32_t cell, own_text;
};

struct verification {
    struct rmf_report report;
    bool names_systems; /* otherwise nothing that is said holds a name of the site's */
    bool *is_paired;    /* for each function of the report */
    uint64_t (*verdicts)[VERDICT_COUNT]; /* for each column */
    ARRAY(struct difference) differences;
    uint64_t figures_compared, rows_outside, rows_without_report;
    struct buffer unpaired; /* names the first of the latter */
};

/*
 * Call this after `report` has been read. If nothing could be compared, it reports why and returns
 * false.
 */
bool verification_run(struct verification *verification, struct dataset *dataset,
                      const struct diagnostics *diagnostics);

void verification_table(struct table *table);
bool verification_fill(struct table *table, const struct verification *verification);

void differences_table(struct table *table);
bool differences_fill(struct table *table, const struct verification *verification);

void verification_free(struct verification *verification);
