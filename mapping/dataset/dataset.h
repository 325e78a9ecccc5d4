/* All the inputs of a run, read, put in order and mapped to the common model. */
#pragma once

#include "core/table.h"
#include "core/zone.h"
#include "mapping/dataset/purpose.h"
#include "mapping/dataset/troubles.h"
#include "mapping/model/filter.h"
#include "mapping/model/sample.h"
#include "mapping/site/site.h"
#include "readers/files.h"

/* What becomes of the rows that the lists of the filter do not want. */
enum unwanted_rows { UNWANTED_DROPPED, UNWANTED_KEPT, UNWANTED_APART };

/* Whatever these point to must outlive the dataset. */
/* With this many distinct functions, the most demanding command still fits in 2 GB. */
enum { MOST_FUNCTIONS = 200000, MOST_FUNCTIONS_IN_PAGE = 60000 };

struct dataset_options {
    struct purpose purpose;
    struct file_options files;
    struct filter filter;
    enum unwanted_rows unwanted;
    bool is_for_report;         /* leaves out what would count twice, and sets the gaps apart */
    struct zone zone;           /* of slots, and of stored times that name none */
    struct site *site;          /* may be NULL */
    const char *assumed_system; /* may be NULL */
    int64_t joined_length;      /* shorter rows are joined into slots of this length; 0 for none */
    size_t sort_budget;         /* in bytes; 0 for the usual */
    size_t most_functions;      /* 0 for MOST_FUNCTIONS */
};

/* Reads every file. NULL on failure. */
struct dataset *dataset_read(struct file_set *files, const struct dataset_options *options);

/* The next sample in the order of `convert`. False at the end, and on failure. */
bool dataset_next(struct dataset *dataset, struct sample *sample);

/*
 * Receives all samples, in batches that the threads take in turn.
 *
 * `take` gets each sample. Unless `is_parallel` is set, only one thread calls it at a time, and in
 * order. If it is set, all threads call it at once, and `work_on_batch` follows each batch on the
 * same thread. `end_batch` always comes last, one batch at a time and in order.
 *
 * For a report, `take_gap` gets the rows that are no measure of load, in place of `take`: those
 * that are unmeasured, in error throughout, or impossible. `take_unwanted` gets those of
 * UNWANTED_APART.
 *
 * Each stops the run by returning false. All but `take` may be NULL.
 */
struct sample_taker {
    bool (*take)(void *context, size_t worker, const struct sample *sample);
    void (*work_on_batch)(void *context, size_t worker, bool is_first);
    bool (*end_batch)(void *context, size_t worker);
    bool is_parallel;
    void *context;
    bool (*take_gap)(void *context, size_t worker, const struct sample *sample);
    bool (*take_unwanted)(void *context, size_t worker, const struct sample *sample);
};

bool dataset_take_all(struct dataset *dataset, const struct sample_taker *taker);

/* Simpler forms, for a caller that wants the samples one by one. */
typedef bool sample_take(void *context, const struct sample *sample);

struct sample_visitor {
    sample_take *take, *take_gap, *take_unwanted;
    void *context;
};

bool dataset_visit(struct dataset *dataset, struct sample_visitor visitor);

static inline bool dataset_each_sample(struct dataset *dataset, sample_take *take, void *context)
{
    return dataset_visit(dataset, (struct sample_visitor){take, .context = context});
}

/* Gives the samples once more, but only those that start from `from` and before `to`. */
bool dataset_restart(struct dataset *dataset, int64_t from, int64_t to);

/* The functions that were in error or unmeasured, among the samples taken so far. */
const struct troubles *dataset_troubles(const struct dataset *dataset);

/*
 * Call this once, at the end. If all samples were taken, it gives the closing notes. Returns false
 * if anything has failed.
 */
bool dataset_finish(struct dataset *dataset, bool was_all_taken);

/* The share of the samples that have been taken, from 0 to 1. Any thread may ask. */
double dataset_progress(const struct dataset *dataset);

/* One row that tells what was read and skipped. */
void summary_table(struct table *table);
bool summary_fill(struct table *table, const struct dataset *dataset);

void dataset_free(struct dataset *dataset);
