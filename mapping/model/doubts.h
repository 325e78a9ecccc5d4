/* Samples that are kept by `convert`, but that no report should count as load. */
#pragma once

#include "mapping/model/sample.h"

enum doubt {
    DOUBT_NONE,
    DOUBT_SOME_ERROR, /* the function had no valid data for part of the time; the sample counts */
    DOUBT_ALL_ERROR,  /* for all of it, so its zeros are a gap */
    DOUBT_IMPOSSIBLE, /* over 400 Gb/s or ten times busy, as from one flipped bit */
};

enum doubt sample_doubt(const struct sample *sample, const struct description *description);
