/* What `info` tells of the inputs, gathered by each reading thread. */
#pragma once

#include "mapping/model/description.h"
#include "readers/input.h"

struct system_name {
    char text[sizeof blank_description.system];
};

struct period {
    bool is_known;
    int64_t first, last;
};

struct input_contents {
    const struct input *input;
    unsigned platforms;
    uint64_t measurements;
    struct period measured, written;
    struct map systems, smf_ids;
};

struct kind_count {
    struct record_kind kind;
    uint64_t count;
};

struct contents_of_inputs {
    struct map inputs; /* of input_contents */
    struct map kinds;  /* of kind_count */
};

void contents_init(struct contents_of_inputs *contents);

/* Each is false when memory runs out. */
bool contents_add_record(struct contents_of_inputs *contents, const struct input *input,
                         const struct record *record);
bool contents_add_system(struct contents_of_inputs *contents, const struct input *input,
                         const struct description *system);
bool contents_add_period(struct contents_of_inputs *contents, const struct input *input,
                         int64_t start, int64_t end, bool is_measurement);

/* Moves what `other` has gathered into `contents`. */
bool contents_merge(struct contents_of_inputs *contents, struct contents_of_inputs *other);

void contents_free(struct contents_of_inputs *contents);
