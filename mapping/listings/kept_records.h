/* The records that a dataset kept whole, each with the functions that it tells of. */
#pragma once

#include "mapping/dataset/dataset.h"
#include "readers/layouts/record_types.h"

struct kept_record {
    const struct input *input;
    struct record record; /* without a type for a mere mention, which has no input either */
    int64_t start, end;   /* equal for a monitor record */
    /*
     * The record's functions that pass the filter; there is at least one. A record that is about no
     * function has its system here instead.
     */
    const struct description *const *functions;
    size_t function_count;
};

/* Shows each record to `take` until that returns false. */
bool dataset_each_kept_record(struct dataset *dataset,
                              bool (*take)(void *context, const struct kept_record *kept),
                              void *context);
