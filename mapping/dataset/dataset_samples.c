/* The sorted entries of a dataset, mapped to samples. */
#include "mapping/dataset/dataset_state.h"

#include "core/clock.h"
#include "core/workers.h"

/*
 * Each batch may move the work to another processor, whose cache is cold, so they are long. Those
 * that are formatted side by side must not be so long that their text outgrows the cache.
 */
enum { BATCH_SIZE = 32768, PARALLEL_BATCH_SIZE = 4096 };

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
    row_queue_add(&dataset->ordering.queue,
                  &(struct row){function, start, end, .provenance = provenance}, packed);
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

static struct row *next_single_row(struct dataset *dataset)
{
    for (;;) {
        struct row *row = ordering_next(&dataset->ordering, dataset->complete_until);
        dataset->failed |=
            dataset->ordering.failed || dataset->ordering.queue.failed || dataset->troubles.failed;
        if (row && !dataset->failed && admit(dataset, row))
            return row;
        if (row)
            row_queue_give_back(&dataset->ordering.queue, row);
        if (dataset->failed || (!row && dataset->complete_until == INT64_MAX))
            return NULL;
        if (!row)
            map_next_entry(dataset);
    }
}

static struct row *next_joined_row(struct dataset *dataset)
{
    struct joining *joining = &dataset->joining;
    for (;;) {
        dataset->failed |= joining->failed || joining->finished.failed;
        struct row *row =
            dataset->failed ? NULL : row_queue_take(&joining->finished, joining->complete_until);
        if (row || dataset->failed || joining->complete_until == INT64_MAX)
            return row;
        if ((row = next_single_row(dataset))) {
            joining_add(joining, row);
            row_queue_give_back(&dataset->ordering.queue, row);
        } else {
            joining_end(joining);
        }
    }
}

static struct row *next_row(struct dataset *dataset)
{
    return dataset->options.joined_length ? next_joined_row(dataset) : next_single_row(dataset);
}

static void give_back(struct dataset *dataset, struct row *row)
{
    row_queue_give_back(dataset->options.joined_length ? &dataset->joining.finished
                                                       : &dataset->ordering.queue,
                        row);
}

const struct troubles *dataset_troubles(const struct dataset *dataset)
{
    return &dataset->troubles;
}

bool dataset_next(struct dataset *dataset, struct sample *sample)
{
    struct row *row = next_row(dataset);
    if (!row)
        return false;
    row_unpack(row, sample);
    give_back(dataset, row);
    return true;
}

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
    for (size_t count = 0; count < most && (row = next_row(dataset)); count++) {
        buffer_append(rows, row, row_size(row));
        give_back(dataset, row);
    }
    dataset->entries_reported = dataset->entries_taken;
    dataset->failed |= rows->failed;
    return rows->length > 0 && !rows->failed;
}

static bool show_batch(struct taking *taking, size_t worker)
{
    const struct buffer *rows = &taking->batches[worker].rows;
    struct sample sample;
    for (size_t at = 0; at < rows->length;) {
        const struct row *row = (const void *)(rows->data + at);
        row_unpack(row, &sample);
        if (!taking->taker->take(taking->taker->context, worker, &sample))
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

struct sample_visit {
    sample_take *take;
    void *context;
};

static bool visit_sample(void *context, size_t worker, const struct sample *sample)
{
    (void)worker;
    const struct sample_visit *visit = context;
    return visit->take(visit->context, sample);
}

bool dataset_each_sample(struct dataset *dataset, sample_take *take, void *context)
{
    struct sample_visit visit = {take, context};
    return dataset_take_all(dataset,
                            &(struct sample_taker){.take = visit_sample, .context = &visit});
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
