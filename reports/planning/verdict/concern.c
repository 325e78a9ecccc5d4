#include "reports/planning/verdict/concern.h"

const char *const rating_names[] = {"critical", "warning", "info", "good", NULL};
const char *const port_status_names[] = {"over", "watch", "ok", "unknown", "retired", NULL};

/* Both ways to run out of room rank alike, so that the earlier comes first. */
static enum concern_kind rank_of(const struct concern *concern)
{
    return concern->kind == CONCERN_FORECAST ? CONCERN_NO_SPARE : concern->kind;
}

int concern_compare(const void *left, const void *right)
{
    const struct concern *first = left, *second = right;
    int order = ORDER_OF(first->rating, second->rating);
    order = order ? order : ORDER_OF(rank_of(first), rank_of(second));
    if (order == 0 && rank_of(first) == CONCERN_NO_SPARE)
        order = ORDER_OF(first->date, second->date);
    order = order ? order : ORDER_OF(first->kind, second->kind);
    return order ? order : is_higher(second->pct, first->pct) - is_higher(first->pct, second->pct);
}

enum port_status concern_status(const struct concern *concern)
{

    if (concern->kind == CONCERN_FULL)
        return PORT_OVER;
    return concern->rating == RATING_INFO || CONCERNS_WITHOUT_STATUS >> concern->kind & 1
               ? PORT_OK
               : PORT_WATCH;
}

bool concern_calls_for_action(const struct concern *concern)
{
    return concern->needs_change || concern->rating == RATING_CRITICAL ||
           (CONCERNS(FAILED) | CONCERNS(SILENT)) >> concern->kind & 1;
}

const struct concern *concerns_first(const concern_list *concerns, unsigned kinds)
{
    for (size_t i = 0; i < concerns->count; i++)
        if (kinds >> concerns->items[i].kind & 1)
            return &concerns->items[i];
    return NULL;
}

void concerns_free(concern_list *concerns)
{
    for (size_t i = 0; i < concerns->count; i++)
        free(concerns->items[i].users.items);
    free(concerns->items);
}
