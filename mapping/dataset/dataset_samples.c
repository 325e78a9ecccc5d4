/* The sorted entries of a dataset, mapped to samples. */
#include "mapping/dataset/dataset_state.h"

#include "core/clock.h"
#include "core/workers.h"

enum { BATCH_SIZE = 512 };

static bool is_kept(const struct dataset *dataset, const struct resolution *resolution)
{
    return resolution->identity->is_wanted || dataset->options.keeps_unwanted;
}

/* A function that is frozen in error gives no rows, so its state is followed here. */
static void follow_errors(struct dataset *dataset, const struct entry *entry,
                          const struct description *function)
{
    int64_t time = floor_quotient(entry->time, 1000);
    enum error_state state = status_is_error(function->status) ? ERROR_LASTING
                             : entry->kind == ENTRY_ERROR      ? ERROR_PASSING
                                                               : ERROR_NONE;
    if (entry->kind != ENTRY_RESET && filter_wants_time(&dataset->options.filter, time))
        troubles_take_state(&dataset->troubles, function, time, state);
}

static void queue_row(struct dataset *dataset, const struct description *function, int64_t start,
                      int64_t end, struct provenance provenance, struct bytes packed)
{
    if (dataset->judges_guests && function->platform == PLATFORM_ZVM)
        guests_cover(&dataset->guests, function, start, end);
    ordering_add(&dataset->ordering, function, start, end, provenance, packed);
}

static void map_observation(struct dataset *dataset, const struct entry *entry,
                            const struct resolution *resolution)
{
    const struct description *function = &resolution->identity->description;
    struct observation observation = {&resolution->recorded, resolution->origin->ipl_time,
                                      entry->time};
    struct sample row;
    struct packed_counts packed;
    if (is_kept(dataset, resolution))
        follow_errors(dataset, entry, function);
    if (entry->kind == ENTRY_RESET)
        deltas_take_reset(&dataset->deltas, observation);
    else if (entry->kind == ENTRY_ENABLE)
        deltas_take_enable(&dataset->deltas, observation);
    else if (entry->kind == ENTRY_TOTALS &&
             deltas_take_totals(&dataset->deltas, observation, entry->body.data, &row) &&
             is_kept(dataset, resolution))
        queue_row(dataset, function, row.start, row.end,
                  (struct provenance){.record = 1, .doubt = (uint16_t)sample_doubt(&row, function)},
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
    const struct resolution *resolution =
        resolver_resolve(&dataset->resolver, entry.head.description, entry_origin(&entry),
                         entry.head.provenance, entry.time);
    if (resolution && entry.kind != ENTRY_ROW)
        map_observation(dataset, &entry, resolution);
    else if (resolution && is_kept(dataset, resolution))
        queue_row(dataset, &resolution->identity->description, entry.time / 1000, entry.head.end,
                  entry.head.provenance, entry.body);
    dataset->complete_until =
        floor_quotient(deltas_earliest_start(&dataset->deltas, entry.time), 1000) -
        (dataset->judges_guests ? GUEST_DELAY : 0);
    dataset->failed |= !resolution || dataset->deltas.failed || dataset->guests.failed;
}

static bool admit(struct dataset *dataset, const struct row *row)
{
    const struct description *function = row->description;
    enum doubt doubt = row->provenance.doubt;
    if (!filter_wants_time(&dataset->options.filter, row->start))
        return false;
    dataset->rows++;
    if (dataset->judges_guests && !guests_admit(&dataset->guests, function, row->start, row->end))
        return false;
    dataset->rows_without_configuration +=
        function->platform == PLATFORM_ZVM && function->pchid == UNKNOWN;
    troubles_take_row(&dataset->troubles, function, row->start, doubt,
                      function->platform == PLATFORM_ZOS || !row->provenance.record);
    return doubt < DOUBT_ALL_ERROR || !dataset->options.leaves_out_doubtful;
}

static struct row *next_row(struct dataset *dataset)
{
    for (;;) {
        struct row *row = ordering_next(&dataset->ordering, dataset->complete_until);
        dataset->failed |= dataset->ordering.failed || dataset->troubles.failed;
        if (row && !dataset->failed && admit(dataset, row))
            return row;
        bool had_row = row != NULL;
        free(row);
        if (dataset->failed || (!had_row && dataset->complete_until == INT64_MAX))
            return NULL;
        if (!had_row)
            map_next_entry(dataset);
    }
}

const struct troubles *dataset_troubles(const struct dataset *dataset)
{
    return &dataset->troubles;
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
    grouping_free(&dataset->troubles.functions, NULL);
    troubles_init(&dataset->troubles);
    guests_free(&dataset->guests);
    guests_init(&dataset->guests);
    dataset->complete_until = INT64_MIN;
    dataset->entries_taken = dataset->rows = dataset->rows_without_configuration = 0;
    return sorter_rewind(dataset->measurements);
}
