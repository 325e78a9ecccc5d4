/*
 * The last step to the order of `convert`. A z/VM row is complete only at its end, so rows wait
 * here until none can come before them. Duplicates meet here too, and are dropped.
 */
#pragma once

#include "core/heap.h"
#include "mapping/model/grouping.h"
#include "mapping/sources/source.h"

/* A finished sample with its counts packed. */
struct row {
    const struct description *description;
    int64_t start, end;
    uint64_t system_rank; /* the platform and the first bytes of the name, to compare quickly */
    struct provenance provenance;
    uint32_t pfid, length;
    uint8_t packed[];
};

enum {
    SPARE_STEP = 64,
    SPARE_SIZES = (sizeof(struct row) + sizeof(struct packed_counts)) / SPARE_STEP + 1
};

struct ordering {
    pointer_heap waiting;
    void *spares[SPARE_SIZES]; /* for each size a list of rows that have been given back */
    struct grouping functions; /* how far the rows of each function have come */
    uint64_t duplicates;
    uint64_t overlaps; /* z/OS rows of a function that was measured twice, which were dropped */
    uint64_t repeats;  /* those that one record has for the same function, which were kept */
    bool failed;
};

void ordering_init(struct ordering *ordering);
void ordering_add(struct ordering *ordering, const struct description *description, int64_t start,
                  int64_t end, struct provenance provenance, struct bytes packed);

/* The next row if it starts before `limit`, or else NULL. Give it back when done with it. */
struct row *ordering_next(struct ordering *ordering, int64_t limit);

void ordering_give_back(struct ordering *ordering, struct row *row);

void ordering_free(struct ordering *ordering);
