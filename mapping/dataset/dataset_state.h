/* The inside of a dataset, for the files of this folder. */
#pragma once

#include "mapping/dataset/collector.h"
#include "mapping/dataset/dataset.h"
#include "mapping/dataset/guests.h"
#include "mapping/dataset/identity.h"
#include "mapping/dataset/joining.h"
#include "mapping/sources/deltas.h"

struct dataset {
    struct dataset_options options;
    struct file_set *files;
    struct collector *collectors; /* one for each job; they own what entries point to */
    struct sorter *facts, *measurements;
    struct assumed_systems assumed;
    struct contents_of_inputs contents;
    uint64_t records_used, pcie_records, entry_count;

    /* If set, this sees each entry before it is mapped. It stops the run by returning false. */
    bool (*watch)(void *context, const struct entry *entry);
    void *watcher;

    struct resolver resolver;
    struct deltas deltas;
    struct ordering ordering;
    struct joining joining;
    struct troubles troubles;
    struct guests guests;
    bool judges_guests;     /* there are some, and this is for a report */
    int64_t complete_until; /* every row that starts before this has reached the ordering */
    int64_t longest_across; /* of the rows that reach over --from or --to */
    uint64_t entries_taken, rows, rows_without_configuration;
    atomic_uint_least64_t entries_reported;
    bool failed;
};

/* If either sorter has failed, this reports why and returns false. */
bool dataset_check_sorters(const struct dataset *dataset);

/* Makes, and frees, all that turns the sorted entries into rows. */
void dataset_start_mapping(struct dataset *dataset);
void dataset_stop_mapping(struct dataset *dataset);

/* The next row in the order of `convert`, or NULL. Give it back when done with it. */
struct row *dataset_next_row(struct dataset *dataset);
void dataset_give_back(struct dataset *dataset, struct row *row);
