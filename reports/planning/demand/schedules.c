#include "reports/planning/demand/schedules.h"

#include "reports/memory.h"

struct schedule *schedules_add(schedule_list *schedules, const struct user *user, int64_t first)
{
    struct schedule *schedule = allocate(1, sizeof *schedule);
    *schedule = (struct schedule){.user = user, .first = first};
    APPEND(*schedules, schedule);
    return schedule;
}

void schedules_free(schedule_list *schedules)
{
    for (size_t i = 0; i < schedules->count; i++) {
        free(schedules->items[i]->steps.items);
        free(schedules->items[i]);
    }
    free(schedules->items);
}

void schedule_scale(struct schedule *schedule, double factor, int64_t starting)
{
    starting = MAXIMUM(starting, schedule->first);
    size_t at = ARRAY_COUNT_UNTIL(schedule->steps, date, starting - 1);
    if (at == ARRAY_COUNT_UNTIL(schedule->steps, date, starting)) {
        struct schedule_step step = {starting, schedule_factor(schedule, starting)};
        APPEND(schedule->steps, step);
        struct schedule_step *place = &schedule->steps.items[at];
        memmove(place + 1, place, (schedule->steps.count - 1 - at) * sizeof step);
        *place = step;
    }
    for (; at < schedule->steps.count; at++)
        schedule->steps.items[at].factor *= factor;
}

bool schedule_has_begun(const struct schedule *schedule, int64_t date)
{
    return !schedule || schedule->first <= date;
}

double schedule_factor(const struct schedule *schedule, int64_t date)
{
    size_t taken = schedule ? ARRAY_COUNT_UNTIL(schedule->steps, date, date) : 0;
    return taken > 0 ? schedule->steps.items[taken - 1].factor : 1;
}

double schedule_highest_factor(const struct schedule *schedule)
{
    double highest = schedule ? schedule_factor(schedule, schedule->first) : 1;
    for (size_t i = 0; schedule && i < schedule->steps.count; i++)
        highest = fmax(highest, schedule->steps.items[i].factor);
    return highest;
}

int64_t schedule_next_change(const struct schedule *schedule, int64_t date)
{
    if (!schedule)
        return INT64_MAX;
    if (schedule->first > date)
        return schedule->first;
    size_t taken = ARRAY_COUNT_UNTIL(schedule->steps, date, date);
    return taken < schedule->steps.count ? schedule->steps.items[taken].date : INT64_MAX;
}
