#include "reports/document/platforms.h"

#include "reports/document/observations.h"

static const unsigned groups_of[COMPARISON_COUNT] = {[COMPARE_BY_TYPE] = BY(TYPE),
                                                     [COMPARE_BY_ADAPTER] = BY(ADAPTER),
                                                     [COMPARE_BY_NETWORK] = BY(NETWORK),
                                                     [COMPARE_BY_KIND] =
                                                         BY(TYPE) | BY_ETHERNET_AS_ONE};

void platforms_init(struct platforms *platforms, const struct settings *settings)
{
    platforms->grid = (struct grid){.settings = settings};
    for (unsigned by = 0; by < COMPARISON_COUNT; by++)
        comparison_init(&platforms->by[by], &platforms->grid,
                        (struct compare_choice){.by = groups_of[by]});
}

bool platforms_add(struct platforms *platforms, const struct sample *sample)
{
    struct spread spread;
    bool is_added = grid_spread(&platforms->grid, sample, &spread);
    for (size_t by = 0; is_added && by < COMPARISON_COUNT; by++)
        is_added = comparison_add(&platforms->by[by], &spread);
    return is_added;
}

void platforms_add_gap(struct platforms *platforms, const struct sample *sample)
{
    for (size_t by = 0; by < COMPARISON_COUNT; by++)
        comparison_add_gap(&platforms->by[by], sample);
}

void platforms_free(struct platforms *platforms)
{
    for (size_t by = 0; by < COMPARISON_COUNT; by++)
        comparison_free(&platforms->by[by]);
    grid_free(&platforms->grid);
}

void platforms_declare(struct table tables[PLATFORM_TABLE_COUNT])
{
    for (unsigned by = 0; by <= COMPARE_BY_NETWORK; by++)
        compare_table(&tables[by], groups_of[by]);
    observations_table(&tables[PLATFORM_OBSERVATIONS]);
}

bool platforms_finish(struct platforms *platforms, const struct roster *roster,
                      struct table tables[PLATFORM_TABLE_COUNT])
{
    for (size_t by = 0; by < COMPARISON_COUNT; by++)
        if (!comparison_finish(&platforms->by[by], roster) ||
            (by <= COMPARE_BY_NETWORK &&
             !compare_fill(&tables[by], &platforms->by[by], roster->ports)))
            return false;
    observations_fill(&tables[PLATFORM_OBSERVATIONS], platforms, &tables[COMPARE_BY_ADAPTER]);
    return true;
}

const char *platforms_only_one(const struct platforms *platforms)
{
    const coverage *covered = platforms->by[COMPARE_BY_TYPE].platforms;
    if ((covered[PLATFORM_ZOS].count > 0) == (covered[PLATFORM_ZVM].count > 0))
        return NULL;
    return platform_titles[covered[PLATFORM_ZOS].count > 0 ? PLATFORM_ZOS : PLATFORM_ZVM];
}

void platform_hours(const struct comparison *comparison, const struct series *load,
                    double hours[24])
{
    const struct grid *grid = comparison->grid;
    struct point *profile = compared_profile(comparison, load), sums[24] = {0};
    for (size_t i = 0; grid->settings->every <= HOUR && i < grid->slots.count; i++) {
        struct point *hour =
            &sums[floor_remainder(zone_local(&grid->settings->zone, grid->slots.items[i].start),
                                  DAY) /
                  HOUR];
        hour->value += profile[i].value * profile[i].seconds;
        hour->seconds += profile[i].seconds;
    }
    for (size_t hour = 0; hour < LENGTH_OF(sums); hour++)
        hours[hour] = sums[hour].seconds > 0 ? sums[hour].value / sums[hour].seconds : NAN;
    free(profile);
}

static size_t slots_used(const struct window *window, struct compared_period period)
{
    size_t count = 0;
    for (size_t slot = period.first; period.is_common && slot < period.end; slot++)
        count += window->has_slot[slot];
    return count;
}

/* An hour at the end of the data must not stand for a week, so a period needs a quarter of the
 * slots of the fullest. */
static void add_shares(struct shares *shares, const struct window *window, const struct series *zos,
                       const struct series *zvm)
{
    size_t most = 0;
    for (size_t i = 0; i < window->periods.count; i++)
        most = MAXIMUM(most, slots_used(window, window->periods.items[i]));
    for (size_t i = 0; i < window->periods.count; i++) {
        struct compared_period period = window->periods.items[i];
        long double of_zvm = window_total(window, zvm, i),
                    all = of_zvm + window_total(window, zos, i);
        bool is_known = period.is_common && 4 * slots_used(window, period) >= most && all > 0;
        if (is_known || (i > 0 && i + 1 < window->periods.count))
            APPEND(shares->periods,
                   ((struct period_share){period.start,
                                          is_known ? (double)(100 * of_zvm / all) : NAN}));
    }
}

/* The unit gives from a few to some thirty periods, for up to three years. */
struct shares platform_shares(const struct comparison *comparison,
                              const struct compared_group *group)
{
    const struct grid *grid = comparison->grid;
    int64_t length = grid->slots.items[grid->slots.count - 1].end - grid->slots.items[0].start;
    struct period_length period = length > 26 * WEEK
                                      ? (struct period_length){MONTH, 1}
                                      : (struct period_length){length > 3 * WEEK ? WEEK : DAY, 0};
    struct shares shares = {.unit = period.months          ? "month"
                                    : period.every == WEEK ? "week"
                                                           : "day"};
    struct window window = window_find(grid, comparison->platforms, period);
    struct series zos = {0}, zvm = {0};
    compared_load(group, PLATFORM_ZOS, &zos);
    compared_load(group, PLATFORM_ZVM, &zvm);
    if (!series_is_empty(&zos) && !series_is_empty(&zvm))
        add_shares(&shares, &window, &zos, &zvm);
    series_free(&zos);
    series_free(&zvm);
    window_free(&window);
    return shares;
}
