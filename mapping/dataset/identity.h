/* Completing what a record says of a function from other records and from the site's files. */
#pragma once

#include "mapping/dataset/entries.h"
#include "mapping/dataset/host_names.h"
#include "mapping/model/filter.h"
#include "mapping/site/site.h"

struct identity {
    struct description description;
    const struct description *reported; /* the same, but a renamed Linux host has its latest name */
    bool is_wanted;                     /* by the filter, under either name */
};

/* All entries with one description and origin are completed alike, so the result is cached here. */
struct resolution {
    const struct description *source;
    const struct origin *origin;
    struct provenance provenance; /* that the timelines were chosen for */
    const struct timeline *timelines[2];
    const struct description *facts[2];
    const struct identity *identity; /* with those facts */
    struct description recorded;     /* the source and the origin together */
};

struct resolver {
    struct site *site;
    const struct filter *filter;
    size_t most_functions;
    const struct diagnostics *diagnostics;
    struct map machines, partitions, configurations; /* of timelines */
    struct map resolutions, identities;
    struct host_names host_names;
};

/* False, after saying so, if the map of descriptions has more than `most`. */
bool check_function_count(const struct map *functions, size_t most,
                          const struct diagnostics *diagnostics);

void resolver_init(struct resolver *resolver, struct site *site, const struct filter *filter,
                   size_t most_functions, const struct diagnostics *diagnostics);

/*
 * Takes all ENTRY_MACHINE and ENTRY_CONFIGURATION entries, in order of time, before any resolving.
 */
bool resolver_learn(struct resolver *resolver, const struct entry *fact);

/* `source` must outlive the resolver; `origin` may be NULL. The time is in microseconds. */
const struct resolution *resolver_resolve(struct resolver *resolver,
                                          const struct description *source,
                                          const struct origin *origin, struct provenance provenance,
                                          int64_t time);

/* The lasting copy of a complete description. NULL when memory runs out. */
const struct identity *resolver_identify(struct resolver *resolver,
                                         const struct description *description);

/* `description` must be that of an identity, as those of all rows are. */
static inline const struct identity *identity_of(const struct description *description)
{
    return (const struct identity *)description;
}

void resolver_free(struct resolver *resolver);
