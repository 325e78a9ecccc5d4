/* z/OS beside z/VM, in groups such as a type of adapter, a network or a port. */
#pragma once

#include "core/table.h"
#include "reports/measured/compare_window.h"
#include "reports/measured/groupings.h"
#include "reports/measured/metrics.h"
#include "reports/measured/ports.h"
#include "reports/measured/roster.h"
#include "reports/statistics/series_file.h"

#define COMPARE_TERMS                                                                          \
    "Linux guests of z/VM are under zvm, and where a card gives no other bytes, bytes_in and " \
    "bytes_out are its DMA counts"

struct compare_choice {
    unsigned by; /* as in groupings.h */
    struct period_length period;
    struct metrics metrics;
};

/* Two sums over the rows that measure both. Only such rows can be set against each other. */
struct ratio {
    long double above, below;
};

/* One platform's, in one period. */
struct ratios {
    struct ratio per_byte[COUNT_KINDS]; /* against the bytes in plus out */
    struct ratio packet_size[2];        /* in, and out */
};

/* The time in which a function measured the same counts. Without any, it measured nothing. */
struct measured_time {
    uint64_t counts;
    coverage covered;
    double *seconds; /* in the window, for each period; after comparison_finish */
};

/* One function of one user, as far as it belongs to one group. */
struct compared_member {
    struct description key;
    const struct description *description;
    ARRAY(struct measured_time) times;
};

struct compared_group {
    struct description key;
    int64_t type;
    bool is_ethernet; /* it joins RoCE and Network Express */
    ARRAY(struct side *) sides;
    ARRAY(const struct compared_member *) members; /* in order of function */
    double (*coverage_pct)[PLATFORM_COUNT];        /* for each period */
    size_t first_row, end_row;                     /* in the table, after compare_fill */

    /* These two only while the group is open */
    struct series series[PLATFORM_COUNT][COUNT_KINDS];
    struct ratios (*ratios)[PLATFORM_COUNT]; /* for each period */
};

/* A system that has data for too few of the slots of some group and period. */
struct lacking_system {
    const struct system *system;
    double lowest_pct;
};

/* The row in which most of one side's function time did not measure the metric. */
struct shortfall {
    double pct;
    bool is_by_format; /* mostly; the rest is time in error or standing still */
    const struct compared_group *group;
    const struct column *metric;
};

struct comparison {
    const struct grid *grid;
    struct compare_choice choice;
    uint64_t counts; /* the metrics, and those that ratios need */
    struct grouping sides, side_links;
    struct grouping own_members;
    struct grouping *members; /* `own_members`, unless comparison_share_members was called */
    coverage platforms[PLATFORM_COUNT];
    struct series_file past_file;

    /* After comparison_finish */
    struct grouping groups;
    struct window window;
    ARRAY(struct lacking_system) lacking;
    struct shortfall shortfalls[PLATFORM_COUNT]; /* after compare_fill */
};

void comparison_init(struct comparison *comparison, const struct grid *grid,
                     struct compare_choice choice);

/*
 * Uses the members that `other` gathers, which saves much time on a large site. Both must get the
 * same samples, metrics and periods, and be by type, network or adapter.
 */
void comparison_share_members(struct comparison *comparison, struct comparison *other);

/*
 * This and the other functions that return a bool fail only if the temporary file does. They then
 * report it.
 */
bool comparison_add(struct comparison *comparison, const struct spread *spread);
void comparison_add_gap(struct comparison *comparison, const struct sample *sample);
bool comparison_finish(struct comparison *comparison, const struct roster *roster);

/* From the first start to the last end of its rows. Without any, the end is before the start. */
struct time_span comparison_extent(const struct comparison *comparison);

/*
 * A group's series can be read only while it is open. Groups by type or network are few, and are
 * open after comparison_finish. All others wait in the temporary file, and each can be opened once.
 */
static inline bool comparison_keeps_groups_open(const struct comparison *comparison)
{
    return !(groupings_parts(comparison->choice.by) & ~(unsigned)(PART_TYPE | PART_NETWORK));
}
bool comparison_open_group(const struct comparison *comparison, struct compared_group *group);
void comparison_close_group(struct compared_group *group);

/* Adds what stands for a side's load to `sum`: work units for zEDC, and else bytes in and out. */
void compared_load(const struct compared_group *group, size_t platform, struct series *sum);

/* `ethernet` or the type's name; and `Ethernet NETA`, `RoCE` or the like. */
const char *compared_type_name(const struct compared_group *group);
struct phrase_text compared_title(const struct compared_group *group);

/* By type: whether z/OS and z/VM both use Ethernet, but not the same types of card. */
bool comparison_splits_ethernet(const struct comparison *comparison);

/* Both append a sentence without its full stop, if a side's figures are notably too low. */
bool append_lacking_systems(struct buffer *text, const struct comparison *comparison);
bool append_shortfall_of(struct buffer *text, const struct comparison *comparison,
                         enum platform platform);

void compare_table(struct table *table, unsigned by);
/* `ports` gives the link speeds. Only the comparison by adapter needs it. */
bool compare_fill(struct table *table, struct comparison *comparison, const struct ports *ports);
void comparison_give_notes(const struct comparison *comparison);

void comparison_free(struct comparison *comparison);
