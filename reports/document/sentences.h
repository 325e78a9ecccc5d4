/* The wording that the parts of the report share. */
#pragma once

#include "reports/planning/tables/concern_words.h"
#include "reports/planning/tables/order_table.h"

extern const struct highlight rating_tones[];

const char *basis_title(enum basis basis);

/* `84 days of data, from 2 February 2026 to 26 April 2026` */
struct phrase_text span_title(struct time_span span, const struct zone *zone);

/* What stands in its place if there is no data. */
const char *no_data_title(const struct settings *settings);

/* `one`, `two`, and from five on digits. */
struct number_text count_text(size_t count);

/* `one Network Express 25G card`; without a product, `one two-port 25 Gb/s card`. */
void append_cards(struct buffer *text, const struct order *order);
