/* z/OS beside z/VM, by type of adapter, by network or by adapter port. */
#pragma once

#include "core/table.h"
#include "reports/measured/compare_window.h"
#include "reports/measured/ports.h"
#include "reports/statistics/series_file.h"

enum metric {
    METRIC_LOADS,
    METRIC_STORES,
    METRIC_STORE_BLOCKS,
    METRIC_REFRESHES,
    METRIC_BYTES_IN,
    METRIC_BYTES_OUT,
    METRIC_PACKETS_IN,
    METRIC_PACKETS_OUT,
    METRIC_WORK_UNITS,
    METRIC_COUNT
};

extern const char *const metric_names[];

static inline bool metric_is_bytes(enum metric metric)
{
    return metric == METRIC_BYTES_IN || metric == METRIC_BYTES_OUT;
}

/* The first three are those of --by. The last is by type, but with Ethernet as a whole. */
enum compare_by { COMPARE_BY_TYPE, COMPARE_BY_ADAPTER, COMPARE_BY_NETWORK, COMPARE_BY_KIND };

struct compare_choice {
    enum compare_by by;
    struct period_length period;
};

/* Two sums over the rows that measure both. Only such rows can be set against each other. */
struct ratio {
    long double above, below;
};

/* One platform's, in one period. */
struct ratios {
    struct ratio per_byte[METRIC_COUNT]; /* against the bytes in plus out */
    struct ratio packet_size[2];         /* in, and out */
};

/* One function of one user, as far as it belongs to one group. */
struct compared_member {
    struct description key;
    const struct description *description;
    struct side *side;
    uint64_t counts_seen;
    coverage covered;
    double bytes, work_units; /* over all the data */
};

struct compared_group {
    struct description key;
    int64_t type;
    bool is_ethernet; /* it joins RoCE and Network Express */
    ARRAY(struct side *) sides;
    ARRAY(const struct compared_member *) members; /* in order of function */
    /* These two only while the group is open */
    struct series series[PLATFORM_COUNT][METRIC_COUNT];
    struct ratios (*ratios)[PLATFORM_COUNT]; /* for each period */
};

struct comparison {
    const struct grid *grid;
    struct compare_choice choice;
    struct grouping sides, members;
    coverage platforms[PLATFORM_COUNT];
    struct series_file past_file;

    /* After comparison_finish */
    struct grouping groups;
    struct window window;
};

void comparison_init(struct comparison *comparison, const struct grid *grid,
                     struct compare_choice choice);

/*
 * This and the other functions that return a bool fail only if the temporary file does. They then
 * report it.
 */
bool comparison_add(struct comparison *comparison, const struct spread *spread);
bool comparison_finish(struct comparison *comparison);

/*
 * A group's series can be read only while it is open. By adapter, they wait in the temporary file,
 * and each group can be opened once. All other groups are open after comparison_finish.
 */
bool comparison_open_group(const struct comparison *comparison, struct compared_group *group);
void comparison_close_group(struct compared_group *group);

/* Adds what stands for a side's load to `sum`: work units for zEDC, and else bytes in and out. */
void compared_load(const struct compared_group *group, size_t platform, struct series *sum);

/* `ethernet` or the type's name; and `Ethernet NETA`, `RoCE` or the like. */
const char *compared_type_name(const struct compared_group *group);
struct phrase_text compared_title(const struct compared_group *group);

/* By type: whether z/OS and z/VM both use Ethernet, but not the same types of card. */
bool comparison_splits_ethernet(const struct comparison *comparison);

void compare_table(struct table *table, enum compare_by by);
/* `ports` gives the link speeds. Only the comparison by adapter needs it. */
bool compare_fill(struct table *table, const struct comparison *comparison,
                  const struct ports *ports);
void comparison_give_notes(const struct comparison *comparison);

void comparison_free(struct comparison *comparison);
