#include "mapping/listings/kept_records.h"

#include "core/clock.h"
#include "mapping/dataset/dataset_state.h"

struct viewer {
    struct dataset *dataset;
    record_take *take;
    void *context;
    const struct origin *origin;
    struct kept_record kept;
    ARRAY(const struct description *) functions;
};

static bool add_lasting(struct viewer *viewer, const struct description *description,
                        struct provenance provenance, int64_t start)
{
    const struct resolution *resolution = resolver_resolve(&viewer->dataset->resolver, description,
                                                           viewer->origin, provenance, start);
    return resolution && (!resolution->identity->is_wanted ||
                          ARRAY_PUSH(viewer->functions, &resolution->identity->description));
}

static bool add_function(void *context, const struct description *description, int64_t start,
                         int64_t end, uint16_t partition)
{
    struct viewer *viewer = context;
    viewer->kept.start = floor_quotient(start, 1000);
    viewer->kept.end = floor_quotient(end, 1000);
    struct provenance provenance = {.input = viewer->kept.input->identity, .partition = partition};
    const struct description *lasting =
        map_obtain(&viewer->dataset->collectors[0].descriptions, description);
    return lasting && add_lasting(viewer, lasting, provenance, start);
}

static bool view_entry(struct viewer *viewer, const struct entry *entry)
{
    struct kept_record *kept = &viewer->kept;
    viewer->origin = entry_origin(entry);
    viewer->functions.count = 0;
    if (entry->kind != ENTRY_RECORD) {
        int64_t start = floor_quotient(entry->time, 1000);
        *kept = (struct kept_record){.start = start,
                                     .end = entry->kind == ENTRY_ROW ? entry->head.end : start,
                                     .flags = entry->flags};
        return add_lasting(viewer, entry->head.description, entry->head.provenance, entry->time);
    }
    struct record_place place;
    memcpy(&place, entry->body.data, sizeof place);
    *kept = (struct kept_record){.input = place.input,
                                 .record = {place.type->kind, place.type,
                                            bytes_after(entry->body, sizeof place), place.offset}};
    return source_of(&kept->record)
        ->each_function(&kept->record, &(struct function_visitor){add_function, viewer});
}

static bool show_entry(void *context, const struct entry *entry)
{
    struct viewer *viewer = context;
    struct kept_record *kept = &viewer->kept;
    const struct dataset_options *options = &viewer->dataset->options;
    if (entry->kind != ENTRY_RECORD && !entry_is_mention(entry, &options->purpose))
        return true;
    if (!view_entry(viewer, entry))
        return false;
    kept->functions = viewer->functions.items;
    kept->function_count = viewer->functions.count;
    return kept->function_count == 0 || !filter_wants_time(&options->filter, kept->start) ||
           viewer->take(viewer->context, kept);
}

bool dataset_each_kept_record(struct dataset *dataset, record_take *take, void *context)
{
    struct viewer viewer = {dataset, take, .context = context};
    bool going = true;
    for (struct entry entry;
         going && entry_next(dataset->measurements, &dataset->options.purpose, &entry);)
        going = show_entry(&viewer, &entry);
    free(viewer.functions.items);
    return going;
}

bool dataset_each_kept_record_during(struct dataset *dataset, record_take *take,
                                     bool (*take_samples)(void *context), void *context)
{
    struct viewer viewer = {dataset, take, .context = context};
    dataset->watch = show_entry;
    dataset->watcher = &viewer;
    bool is_done = take_samples(context);
    dataset->watch = NULL;
    dataset->watcher = NULL;
    free(viewer.functions.items);
    return is_done;
}
