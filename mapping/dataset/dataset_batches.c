/* Handing the samples of a dataset to their taker, in batches and on several threads. */
#include "mapping/dataset/dataset_state.h"

#include "core/workers.h"

/*
 * Each batch may move the work to another processor, whose cache is cold, so they are long. Those
 * that are formatted side by side must not be so long that their text outgrows the cache.
 */
enum { BATCH_SIZE = 32768, PARALLEL_BATCH_SIZE = 4096 };

/* Rows stay packed until they are used: as samples, a batch would not fit the processor's cache. */
struct batch {
    struct buffer rows;
    bool is_first, is_refused;
    char apart[128]; /* keeps the batches of different threads off each other's cache lines */
};

struct taking {
    struct dataset *dataset;
    const struct sample_taker *taker;
    bool has_batches;
    struct batch batches[MOST_JOBS];
};

static size_t row_size(const struct row *row)
{
    size_t size = sizeof *row + row->length;
    return size + (0 - size) % _Alignof(struct row);
}

static bool produce_batch(void *context, size_t worker)
{
    struct taking *taking = context;
    struct dataset *dataset = taking->dataset;
    struct buffer *rows = &taking->batches[worker].rows;
    rows->length = 0;
    taking->batches[worker].is_first = !taking->has_batches;
    taking->has_batches = true;
    struct row *row;
    size_t most = taking->taker->is_parallel ? PARALLEL_BATCH_SIZE : BATCH_SIZE;
    for (size_t count = 0; count < most && (row = dataset_next_row(dataset)); count++) {
        buffer_append(rows, row, row_size(row));
        dataset_give_back(dataset, row);
    }
    dataset->entries_reported = dataset->entries_taken;
    dataset->failed |= rows->failed;
    return rows->length > 0 && !rows->failed;
}

static bool show_batch(struct taking *taking, size_t worker)
{
    const struct sample_taker *taker = taking->taker;
    const struct buffer *rows = &taking->batches[worker].rows;
    struct sample sample;
    for (size_t at = 0; at < rows->length;) {
        const struct row *row = (const void *)(rows->data + at);
        bool is_gap = taking->dataset->options.is_for_report && row_is_gap(row);
        bool (*take)(void *, size_t, const struct sample *) = row->is_apart ? taker->take_unwanted
                                                              : is_gap      ? taker->take_gap
                                                                            : taker->take;
        row_unpack(row, &sample);
        if (take && !take(taker->context, worker, &sample))
            return false;
        at += row_size(row);
    }
    return true;
}

static void transform_batch(void *context, size_t worker)
{
    struct taking *taking = context;
    const struct sample_taker *taker = taking->taker;
    struct batch *batch = &taking->batches[worker];
    batch->is_refused = !show_batch(taking, worker);
    if (!batch->is_refused && taker->work_on_batch)
        taker->work_on_batch(taker->context, worker, batch->is_first);
}

static bool consume_batch(void *context, size_t worker)
{
    struct taking *taking = context;
    const struct sample_taker *taker = taking->taker;
    bool is_shown =
        taker->is_parallel ? !taking->batches[worker].is_refused : show_batch(taking, worker);
    return is_shown && (!taker->end_batch || taker->end_batch(taker->context, worker));
}

bool dataset_take_all(struct dataset *dataset, const struct sample_taker *taker)
{
    struct taking taking = {.dataset = dataset, .taker = taker};
    struct pipeline pipeline = {produce_batch, taker->is_parallel ? transform_batch : NULL,
                                consume_batch, &taking};
    size_t jobs = dataset->options.files.jobs;
    /* Otherwise there is work for just one that makes batches and one that takes them. */
    bool taken = pipeline_run(&pipeline, taker->is_parallel ? jobs : MINIMUM(jobs, 2));
    for (size_t i = 0; i < MOST_JOBS; i++)
        buffer_free(&taking.batches[i].rows);
    return taken && !dataset->failed;
}

static bool visit_sample(void *context, size_t worker, const struct sample *sample)
{
    (void)worker;
    const struct sample_visitor *visit = context;
    return visit->take(visit->context, sample);
}

static bool visit_gap(void *context, size_t worker, const struct sample *sample)
{
    (void)worker;
    const struct sample_visitor *visit = context;
    return !visit->take_gap || visit->take_gap(visit->context, sample);
}

static bool visit_unwanted(void *context, size_t worker, const struct sample *sample)
{
    (void)worker;
    const struct sample_visitor *visit = context;
    return !visit->take_unwanted || visit->take_unwanted(visit->context, sample);
}

bool dataset_visit(struct dataset *dataset, struct sample_visitor visitor)
{
    return dataset_take_all(dataset, &(struct sample_taker){.take = visit_sample,
                                                            .take_gap = visit_gap,
                                                            .take_unwanted = visit_unwanted,
                                                            .context = &visitor});
}
