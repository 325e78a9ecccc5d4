/* When a name is wrong, the message lists some names that would do. This keeps that list short. */
#pragma once

#include "core/buffer.h"

struct candidates {
    struct buffer *text;
    size_t count;
};

/* True if the caller should append the candidate. */
static inline bool candidates_offer(struct candidates *candidates)
{
    enum { MOST_CANDIDATES = 20 };
    if (++candidates->count == MOST_CANDIDATES + 1)
        buffer_append_text(candidates->text, " and more");
    if (candidates->count > MOST_CANDIDATES)
        return false;
    buffer_append_text(candidates->text, candidates->count > 1 ? ", " : "");
    return true;
}
