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

void resolver_init(struct resolver *resolver, struct site *site, const struct filter *filter,
                   const struct diagnostics *diagnostics)
{
    *resolver = (struct resolver){
        .site = site,
        .filter = filter,
        .diagnostics = diagnostics,
        .resolutions = {.key_size = offsetof(struct resolution, recorded),
                        .entry_size = sizeof(struct resolution)},
        .identities = MAP_OF(struct description, struct identity),
    };
    resolver->machines = resolver->partitions = resolver->configurations =
        MAP_OF(struct description, struct timeline);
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

/* A piece of a 70.1 record may give the machine or the partition alone, so each has its own
 * timeline. */
bool resolver_learn(struct resolver *resolver, const struct entry *fact)
{
    struct description description = with_origin(fact->head.description, entry_origin(fact));
    if (fact->kind == ENTRY_CONFIGURATION)
        return extend_timeline(&resolver->configurations,
                               description_key(&description, PARTS_OF_FUNCTION), fact);
    struct description system = description_key(&description, PART_SYSTEM);
    return (!description.machine[0] || extend_timeline(&resolver->machines, system, fact)) &&
           (!description.lpar[0] || extend_timeline(&resolver->partitions, system, fact));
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

static void find_timelines(struct resolver *resolver, struct resolution *resolution)
{
    const struct description *recorded = &resolution->recorded;
    if (recorded->platform == PLATFORM_ZOS) {
        struct description system = description_key(recorded, PART_SYSTEM);
        resolution->timelines[0] =
            recorded->machine[0] ? NULL : map_find(&resolver->machines, &system);
        resolution->timelines[1] =
            recorded->lpar[0] ? NULL : map_find(&resolver->partitions, &system);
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
    const char *machine = resolver->site ? site_machine(resolver->site, description.system) : NULL;
    if (machine)
        TEXT_COPY(description.machine, machine);

    struct identity *identity = map_obtain(&resolver->identities, &description);
    if (identity)
        identity->is_wanted = filter_wants(resolver->filter, &description);
    return identity;
}

const struct resolution *resolver_resolve(struct resolver *resolver,
                                          const struct description *source,
                                          const struct origin *origin, int64_t time)
{
    const void *key[] = {source, origin};
    struct resolution *resolution = map_obtain(&resolver->resolutions, key);
    if (!resolution)
        return NULL;
    if (!resolution->identity) {
        resolution->recorded = with_origin(source, origin);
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
    if (resolver->identities.entries.count > MOST_FUNCTIONS &&
        !diagnose_error(resolver->diagnostics, NULL, TOO_MANY_FUNCTIONS))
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
}
