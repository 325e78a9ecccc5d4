/* The grammar of one change. */
#pragma once

#include "mapping/site/scenario.h"

enum { MOST_WORDS = 28 };

struct words {
    char items[MOST_WORDS][NAME_SIZE];
    size_t count;
    bool is_garbled; /* a quote is open, or there is too much */
};

/* False with a `complaint` if the words are no change. */
bool change_parse(struct change *change, const struct words *words, struct buffer *complaint);
