/* The common grid of slots. Only slots that some sample touches exist, so gaps cost nothing. */
#pragma once

#include "mapping/model/parts.h"
#include "reports/memory.h"
#include "reports/statistics/settings.h"

struct slot {
    int64_t start, end;
    bool is_in_shift;
    bool is_ignored; /* by plans, since it touches a time of --ignore */
};

struct grid {
    const struct settings *settings;
    ARRAY(struct slot) slots;
    size_t current; /* holds the start of the latest sample */
    int64_t longest_row;
};

/* A sample laid over the slots from `first` to `last`. */
struct spread {
    const struct sample *sample;
    int64_t start, end;
    size_t first, last;
    bool is_even; /* the sample fills its slots wholly, and they are equally long */
};

/* Samples must come in order of their start. False, with an error, if there are too many slots. */
bool grid_spread(struct grid *grid, const struct sample *sample, struct spread *spread);

/* False, with an error, if data that covers this time would take too many slots. */
bool grid_can_hold(const coverage *covered, const struct settings *settings);

/* The part of the sample that lies in a slot. */
static inline double spread_share(const struct spread *spread, const struct slot *slot)
{
    if (spread->first == spread->last)
        return 1;
    return (double)(MINIMUM(spread->end, slot->end) - MAXIMUM(spread->start, slot->start)) /
           (double)(spread->end - spread->start);
}

/* The first slot that ends after `instant`; the number of slots if there is none. */
size_t grid_find(const struct grid *grid, int64_t instant);

/*
 * The first slot whose middle is at or after `instant`. A slot belongs to the span that has its
 * middle.
 */
size_t grid_first_from(const struct grid *grid, int64_t instant);

/*
 * Cuts time into blocks of `length`, counted back from `now`. Returns the number of the block that
 * has slot `first`, where 0 is the latest block. `*end` becomes the first slot after that block.
 */
int64_t grid_block_back(const struct grid *grid, size_t first, int64_t now, int64_t length,
                        size_t *end);

/* The local date on which slot `first` starts. `*end` becomes the first slot of a later date. */
int64_t grid_day(const struct grid *grid, size_t first, size_t *end);

static inline bool slot_is_planned(const struct slot *slot)
{
    return slot->is_in_shift && !slot->is_ignored;
}

/* Whether `seconds` of data are less than half of the slot. thin_slots.h says what follows. */
static inline bool slot_is_thin(const struct slot *slot, double seconds)
{
    return 2 * seconds * SECOND < (double)(slot->end - slot->start) - 0.5;
}

/* Intervals are often a little off their round length. */
static inline bool row_is_longer(int64_t row_length, int64_t slot_length)
{
    return row_length - SECOND / 2 > slot_length + slot_length / 50;
}

static inline struct time_text row_length_text(int64_t length)
{
    return duration_text((length + SECOND / 2) / SECOND * SECOND);
}

/* Gives a note if rows are longer than slots, or if the shift leaves no slot. */
void grid_give_notes(const struct grid *grid);

void grid_free(struct grid *grid);
