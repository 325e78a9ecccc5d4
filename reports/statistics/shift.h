/* The part of the week that a report is about, such as `mon-fri 08:00-17:00`. */
#pragma once

#include "core/bytes.h"

/* A zeroed shift is the whole week. */
struct shift {
    const char *text;
    unsigned days;    /* a bit for each, Monday lowest */
    int64_t from, to; /* times of day; a shift that ends before it starts runs into the next day */
};

/* Days, hours or both. `text` must outlive the shift. */
bool shift_parse(const char *text, struct shift *shift);

bool shift_contains(const struct shift *shift, int64_t local_time);
