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

struct input_survey {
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

struct survey {
    struct map inputs; /* of input_survey */
    struct map kinds;  /* of kind_count */
};

void survey_init(struct survey *survey);

/* Each is false when memory runs out. */
bool survey_any_record(struct survey *survey, const struct input *input,
                       const struct record *record);
bool survey_system(struct survey *survey, const struct input *input,
                   const struct description *system);
bool survey_period(struct survey *survey, const struct input *input, int64_t start, int64_t end,
                   bool is_measurement);

/* Moves what `other` has gathered into `survey`. */
bool survey_merge(struct survey *survey, struct survey *other);

void survey_free(struct survey *survey);
