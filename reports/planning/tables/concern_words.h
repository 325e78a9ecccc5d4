/* A concern in words, from a few for a table's cell to whole sentences with the evidence. */
#pragma once

#include "reports/planning/tables/wording.h"

/* A few words on why the port's status is not ok, and on who is stranded. */
void append_reason(struct buffer *text, const struct port_view *view);

/* Appends a sentence that says what is wrong. */
void append_concern(struct buffer *text, const struct concern *concern,
                    const struct port_view *view);

/* Appends a sentence on the peak behind the concern. Returns false if there is no such peak. */
bool append_evidence(struct buffer *text, const struct concern *concern);

/* Why the advice is given: the evidence if there is a peak to show, and else the concern. */
void append_cause(struct buffer *text, const struct advice *advice);

/* `at month ends`, `on Sundays`; NULL if the peak is nothing special. */
const char *recurrence_words(const struct recurrence *why);
