/* What `compare` and `usage` group by: the words of --by, of which any number can be chosen. */
#pragma once

#include "core/table.h"
#include "mapping/model/grouping.h"
#include "reports/statistics/settings.h"

/* A choice has a bit for each. Its columns come in this order. */
enum grouping_word {
    BY_PLATFORM,
    BY_FUNCTION,
    BY_OWNER,
    BY_SYSTEM,
    BY_ADAPTER,
    BY_MACHINE,
    BY_PCHID,
    BY_PFID,
    BY_TYPE,
    BY_NETWORK,
    GROUPING_COUNT
};

#define BY(word) (1U << BY_##word)

/* Returns false with a `complaint` that lists the `allowed` words, if the list has another. */
bool groupings_parse(const char *list, unsigned allowed, unsigned *by, struct buffer *complaint);

/* The parts of a description that tell the groups apart. */
unsigned groupings_parts(unsigned by);

/* The names of the tables of `compare` and `usage`. */
const char *groupings_compare_name(unsigned by);
const char *groupings_usage_name(unsigned by);

/* Adds the columns that name a group. */
void groupings_add_columns(struct table *table, unsigned by);

/*
 * The key of a function's group, with any `more_parts`. Its network is the site's, and is spelled
 * as in a key that `known` has already.
 */
struct description groupings_key(unsigned by, unsigned more_parts,
                                 const struct description *function, const struct grouping *known,
                                 const struct settings *settings);

/* Whether a group of this type joins RoCE and Network Express. */
bool groupings_join_ethernet(unsigned by, int64_t type);

/* A function without a port number may be counted to its PCHID's port, but not as a function. */
static inline bool groupings_join_ports(unsigned by)
{
    return (by & (BY(ADAPTER) | BY(FUNCTION))) == BY(ADAPTER);
}
