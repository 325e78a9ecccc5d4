#include "mapping/listings/sightings.h"

#include "core/clock.h"
#include "mapping/dataset/dataset_state.h"

struct viewer {
    struct dataset *dataset;
    const struct origin *origin;
    struct sighting sighting;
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
    viewer->sighting.start = floor_quotient(start, 1000);
    viewer->sighting.end = floor_quotient(end, 1000);
    struct provenance provenance = {.input = viewer->sighting.input->identity,
                                    .partition = partition};
    const struct description *lasting =
        map_obtain(&viewer->dataset->collectors[0].descriptions, description);
    return lasting && add_lasting(viewer, lasting, provenance, start);
}

static bool view_entry(struct viewer *viewer, const struct entry *entry)
{
    struct sighting *sighting = &viewer->sighting;
    viewer->origin = entry_origin(entry);
    viewer->functions.count = 0;
    if (entry->kind != ENTRY_RECORD) {
        int64_t start = floor_quotient(entry->time, 1000);
        *sighting = (struct sighting){.start = start,
                                      .end = entry->kind == ENTRY_ROW ? entry->head.end : start};
        return add_lasting(viewer, entry->head.description, entry->head.provenance, entry->time);
    }
    struct record_place place;
    memcpy(&place, entry->body.data, sizeof place);
    *sighting = (struct sighting){.input = place.input,
                                  .record = {place.type->kind, place.type,
                                             bytes_after(entry->body, sizeof place), place.offset}};
    return source_of(&sighting->record)
        ->each_function(&sighting->record, &(struct function_visitor){add_function, viewer});
}

bool dataset_each_sighting(struct dataset *dataset,
                           bool (*take)(void *context, const struct sighting *sighting),
                           void *context)
{
    struct viewer viewer = {.dataset = dataset};
    struct sighting *sighting = &viewer.sighting;
    bool going = true;
    for (struct entry entry; going && entry_next(dataset->measurements, &entry);) {
        going = view_entry(&viewer, &entry);
        sighting->functions = viewer.functions.items;
        sighting->function_count = viewer.functions.count;
        if (going && sighting->function_count > 0 &&
            filter_wants_time(&dataset->options.filter, sighting->start))
            going = take(context, sighting);
    }
    free(viewer.functions.items);
    return going;
}
