/* The sorted entries of a dataset, mapped to samples. */
#include "mapping/dataset/dataset_state.h"

#include "core/clock.h"
#include "mapping/dataset/function_rows.h"

static bool is_kept(const struct dataset *dataset, const struct resolution *resolution)
{
    return resolution->identity->is_wanted || dataset->options.unwanted != UNWANTED_DROPPED;
}

static void queue_row(struct dataset *dataset, const struct description *function, int64_t start,
                      int64_t end, struct provenance provenance, struct bytes packed)
{
    bool is_apart =
        dataset->options.unwanted == UNWANTED_APART && !identity_of(function)->is_wanted;
    if (dataset->judges_guests && function->platform == PLATFORM_ZVM && !is_apart &&
        function->status != STATUS_UNMEASURED && provenance.doubt != DOUBT_ALL_ERROR)
        guests_cover(&dataset->guests, function, start, end);
    ordering_add(&dataset->ordering, &(struct row){function, start, end, .provenance = provenance},
                 packed);
}

static void receive_row(void *context, const struct sample *row, struct row_state state)
{
    struct dataset *dataset = context;
    const struct description *function = row->description;
    if (state.status != function->status || state.error_seen) {
        struct description changed = *function;
        changed.status = state.status;
        changed.error_seen = state.error_seen ? 0 : UNKNOWN;
        const struct identity *identity = resolver_identify(&dataset->resolver, &changed);
        dataset->failed |= !identity;
        function = identity ? &identity->description : function;
    }
    struct packed_counts packed;
    queue_row(dataset, function, row->start, row->end,
              (struct provenance){.record = 1, .doubt = (uint16_t)sample_doubt(row, function)},
              sample_pack(row, &packed));
}

void dataset_start_mapping(struct dataset *dataset)
{
    deltas_init(&dataset->deltas, (struct row_receiver){receive_row, dataset});
    ordering_init(&dataset->ordering);
    troubles_init(&dataset->troubles);
    guests_init(&dataset->guests);
    dataset->complete_until = INT64_MIN;
    dataset->entries_taken = dataset->rows = dataset->rows_without_configuration = 0;
}

void dataset_stop_mapping(struct dataset *dataset)
{
    deltas_free(&dataset->deltas);
    ordering_free(&dataset->ordering);
    grouping_free(&dataset->troubles.functions, NULL);
    guests_free(&dataset->guests);
}

static void map_observation(struct dataset *dataset, const struct entry *entry,
                            const struct resolution *resolution)
{
    const struct description *function =
        is_kept(dataset, resolution) ? &resolution->identity->description : NULL;
    struct observation observation = {&resolution->recorded, function, resolution->origin->ipl_time,
                                      entry->time};

    if (entry->kind == ENTRY_RESET)
        deltas_take_reset(&dataset->deltas, observation);
    else if (entry->kind == ENTRY_ENABLE)
        deltas_take_enable(&dataset->deltas, observation);
    else if (entry->kind == ENTRY_ERROR)
        deltas_take_error(&dataset->deltas, observation);
    else if (entry->kind == ENTRY_TOTALS)
        deltas_take_totals(&dataset->deltas, observation, entry->body.data);
}

static void map_next_entry(struct dataset *dataset)
{
    struct entry entry;
    if (!entry_next(dataset->measurements, &dataset->options.purpose, &entry)) {
        deltas_end(&dataset->deltas);
        dataset->complete_until = INT64_MAX;
        return;
    }
    dataset->failed |= dataset->watch && !dataset->watch(dataset->watcher, &entry);
    if (entry.kind == ENTRY_RECORD)
        return;
    dataset->entries_taken++;
    const struct resolution *resolution =
        resolver_resolve(&dataset->resolver, entry.head.description, entry_origin(&entry),
                         entry.head.provenance, entry.time);
    if (resolution && entry.kind != ENTRY_ROW)
        map_observation(dataset, &entry, resolution);
    else if (resolution && is_kept(dataset, resolution))
        queue_row(dataset, &resolution->identity->description, entry.time / 1000, entry.head.end,
                  entry.head.provenance, entry.body);
    dataset->complete_until = floor_quotient(deltas_advance(&dataset->deltas, entry.time), 1000) -
                              (dataset->judges_guests ? GUEST_DELAY : 0);
    dataset->failed |= !resolution || dataset->deltas.failed || dataset->guests.failed;
}

/* A row counts on the side of --from or --to on which it starts. */
static void find_longest_across(struct dataset *dataset, const struct row *row)
{
    const struct filter *filter = &dataset->options.filter;
    int64_t end = row->end - least_overlap(row->description);
    if (((row->start < filter->from && end >= filter->from) ||
         (row->start < filter->to && end >= filter->to)) &&
        row_has_counts(row))
        dataset->longest_across = MAXIMUM(dataset->longest_across, row->end - row->start);
}

static bool admit(struct dataset *dataset, struct row *row)
{
    row->is_apart =
        dataset->options.unwanted == UNWANTED_APART && !identity_of(row->description)->is_wanted;
    if (dataset->options.is_for_report)
        row->description = identity_of(row->description)->reported;
    const struct description *function = row->description;
    find_longest_across(dataset, row);
    if (!filter_wants_time(&dataset->options.filter, row->start))
        return false;
    if (row->is_apart)
        return function->hypervisor == UNKNOWN;
    dataset->rows++;
    if (dataset->judges_guests && !guests_admit(&dataset->guests, function, row->start, row->end))
        return false;
    dataset->rows_without_configuration +=
        function->platform == PLATFORM_ZVM && function->pchid == UNKNOWN;
    troubles_take_row(&dataset->troubles, function, row->start, row->end, row->provenance.doubt);
    return true;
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

struct row *dataset_next_row(struct dataset *dataset)
{
    return dataset->options.joined_length ? next_joined_row(dataset) : next_single_row(dataset);
}

void dataset_give_back(struct dataset *dataset, struct row *row)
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
    struct row *row = dataset_next_row(dataset);
    if (!row)
        return false;
    row_unpack(row, sample);
    dataset_give_back(dataset, row);
    return true;
}

bool dataset_restart(struct dataset *dataset, int64_t from, int64_t to)
{
    struct filter *filter = &dataset->options.filter;
    filter->from = MAXIMUM(filter->from, from);
    filter->to = MINIMUM(filter->to, to);
    dataset_stop_mapping(dataset);
    dataset_start_mapping(dataset);
    return sorter_rewind(dataset->measurements);
}
