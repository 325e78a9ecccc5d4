#include "reports/measured/window_loads.h"

enum { IN_SHIFT, IN_COMMON, SUM_KINDS };

struct function_load {
    struct description key;
    double sums[SUM_KINDS];
    bool has_rows[SUM_KINDS];
};

struct waiting_load {
    struct function_load *function;
    struct spread spread; /* without its sample, which is gone */
    double amount;
};

void window_loads_init(struct window_loads *loads, const struct comparison *comparison)
{
    *loads = (struct window_loads){
        comparison, grouping_make(comparison->members->parts, sizeof(struct function_load)),
        .waiting = {0}};
}

static void settle(struct window_loads *loads, const struct waiting_load *load)
{
    for (size_t i = load->spread.first; i <= load->spread.last; i++) {
        const struct slot *slot = &loads->comparison->grid->slots.items[i];
        if (loads->known_slot != i + 1)
            loads->is_known_common = slot_is_common(slot, loads->comparison->platforms);
        loads->known_slot = i + 1;
        const bool counts[SUM_KINDS] = {slot->is_in_shift, loads->is_known_common};
        for (size_t kind = 0; kind < SUM_KINDS; kind++) {
            load->function->sums[kind] +=
                counts[kind] ? load->amount * spread_share(&load->spread, slot) : 0;
            load->function->has_rows[kind] |= counts[kind];
        }
    }
}

/* Rows come in order of their start, so no later one can touch the slots before `slot`. */
static void settle_before(struct window_loads *loads, size_t slot)
{
    struct waiting_load *waiting = loads->waiting.items;
    while (loads->first_waiting < loads->waiting.count &&
           waiting[loads->first_waiting].spread.last < slot) {
        if (loads->first_waiting + PREFETCH_DISTANCE < loads->waiting.count)
            __builtin_prefetch(waiting[loads->first_waiting + PREFETCH_DISTANCE].function->sums);
        settle(loads, &waiting[loads->first_waiting++]);
    }
    if (2 * loads->first_waiting <= loads->waiting.count)
        return;
    loads->waiting.count -= loads->first_waiting;
    memmove(waiting, waiting + loads->first_waiting, loads->waiting.count * sizeof *waiting);
    loads->first_waiting = 0;
}

void window_loads_add(struct window_loads *loads, const struct spread *spread)
{
    const struct sample *sample = spread->sample;
    double amount = sample->description->type == FUNCTION_ZEDC
                        ? fmax(sample_real(sample, COUNT_WORK_UNITS), 0)
                        : fmax(sample_real(sample, COUNT_BYTES_IN), 0) +
                              fmax(sample_real(sample, COUNT_BYTES_OUT), 0);
    settle_before(loads, spread->first);
    APPEND(loads->waiting,
           ((struct waiting_load){group_entry(&loads->functions, sample->description), *spread,
                                  amount}));
}

void window_loads_finish(struct window_loads *loads)
{
    settle_before(loads, SIZE_MAX);
}

static int compare_loads(const void *left, const void *right)
{
    const struct user_load *first = left, *second = right;
    int order = ORDER_OF(second->amount, first->amount);
    return order ? order : description_compare(&first->key, &second->key);
}

user_loads window_loads_of(const struct window_loads *loads, const struct compared_group *group,
                           int64_t platform)
{
    size_t kind = loads->comparison->window.common_periods > 0 ? IN_COMMON : IN_SHIFT;
    struct map users = MAP_OF(struct description, struct user_load);
    for (size_t i = 0; i < group->members.count; i++) {
        const struct description *member = &group->members.items[i]->key;
        const struct function_load *function = map_find(&loads->functions.groups, member);
        struct description key = description_key(member, PART_SYSTEM | PART_GUEST);
        if (member->platform == platform && function && function->has_rows[kind])
            ((struct user_load *)map_entry(&users, &key))->amount += function->sums[kind];
    }
    user_loads list = {0};
    for (size_t i = 0; i < users.entries.count; i++)
        APPEND(list, *(const struct user_load *)users.entries.items[i]);
    map_clear(&users, NULL);
    ARRAY_SORT(list, compare_loads);
    return list;
}

void window_loads_free(struct window_loads *loads)
{
    grouping_free(&loads->functions, NULL);
    free(loads->waiting.items);
}
