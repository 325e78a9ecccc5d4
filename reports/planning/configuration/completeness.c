#include "reports/planning/configuration/completeness.h"

/* One system's time on one port, over all its users. */
struct presence {
    struct presence_key {
        size_t port;
        const struct system *system;
    } key;
    coverage covered, unmeasured;
    bool stays;
};

/* A system that arrives with its first data after a silence may have been there all along. */
static struct time_span expected_span(const struct presence *presence)
{
    const coverage *system = &presence->key.system->covered;
    struct time_span span = coverage_extent(&presence->covered);
    size_t before = ARRAY_COUNT_UNTIL(*system, end, span.start);
    if (span.start - system->items[before].start < HOUR)
        span.start = before > 0 ? system->items[before - 1].end : INT64_MIN;
    if (presence->stays)
        span.end = MAXIMUM(span.end, presence->key.system->expected.end);
    return span;
}

/* A slot's value in `all` counts the systems that are absent from it. */
static size_t count_absences(struct point *all, const struct presence *presence,
                             const struct grid *grid)
{
    const struct system *system = presence->key.system;
    struct time_span span = expected_span(presence);
    size_t absences = 0;
    if (system->fate == SYSTEM_SELDOM_RUNS)
        return 0;
    for (size_t i = grid_find(grid, span.start);
         i < grid->slots.count && grid->slots.items[i].start < span.end; i++) {
        const struct slot *slot = &grid->slots.items[i];
        bool is_absent = all[i].seconds > 0 &&
                         coverage_seconds(&system->paused, slot->start, slot->end) <= 0 &&
                         coverage_seconds(&presence->covered, slot->start, slot->end) <=
                             coverage_seconds(&presence->unmeasured, slot->start, slot->end);
        all[i].value += is_absent;
        absences += is_absent;
    }
    return absences;
}

static struct completeness measure_port(struct presence *const *presences, size_t count,
                                        const struct ports *ports, struct point *all)
{
    const struct grid *grid = &ports->grid;
    struct completeness result = {0};
    size_t most_absences = 0, slots = 0, complete = 0;
    memset(all, 0, grid->slots.count * sizeof *all);
    profile_cover(all, grid, &ports_at(ports, presences[0]->key.port)->covered);
    for (size_t i = 0; i < count; i++) {
        size_t absences = count_absences(all, presences[i], grid);
        result.most_absent =
            absences > most_absences ? presences[i]->key.system : result.most_absent;
        most_absences = MAXIMUM(most_absences, absences);
    }
    for (size_t slot = 0; slot < grid->slots.count; slot++) {
        slots += all[slot].seconds > 0;
        complete += all[slot].seconds > 0 && all[slot].value == 0;
    }
    result.coverage_pct = slots ? 100 * (double)complete / (double)slots : NAN;
    return result;
}

static int compare_presences(const void *left, const void *right)
{
    const struct presence_key *first = *(void *const *)left, *second = *(void *const *)right;
    int order = ORDER_OF(first->port, second->port);
    return order ? order : description_compare(first->system->key, second->system->key);
}

static void release_presence(void *entry)
{
    free(((struct presence *)entry)->covered.items);
    free(((struct presence *)entry)->unmeasured.items);
}

struct completeness *completeness_measure(const struct ports *ports, const port_use_list *uses)
{
    struct map presences = MAP_OF(struct presence_key, struct presence);
    struct completeness *results = allocate(ports_count(ports), sizeof *results);
    struct point *scratch = profile_create(&ports->grid);

    for (size_t i = 0; i < uses->count; i++) {
        const struct port_use *use = &uses->items[i];
        struct presence *presence =
            map_entry(&presences, &(struct presence_key){use->port, use->system});
        coverage_merge(&presence->covered, &use->rows->covered);
        coverage_merge(&presence->unmeasured, &use->rows->unmeasured);
        presence->stays |= !use->has_left || use->is_silent;
    }
    ARRAY_SORT(presences.entries, compare_presences);
    struct presence *const *all = (struct presence *const *)presences.entries.items;
    for (size_t first = 0, end = 0; first < presences.entries.count; first = end) {
        while (end < presences.entries.count && all[end]->key.port == all[first]->key.port)
            end++;
        results[all[first]->key.port] = measure_port(all + first, end - first, ports, scratch);
    }
    map_clear(&presences, release_presence);
    free(scratch);
    return results;
}
