/*
 * The answer to a question that a capacity meeting asks. It has a headline and at most two short
 * sentences, and is rated as the worst concern that it covers.
 */
#pragma once

#include "reports/document/sentences.h"

struct answer {
    enum rating rating;
    struct buffer headline, detail;
};

/* Words that end a sentence whose figure rests partly on copied load. `concern` may be NULL. */
static inline const char *assumed_mark(const struct concern *concern)
{
    return concern && concern->evidence.is_assumed ? ", partly on assumed load" : "";
}
