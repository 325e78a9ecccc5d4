/* The wording that the parts of the report share. */
#pragma once

#include "reports/planning/tables/concern_words.h"

extern const struct highlight rating_tones[];

const char *basis_title(enum basis basis);

/* `one`, `two`, and from five on digits. */
struct number_text count_text(size_t count);

/* `one two-port 25 Gb/s card`, or `two zEDC cards`. */
void append_cards(struct buffer *text, size_t count, const struct advice *advice);
