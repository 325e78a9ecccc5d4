/* Passing over the lines that the handler can take without a parser, on as many threads as it may.
 */
#pragma once

#include "readers/input.h"

/*
 * Consumes lines from the stream's position up to the first that the handler does not know, and
 * returns their number. `form` has the header, if there is one.
 */
uint64_t offer_lines(struct stream *stream, struct text_lines form);
