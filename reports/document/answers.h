/* The questions that a capacity meeting asks, each answered with a headline and a sentence. */
#pragma once

#include "reports/document/sentences.h"
#include "reports/measured/compare.h"

struct answer {
    enum rating rating;
    struct buffer headline, detail;
};

static inline void answer_say(struct answer *answer, enum rating rating, const char *headline,
                              const char *detail)
{
    answer->rating = rating;
    buffer_append_text(&answer->headline, headline);
    buffer_append_text(&answer->detail, detail);
}

void answer_when(struct answer *answer, const struct capacity *capacity);
void answer_who(struct answer *answer, const struct capacity *capacity);
void answer_failover(struct answer *answer, const struct capacity *capacity);
void answer_platforms(struct answer *answer, const struct comparison *comparison);
