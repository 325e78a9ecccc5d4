#include "reports/measured/compare_coverage.h"

#include "core/number.h"
#include "reports/limits.h"

struct group_system {
    const struct system *system;
    coverage missing; /* while it was in the group */
};

static double coverage_pct(const struct comparison *comparison, const struct group_system *own,
                           struct compared_period period)
{
    const struct slot *slots = comparison->grid->slots.items;
    const coverage *side = &comparison->platforms[own->system->key->platform];
    struct time_span expected = own->system->expected;
    size_t all = 0, missing = 0;
    for (size_t i = MAXIMUM(period.first, grid_find(comparison->grid, expected.start));
         i < period.end && slots[i].start < expected.end; i++) {
        /* Without a common window, each side has the slots in which it has any data. */
        if (!comparison->window.has_slot[i] ||
            coverage_seconds(side, slots[i].start, slots[i].end) <= 0)
            continue;
        all++;
        missing += system_lacks_slot(own->system, &own->missing, &slots[i]);
    }
    return all > 0 ? 100 * (double)(all - missing) / (double)all : NAN;
}

static void keep_lacking(struct comparison *comparison, const struct system *system, double pct)
{
    size_t i = 0;
    while (i < comparison->lacking.count && comparison->lacking.items[i].system != system)
        i++;
    if (i == comparison->lacking.count)
        APPEND(comparison->lacking, ((struct lacking_system){system, pct}));
    comparison->lacking.items[i].lowest_pct = fmin(comparison->lacking.items[i].lowest_pct, pct);
}

static void release_system(void *entry)
{
    free(((struct group_system *)entry)->missing.items);
}

void compare_find_coverage(struct comparison *comparison, struct compared_group *group,
                           const struct roster *roster)
{
    struct map systems = MAP_OF(void *, struct group_system);
    for (size_t i = 0; i < group->members.count; i++) {
        const struct compared_member *member = group->members.items[i];
        const struct system *system = roster_find_system(roster, member->description);
        for (size_t j = 0; system && j < member->times.count; j++)
            system_add_missing(&((struct group_system *)map_entry(&systems, &system))->missing,
                               system, &member->times.items[j].covered);
    }
    group->coverage_pct = allocate(comparison->window.periods.count, sizeof *group->coverage_pct);
    for (size_t period = 0; period < comparison->window.periods.count; period++) {
        double *lowest = group->coverage_pct[period];
        for (size_t platform = 0; platform < PLATFORM_COUNT; platform++)
            lowest[platform] = NAN;
        for (size_t i = 0; i < systems.entries.count; i++) {
            const struct group_system *own = systems.entries.items[i];
            double pct = coverage_pct(comparison, own, comparison->window.periods.items[period]);
            lowest[own->system->key->platform] = fmin(lowest[own->system->key->platform], pct);
            if (pct < ENOUGH_COVERAGE_PCT)
                keep_lacking(comparison, own->system, pct);
        }
    }
    map_clear(&systems, release_system);
}

bool append_lacking_systems(struct buffer *text, const struct comparison *comparison)
{
    struct name_list names = {0};
    for (size_t i = 0; i < comparison->lacking.count; i++) {
        struct lacking_system lacking = comparison->lacking.items[i];
        struct buffer name = {0};
        buffer_format(&name, "%s (%s%%)", lacking.system->key->system,
                      real_text(floor(lacking.lowest_pct), 0).text);
        name_list_add(&names, whole_text(&name));
        buffer_free(&name);
    }
    if (names.count > 0)
        buffer_format(text,
                      "there is data for only a part of the slots from %s, so that side's figures "
                      "and share are too low",
                      name_list_text(&names));
    buffer_free(&names.names);
    return names.count > 0;
}
