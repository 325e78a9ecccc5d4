#include "reports/measured/daily_timeline.h"

#include "reports/measured/roster.h"
#include "reports/measured/timeline.h"
#include "reports/memory.h"

struct carried_sample {
    struct sample sample;
    bool is_gap;
};

void daily_timeline_begin(struct daily_timeline *timeline, struct table *table,
                          const struct settings *settings, struct time_span span)
{
    *timeline =
        (struct daily_timeline){table, settings, span, span.start, .sets = summing_sets_make()};
    ports_init(&timeline->ports, settings);
}

static bool add_to_day(struct daily_timeline *timeline, const struct sample *sample, bool is_gap)
{
    struct sample part;
    int64_t end = timeline->day + DAY;
    if (sample->start < timeline->day || sample->end > end) {
        sample_part(sample, MAXIMUM(sample->start, timeline->day), MINIMUM(sample->end, end),
                    &timeline->sets, &part);
        sample = &part;
    }
    return (is_gap ? ports_add_gap : ports_add)(&timeline->ports, sample);
}

/* Goes on to the next day that has data, which is `next` unless some is carried over. */
static bool close_day(struct daily_timeline *timeline, int64_t next)
{
    struct roster roster;
    ports_finish(&timeline->ports);
    roster_make(&roster, &timeline->ports);
    timeline_fill(timeline->table, &roster, (struct timeline_choice){0});
    roster_free(&roster);
    ports_free(&timeline->ports);
    ports_init(&timeline->ports, timeline->settings);

    size_t count = timeline->carried.count;
    timeline->day = count > 0 ? timeline->day + DAY : next;
    timeline->carried.count = 0;
    for (size_t i = 0; i < count && timeline->day < timeline->span.end; i++) {
        const struct carried_sample *carried = &timeline->carried.items[i];
        if (!add_to_day(timeline, &carried->sample, carried->is_gap))
            return false;
        if (carried->sample.end > timeline->day + DAY)
            memmove(&timeline->carried.items[timeline->carried.count++], carried, sizeof *carried);
    }
    return !timeline->table->failed;
}

static bool go_to(struct daily_timeline *timeline, int64_t day)
{
    while (timeline->day < day)
        if (!close_day(timeline, day))
            return false;
    return true;
}

bool daily_timeline_add(struct daily_timeline *timeline, const struct sample *sample, bool is_gap)
{
    if (sample_end(sample) <= timeline->span.start || sample->start >= timeline->span.end)
        return true;
    if (!go_to(timeline, floor_quotient(sample->start, DAY) * DAY))
        return false;
    if (sample->end > timeline->day + DAY)
        APPEND(timeline->carried, ((struct carried_sample){*sample, is_gap}));
    return add_to_day(timeline, sample, is_gap);
}

bool daily_timeline_end(struct daily_timeline *timeline, bool is_complete)
{
    is_complete = is_complete && go_to(timeline, timeline->span.end);
    ports_free(&timeline->ports);
    free(timeline->carried.items);
    return is_complete;
}
