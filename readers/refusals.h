/* Naming what an input seems to be when zpcie cannot read it. */
#pragma once

#include "readers/input.h"

#define REFUSAL_UNKNOWN                                                                         \
    "this is no SMF dump, z/VM monitor file, Linux snapshot or output of `zpcie convert` that " \
    "zpcie knows; "                                                                             \
    "check that it was transferred in binary, or name its form with --input-format"

#define REFUSAL_PARTITIONED                                                                      \
    "this is a partitioned data set (a library), not a dump; send the sequential data set that " \
    "IFASMFDP or IFASMFDL wrote"

bool is_translated_terse(struct bytes head);

/* True if `head` is something known and unreadable, which the input then records. */
bool refuse_known_form(struct input *input, struct bytes head);
