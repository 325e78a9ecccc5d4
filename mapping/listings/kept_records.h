/* The records that a dataset kept whole, each with the functions that it tells of. */
#pragma once

#include "mapping/dataset/dataset.h"
#include "mapping/model/flags.h"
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
    struct function_flags flags; /* of a mention */
};

typedef bool record_take(void *context, const struct kept_record *kept);

/* Shows each record to `take` until that returns false. */
bool dataset_each_kept_record(struct dataset *dataset, record_take *take, void *context);

/*
 * The same, for a dataset whose purpose also keeps the samples: `take` gets the records while
 * `take_samples` is running. It gets them in order and one at a time, but on any thread.
 */
bool dataset_each_kept_record_during(struct dataset *dataset, record_take *take,
                                     bool (*take_samples)(void *context), void *context);
