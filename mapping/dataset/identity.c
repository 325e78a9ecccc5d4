#include "mapping/dataset/identity.h"

#include "core/text.h"

/* A fact, and the first and last time in a row that it was stated. */
struct span {
    int64_t first, last;
    const struct description *fact;
};

struct timeline {
    struct description key;
    ARRAY(struct span) spans;
};

bool check_function_count(const struct map *functions, size_t most,
                          const struct diagnostics *diagnostics)
{
    return functions->entries.count <= most ||
           diagnose_error(diagnostics, NULL,
                          "there are more than %zu distinct functions, which is the limit; read "
                          "fewer files at a time, or a shorter time of a history",
                          most);
}

void resolver_init(struct resolver *resolver, struct site *site, const struct filter *filter,
                   size_t most_functions, const struct diagnostics *diagnostics)
{
    *resolver = (struct resolver){
        .site = site,
        .filter = filter,
        .most_functions = most_functions,
        .diagnostics = diagnostics,
        .resolutions = {.key_size = offsetof(struct resolution, provenance),
                        .entry_size = sizeof(struct resolution)},
        .identities = MAP_OF(struct description, struct identity),
    };
    resolver->machines = resolver->partitions = resolver->configurations =
        MAP_OF(struct description, struct timeline);
    host_names_init(&resolver->host_names);
}

static struct description with_origin(const struct description *source, const struct origin *origin)
{
    struct description description = *source;
    if (origin) {
        TEXT_COPY(description.system, origin->system.system);
        TEXT_COPY(description.machine, origin->system.machine);
        TEXT_COPY(description.lpar, origin->system.lpar);
        description.utc_offset_minutes = origin->system.utc_offset_minutes;
    }
    return description;
}

static bool extend_timeline(struct map *timelines, struct description key,
                            const struct entry *entry)
{
    struct timeline *timeline = map_obtain(timelines, &key);
    if (!timeline)
        return false;
    size_t count = timeline->spans.count;
    if (count > 0 &&
        memcmp(timeline->spans.items[count - 1].fact, entry->head.description, sizeof key) == 0) {
        timeline->spans.items[count - 1].last = entry->time;
        return true;
    }
    return ARRAY_PUSH(timeline->spans,
                      ((struct span){entry->time, entry->time, entry->head.description}));
}

/* How well a 70.1 fits a record of its system, the best first. */
enum kinship { SAME_PARTITION_AND_INPUT, SAME_PARTITION, SAME_INPUT, SAME_SYSTEM, KINSHIP_COUNT };

static struct description timeline_key(const struct description *description,
                                       struct provenance provenance, enum kinship kinship)
{
    struct description key = description_key(description, PART_SYSTEM);
    if (kinship == SAME_PARTITION_AND_INPUT || kinship == SAME_PARTITION)
        key.port = provenance.partition;
    if (kinship == SAME_PARTITION_AND_INPUT || kinship == SAME_INPUT)
        key.pfid = provenance.input;
    return key;
}

/*
 * A piece of a 70.1 record may give the machine or the partition alone, so each has its own
 * timeline.
 */
bool resolver_learn(struct resolver *resolver, const struct entry *fact)
{
    struct description description = with_origin(fact->head.description, entry_origin(fact));
    if (fact->kind == ENTRY_CONFIGURATION)
        return extend_timeline(&resolver->configurations,
                               description_key(&description, PARTS_OF_FUNCTION), fact);
    for (enum kinship kinship = 0; kinship < KINSHIP_COUNT; kinship++) {
        struct description key = timeline_key(&description, fact->head.provenance, kinship);
        if ((description.machine[0] && !extend_timeline(&resolver->machines, key, fact)) ||
            (description.lpar[0] && !extend_timeline(&resolver->partitions, key, fact)))
            return false;
    }
    return true;
}

/* The latest fact at or before `time`, or else the earliest; with `nearest`, a closer later one. */
static const struct description *fact_at(const struct timeline *timeline, int64_t time,
                                         bool nearest)
{
    if (!timeline)
        return NULL;
    const struct span *spans = timeline->spans.items;
    size_t later = ARRAY_COUNT_UNTIL(timeline->spans, first, time);
    if (later == 0)
        return spans[0].fact;
    bool later_is_closer =
        later < timeline->spans.count && spans[later].first - time < time - spans[later - 1].last;
    return spans[nearest && later_is_closer ? later : later - 1].fact;
}

/* In a recovery test, one system runs on two machines at once. */
static const struct timeline *closest_timeline(const struct map *timelines,
                                               const struct resolution *resolution)
{
    const struct timeline *timeline = NULL;
    for (enum kinship kinship = 0; !timeline && kinship < KINSHIP_COUNT; kinship++) {
        struct description key =
            timeline_key(&resolution->recorded, resolution->provenance, kinship);
        timeline = map_find(timelines, &key);
    }
    return timeline;
}

static void find_timelines(struct resolver *resolver, struct resolution *resolution)
{
    const struct description *recorded = &resolution->recorded;
    if (recorded->platform == PLATFORM_ZOS) {
        resolution->timelines[0] =
            recorded->machine[0] ? NULL : closest_timeline(&resolver->machines, resolution);
        resolution->timelines[1] =
            recorded->lpar[0] ? NULL : closest_timeline(&resolver->partitions, resolution);
    } else if (recorded->pchid == UNKNOWN) {
        struct description function = description_key(recorded, PARTS_OF_FUNCTION);
        resolution->timelines[0] = map_find(&resolver->configurations, &function);
    }
}

static void apply_configuration(struct description *description,
                                const struct description *configuration)
{
    description->pchid = configuration->pchid;
    description->port = configuration->port;
    description->type_code = configuration->type_code;
    description->device_id = configuration->device_id;
    TEXT_COPY(description->pnet_id, configuration->pnet_id);
    if (configuration->type != UNKNOWN)
        description->type = configuration->type;
}

const struct identity *resolver_identify(struct resolver *resolver,
                                         const struct description *description)
{
    struct description renamed = *description;
    TEXT_COPY(renamed.system, reported_system_name(&resolver->host_names, description));
    struct identity *identity = map_obtain(&resolver->identities, description);
    struct identity *reported = map_obtain(&resolver->identities, &renamed);
    if (!identity || !reported)
        return NULL;
    identity->reported = &reported->description;
    identity->is_wanted =
        filter_wants(resolver->filter, description) || filter_wants(resolver->filter, &renamed);
    return identity;
}

static const struct identity *make_identity(struct resolver *resolver,
                                            const struct resolution *resolution)
{
    struct description description = resolution->recorded;
    const struct description *const *facts = resolution->facts;
    if (description.platform == PLATFORM_ZVM && facts[0])
        apply_configuration(&description, facts[0]);
    else if (facts[0])
        TEXT_COPY(description.machine, facts[0]->machine);
    if (facts[1])
        TEXT_COPY(description.lpar, facts[1]->lpar);
    if (description.type == UNKNOWN &&
        (description.data_format != UNKNOWN || description.pchid != UNKNOWN))
        description.type = type_from_data_format(&description);
    const char *machine =
        resolver->site ? site_system(resolver->site, description.system).machine : NULL;
    if (machine)
        TEXT_COPY(description.machine, machine);
    return resolver_identify(resolver, &description);
}

const struct resolution *resolver_resolve(struct resolver *resolver,
                                          const struct description *source,
                                          const struct origin *origin, struct provenance provenance,
                                          int64_t time)
{
    const void *key[] = {source, origin};
    struct resolution *resolution =
        map_obtain_by_address(&resolver->resolutions, key, LENGTH_OF(key));
    if (!resolution)
        return NULL;
    if (!resolution->identity || resolution->provenance.input != provenance.input ||
        resolution->provenance.partition != provenance.partition) {
        resolution->recorded = with_origin(source, origin);
        resolution->provenance = provenance;
        find_timelines(resolver, resolution);
    }
    bool changed = !resolution->identity;
    for (size_t i = 0; i < LENGTH_OF(resolution->facts); i++) {
        const struct description *fact =
            fact_at(resolution->timelines[i], time, source->platform == PLATFORM_ZOS);
        changed |= fact != resolution->facts[i];
        resolution->facts[i] = fact;
    }
    if (changed)
        resolution->identity = make_identity(resolver, resolution);
    if (!check_function_count(&resolver->identities, resolver->most_functions,
                              resolver->diagnostics))
        return NULL;
    return resolution->identity ? resolution : NULL;
}

static void release_timeline(void *entry)
{
    free(((struct timeline *)entry)->spans.items);
}

void resolver_free(struct resolver *resolver)
{
    map_clear(&resolver->machines, release_timeline);
    map_clear(&resolver->partitions, release_timeline);
    map_clear(&resolver->configurations, release_timeline);
    map_clear(&resolver->resolutions, NULL);
    map_clear(&resolver->identities, NULL);
    host_names_free(&resolver->host_names);
}
