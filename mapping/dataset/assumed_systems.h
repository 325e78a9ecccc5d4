/*
 * The systems of monitor files without a D1R4. The user names each, for the whole run or when the
 * file is added to a history. If other data has just one z/VM system of that name, it is that one.
 */
#pragma once

#include "core/map.h"
#include "mapping/sources/source.h"
#include "readers/files.h"

struct assumed_systems {
    const char *usual; /* the run's own name, or NULL */
    struct map by_name;
};

/* False when memory runs out. */
bool assumed_systems_init(struct assumed_systems *assumed, const struct file_set *files,
                          const char *usual);
/* NULL if no name is given for that file. */
const struct origin *assumed_origin_of(const struct assumed_systems *assumed,
                                       const struct file *file);

/* Whether a system of the data could be one of them. */
bool assumed_systems_match(const struct assumed_systems *assumed, const struct description *system);
/* Takes all those, in any order. Call assumed_systems_settle after the last. */
void assumed_systems_offer(struct assumed_systems *assumed, const struct description *system);
void assumed_systems_settle(struct assumed_systems *assumed);

void assumed_systems_free(struct assumed_systems *assumed);
