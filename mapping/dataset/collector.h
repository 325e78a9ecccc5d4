/* One thread's share of the reading: records in, entries for the sorters out. */
#pragma once

#include "mapping/dataset/dataset.h"
#include "mapping/dataset/entries.h"
#include "mapping/dataset/survey.h"
#include "mapping/sources/converted.h"

struct collector {
    enum purpose purpose;
    const char *assumed_system;
    struct sorter *facts, *measurements;
    size_t lane;

    size_t file;
    uint64_t records_kept, records_used, pcie_records, entry_count;
    struct survey survey;
    struct converted_reader converted;
    struct map descriptions, fact_descriptions, origins;
    ARRAY(struct origin *) placeholders;

    /* The monitor file being read */
    struct input *input;
    const struct origin *origin;
    struct origin *placeholder;

    struct sample sample;
    struct packed_counts packed;
};

/* Completes a collector whose first five members are set. */
void collector_init(struct collector *collector);

const struct handler *collector_handler(enum purpose purpose);
void collector_end_file(void *context);
void collector_free(struct collector *collector);
