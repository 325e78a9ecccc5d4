#include "mapping/listings/sightings.h"

#include "mapping/dataset/dataset_state.h"
#include "mapping/sources/zos.h"

struct viewer {
    struct dataset *dataset;
    ARRAY(const struct description *) functions;
    struct sample unused;
};

static bool add_function(struct viewer *viewer, const struct description *description,
                         const struct origin *origin, int64_t time)
{
    struct dataset *dataset = viewer->dataset;
    const struct description *lasting =
        map_obtain(&dataset->collectors[0].descriptions, description);
    const struct resolution *resolution =
        lasting ? resolver_resolve(&dataset->resolver, lasting, origin, time) : NULL;
    return resolution && (!resolution->identity->is_wanted ||
                          ARRAY_PUSH(viewer->functions, &resolution->identity->description));
}

static bool view_rmf(struct viewer *viewer, struct sighting *sighting)
{
    struct zos_record zos;
    if (zos_open(&zos, &sighting->record))
        return true;
    sighting->start = zos.start;
    sighting->end = zos.end;
    size_t count = sighting->record.type->role == ROLE_RMF_PCIE ? zos_function_count(&zos) : 0;
    for (size_t i = 0; i < count; i++) {
        struct description description;
        zos_function(&zos, i, &description, &viewer->unused);
        if (!add_function(viewer, &description, NULL, zos.start * 1000))
            return false;
    }
    return count > 0 || add_function(viewer, &zos.system, NULL, zos.start * 1000);
}

static bool view_monitor(struct viewer *viewer, struct sighting *sighting,
                         const struct origin *origin)
{
    struct description description;
    int64_t time = zvm_time(sighting->record.bytes);
    sighting->start = sighting->end = time / 1000;
    zvm_describe(&sighting->record, &description);
    return add_function(viewer, &description, origin, time);
}

bool dataset_each_sighting(struct dataset *dataset,
                           bool (*take)(void *context, const struct sighting *sighting),
                           void *context)
{
    struct viewer viewer = {.dataset = dataset};
    bool going = true;
    for (struct entry entry; going && entry_next(dataset->measurements, &entry);) {
        struct record_place place;
        memcpy(&place, entry.body.data, sizeof place);
        struct sighting sighting = {.input = place.input,
                                    .record = {place.type->kind, place.type,
                                               bytes_after(entry.body, sizeof place),
                                               place.offset}};
        viewer.functions.count = 0;
        going = place.type->kind.family == FAMILY_SMF
                    ? view_rmf(&viewer, &sighting)
                    : view_monitor(&viewer, &sighting, entry_origin(&entry));
        sighting.functions = viewer.functions.items;
        sighting.function_count = viewer.functions.count;
        if (going && sighting.function_count > 0 &&
            filter_wants_time(&dataset->options.filter, sighting.start))
            going = take(context, &sighting);
    }
    free(viewer.functions.items);
    return going;
}
