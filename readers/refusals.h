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

#define REMEDY_JOIN                                                                              \
    "join the volumes first: .z01, .z02 and .zip with `zip -s 0 NAME.zip --out whole.zip`, and " \
    "others with `cat`"

bool is_translated_terse(struct bytes head);

/* A later volume of a split archive begins anywhere, so that only its name tells what it is. */
void refuse_if_named_as_volume(struct input *input);

/*
 * If `head` is the start of a known form that zpcie cannot read, this records that in the input,
 * and returns true.
 */
bool refuse_known_form(struct input *input, struct bytes head);
