/* The wording that findings and answers share. */
#pragma once

#include "reports/planning/tables/wording.h"

enum rating { RATING_CRITICAL, RATING_WARNING, RATING_INFO, RATING_GOOD };

extern const char *const rating_names[];
extern const struct highlight rating_tones[];

const char *basis_title(enum basis basis);

/* `; ZVM01 drives 61% of it`, if any system does. */
void append_driver(struct buffer *text, const struct outlook *outlook);

/* `without card 0x017C, RoCE 0x0140 port 1 on 3931-45A01`, for the given loss. */
void append_loss(struct buffer *text, const struct port_view *view, struct failover_day loss);

/* ` at month ends`, if the port's peaks recur. */
void append_recurrence(struct buffer *text, const struct outlook *outlook);

/* Further sentences, if what is said rests on a filter or, with `is_planned`, on assumed load. */
void append_caveats(struct buffer *text, const struct capacity *capacity, bool is_planned);

/* Gives the text a capital and a full stop, and returns it. */
const char *finish_sentence(struct buffer *text);
