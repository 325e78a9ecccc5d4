/* The sorted entries of a dataset, mapped to samples. */
#include "mapping/dataset/dataset_state.h"

#include "core/clock.h"
#include "core/workers.h"

enum { BATCH_SIZE = 512 };

static bool is_kept(const struct dataset *dataset, const struct resolution *resolution)
{
    return resolution->identity->is_wanted || dataset->options.keeps_unwanted;
}

static void map_observation(struct dataset *dataset, const struct entry *entry,
                            const struct resolution *resolution)
{
    struct observation observation = {&resolution->recorded, resolution->origin->ipl_time,
                                      entry->time};
    struct sample row;
    struct packed_counts packed;
    if (entry->kind == ENTRY_RESET)
        deltas_take_reset(&dataset->deltas, observation);
    else if (entry->kind == ENTRY_ENABLE)
        deltas_take_enable(&dataset->deltas, observation);
    else if (deltas_take_totals(&dataset->deltas, observation, entry->body.data, &row) &&
             is_kept(dataset, resolution))
        ordering_add(&dataset->ordering, &resolution->identity->description, row.start, row.end,
                     sample_pack(&row, &packed));
}

static void map_next_entry(struct dataset *dataset)
{
    struct entry entry;
    if (!entry_next(dataset->measurements, &entry)) {
        dataset->complete_until = INT64_MAX;
        return;
    }
    dataset->entries_taken++;
    const struct resolution *resolution = resolver_resolve(
        &dataset->resolver, entry.head.description, entry_origin(&entry), entry.time);
    if (resolution && entry.kind != ENTRY_ROW)
        map_observation(dataset, &entry, resolution);
    else if (resolution && is_kept(dataset, resolution))
        ordering_add(&dataset->ordering, &resolution->identity->description, entry.time / 1000,
                     entry.head.end, entry.body);
    dataset->complete_until =
        floor_quotient(deltas_earliest_start(&dataset->deltas, entry.time), 1000);
    dataset->failed |= !resolution || dataset->deltas.failed;
}

static struct row *next_row(struct dataset *dataset)
{
    for (;;) {
        struct row *row = ordering_next(&dataset->ordering, dataset->complete_until);
        dataset->failed |= dataset->ordering.failed;
        if (row && !dataset->failed && filter_wants_time(&dataset->options.filter, row->start)) {
            dataset->rows++;
            dataset->rows_without_configuration +=
                row->description->platform == PLATFORM_ZVM && row->description->pchid == UNKNOWN;
            return row;
        }
        bool had_row = row != NULL;
        free(row);
        if (dataset->failed || (!had_row && dataset->complete_until == INT64_MAX))
            return NULL;
        if (!had_row)
            map_next_entry(dataset);
    }
}

static void unpack_row(struct row *row, struct sample *sample)
{
    sample->description = row->description;
    sample->start = row->start;
    sample->end = row->end;
    sample_unpack(row->packed, sample);
    free(row);
}

bool dataset_next(struct dataset *dataset, struct sample *sample)
{
    struct row *row = next_row(dataset);
    if (!row)
        return false;
    unpack_row(row, sample);
    return true;
}

struct batch {
    size_t count;
    struct row *rows[BATCH_SIZE];
    struct sample samples[BATCH_SIZE];
};

struct taking {
    struct dataset *dataset;
    const struct sample_taker *taker;
    struct batch *batches;
};

static bool produce_batch(void *context, size_t worker)
{
    struct taking *taking = context;
    struct batch *batch = &taking->batches[worker];
    batch->count = 0;
    while (batch->count < BATCH_SIZE && (batch->rows[batch->count] = next_row(taking->dataset)))
        batch->count++;
    taking->dataset->entries_reported = taking->dataset->entries_taken;
    return batch->count > 0;
}

static void prepare_batch(void *context, size_t worker)
{
    struct taking *taking = context;
    struct batch *batch = &taking->batches[worker];
    for (size_t i = 0; i < batch->count; i++)
        unpack_row(batch->rows[i], &batch->samples[i]);
    if (taking->taker->prepare)
        taking->taker->prepare(taking->taker->context, worker, batch->samples, batch->count);
}

static bool consume_batch(void *context, size_t worker)
{
    struct taking *taking = context;
    const struct batch *batch = &taking->batches[worker];
    return taking->taker->take(taking->taker->context, worker, batch->samples, batch->count);
}

bool dataset_take_all(struct dataset *dataset, const struct sample_taker *taker)
{
    size_t jobs = dataset->options.files.jobs;
    struct taking taking = {dataset, taker, calloc(jobs, sizeof *taking.batches)};
    struct pipeline pipeline = {produce_batch, prepare_batch, consume_batch, &taking};
    bool taken = taking.batches && pipeline_run(&pipeline, jobs);
    free(taking.batches);
    return taken && !dataset->failed;
}

struct sample_visit {
    sample_take *take;
    void *context;
};

static bool take_batch(void *context, size_t worker, const struct sample *samples, size_t count)
{
    (void)worker;
    const struct sample_visit *visit = context;
    for (size_t i = 0; i < count; i++)
        if (!visit->take(visit->context, &samples[i]))
            return false;
    return true;
}

bool dataset_each_sample(struct dataset *dataset, sample_take *take, void *context)
{
    struct sample_visit visit = {take, context};
    return dataset_take_all(dataset, &(struct sample_taker){.take = take_batch, .context = &visit});
}

bool dataset_restart(struct dataset *dataset, int64_t from, int64_t to)
{
    struct filter *filter = &dataset->options.filter;
    filter->from = MAXIMUM(filter->from, from);
    filter->to = MINIMUM(filter->to, to);
    deltas_free(&dataset->deltas);
    deltas_init(&dataset->deltas);
    ordering_free(&dataset->ordering);
    ordering_init(&dataset->ordering);
    dataset->complete_until = INT64_MIN;
    dataset->entries_taken = dataset->rows = dataset->rows_without_configuration = 0;
    return sorter_rewind(dataset->measurements);
}
