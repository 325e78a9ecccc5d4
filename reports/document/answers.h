/*
 * The questions that a capacity meeting asks. Each gets a headline and at most two short sentences,
 * and is rated as the worst concern that it covers.
 */
#pragma once

#include "reports/document/platforms.h"
#include "reports/document/sentences.h"

struct answer {
    enum rating rating;
    struct buffer headline, detail;
};

void answer_when(struct answer *answer, const struct capacity *capacity);
void answer_who(struct answer *answer, const struct capacity *capacity);
void answer_failover(struct answer *answer, const struct capacity *capacity);
void answer_platforms(struct answer *answer, const struct platforms *platforms);

/* To end a sentence with. `concern` may be NULL. */
static inline const char *assumed_mark(const struct concern *concern)
{
    return concern && concern->evidence.is_assumed ? ", partly on assumed load" : "";
}
