/*
 * One thread's part of the reading. It hands each record to its source, and passes the resulting
 * entries to the sorters.
 */
#pragma once

#include "mapping/dataset/assumed_systems.h"
#include "mapping/dataset/entries.h"
#include "mapping/dataset/host_names.h"
#include "mapping/dataset/input_contents.h"
#include "mapping/dataset/purpose.h"

struct collector {
    struct intake intake; /* first, so that the sources' calls lead back here */
    struct purpose purpose;
    const struct assumed_systems *assumed;
    struct sorter *facts, *measurements;
    size_t most_functions, lane;

    void *states[SOURCE_COUNT];
    uint64_t records_kept, records_used, pcie_records, entry_count;
    bool has_guests;
    struct contents_of_inputs contents;
    struct host_names host_names;
    struct map descriptions, fact_descriptions, namesakes;
};

/*
 * The caller first sets the members from `intake` to `lane`, except for the intake's callbacks.
 * This sets the rest.
 */
bool collector_init(struct collector *collector);

const struct handler *collector_handler(const struct purpose *purpose);
void collector_end_file(void *context);
void collector_free(struct collector *collector);
