/* What a command needs of its inputs. A zeroed purpose asks for the samples. */
#pragma once

#include "readers/record.h"

struct purpose {
    /* Instead of samples: only what each input holds, as for `info` */
    bool lists_contents;

    /* Instead of samples: the records that pass this test, whole and in order of time */
    bool (*keeps)(const struct record *record);
    bool keeps_mentions;   /* with them, which function each measurement was of */
    bool keeps_samples;    /* with them, the samples after all */
    bool keeps_file_order; /* in place of the order of time */

    /* No stored row is matched against a pattern. Tests hold the two ways equal. */
    bool parses_every_line;
};

static inline bool purpose_is_samples(const struct purpose *purpose)
{
    return purpose->keeps_samples || (!purpose->lists_contents && !purpose->keeps);
}
