/* Sorting any number of entries in bounded memory, by spilling sorted runs to a temporary file. */
#pragma once

#include "core/diagnostics.h"

struct sort_key {
    int64_t major;
    uint64_t minor;
};

/* Each of `lanes` threads adds through its own lane. They share `budget` bytes. */
struct sorter *sorter_create(size_t lanes, size_t budget);

/* The entry is `head` followed by `body`. */
bool sorter_add(struct sorter *sorter, size_t lane, struct sort_key key, struct bytes head,
                struct bytes body);

/* Ends the adding. */
bool sorter_finish(struct sorter *sorter);

/* Starts again from the first entry. */
bool sorter_rewind(struct sorter *sorter);

/* The next entry, valid until the next call. False at the end or on failure. */
bool sorter_next(struct sorter *sorter, struct sort_key *key, struct bytes *entry);

/* If anything has failed, this reports why and returns false. */
bool sorter_check(const struct sorter *sorter, const struct diagnostics *diagnostics);

void sorter_free(struct sorter *sorter);
