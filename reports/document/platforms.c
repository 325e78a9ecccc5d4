#include "reports/document/platforms.h"

const unsigned comparison_groupings[COMPARISON_COUNT] = {[COMPARE_BY_TYPE] = BY(TYPE),
                                                         [COMPARE_BY_ADAPTER] = BY(ADAPTER),
                                                         [COMPARE_BY_NETWORK] = BY(NETWORK)};

void platforms_init(struct platforms *platforms, const struct settings *settings)
{
    platforms->grid = (struct grid){.settings = settings};
    for (unsigned by = 0; by < COMPARISON_COUNT; by++) {
        comparison_init(&platforms->by[by], &platforms->grid,
                        (struct compare_choice){.by = comparison_groupings[by]});
        comparison_share_members(&platforms->by[by], &platforms->by[0]);
    }
    window_loads_init(&platforms->loads, &platforms->by[COMPARE_BY_NETWORK]);
}

bool platforms_add(struct platforms *platforms, const struct sample *sample)
{
    struct spread spread;
    bool is_added = grid_spread(&platforms->grid, sample, &spread);
    for (size_t by = 0; is_added && by < COMPARISON_COUNT; by++)
        is_added = comparison_add(&platforms->by[by], &spread);
    if (is_added)
        window_loads_add(&platforms->loads, &spread);
    return is_added;
}

void platforms_add_gap(struct platforms *platforms, const struct sample *sample)
{
    for (size_t by = 0; by < COMPARISON_COUNT; by++)
        comparison_add_gap(&platforms->by[by], sample);
}

bool platforms_finish(struct platforms *platforms, const struct roster *roster,
                      struct table *tables)
{
    window_loads_finish(&platforms->loads);
    for (size_t by = 0; by < COMPARISON_COUNT; by++)
        if (!comparison_finish(&platforms->by[by], roster) ||
            !compare_fill(&tables[by], &platforms->by[by], roster->ports))
            return false;
    return true;
}

void platforms_free(struct platforms *platforms)
{
    for (size_t by = 0; by < COMPARISON_COUNT; by++)
        comparison_free(&platforms->by[by]);
    window_loads_free(&platforms->loads);
    grid_free(&platforms->grid);
}
