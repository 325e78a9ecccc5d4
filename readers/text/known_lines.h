/*
 * Hands lines that the handler recognizes straight to it, without a parser, and on several threads.
 */
#pragma once

#include "readers/input.h"

/*
 * Consumes lines from the stream's position up to the first that the handler does not know, and
 * returns their number. `form` has the header, if there is one.
 */
uint64_t offer_lines(struct stream *stream, struct text_lines form);
