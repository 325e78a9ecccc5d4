/* Work on several threads, with results that do not depend on how many. */
#pragma once

#include "core/bytes.h"

#define MOST_JOBS 64

/*
 * Calls `work` once on each of `jobs` threads, the caller's among them, and waits for all.
 * If no thread can be started there are fewer calls, so they must share out the work themselves.
 */
void workers_run(size_t jobs, void (*work)(void *context, size_t worker), void *context);

/*
 * Batches pass through three steps. `produce` and `consume` each run on one thread at a time and
 * see the batches in the same order; `transform`, which may be NULL, runs on all at once.
 * A worker has one batch at a time, so its number can stand for its batch.
 */
struct pipeline {
    bool (*produce)(void *context, size_t worker); /* false when there is no more */
    void (*transform)(void *context, size_t worker);
    bool (*consume)(void *context, size_t worker); /* false stops the pipeline */
    void *context;
};

/* Returns false if `consume` stopped the pipeline. */
bool pipeline_run(const struct pipeline *pipeline, size_t jobs);
