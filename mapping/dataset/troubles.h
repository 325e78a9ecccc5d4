/* Functions that were in error or unmeasured, or gave figures that cannot be true. */
#pragma once

#include "core/diagnostics.h"
#include "mapping/model/doubts.h"
#include "mapping/model/grouping.h"

struct trouble {
    struct description key;
    const struct description *function; /* as it was last seen in trouble; NULL if it never was */
    uint64_t errors, impossible_rows;
    int64_t last_error, first_impossible;
    bool is_in_error; /* known to be, when it was last heard of */
    int64_t in_error_since, last_heard;
    int64_t unmeasured_time, first_unmeasured, last_unmeasured; /* while its block stood still */
};

struct troubles {
    struct grouping functions;
    uint64_t rows_in_error; /* for all of their interval */
    bool failed;
};

void troubles_init(struct troubles *troubles);

/* Only rows tell of trouble, so stored rows tell the same as the records that they came from. */
void troubles_take_row(struct troubles *troubles, const struct description *function, int64_t start,
                       int64_t end, enum doubt doubt);

/* The minute in which a function recovers from an error is not worth a word. */
bool trouble_was_unmeasured(const struct trouble *trouble);

/* `are_left_out` is true for reports, which leave impossible rows out, and false for `convert`. */
void troubles_give_notes(const struct troubles *troubles, bool are_left_out,
                         const struct diagnostics *diagnostics);
