/* Records that are framed well but cannot be used. */
#pragma once

#include "readers/input.h"

/* Returns NULL, or what is wrong with a record of a type that zpcie reads. */
const char *record_fault(const struct record *record);

void report_bad_record(struct stream *stream, const struct record *record, const char *fault);
