/* z/OS beside z/VM, by type of adapter or by adapter port. */
#pragma once

#include "core/buffer.h"
#include "core/table.h"
#include "mapping/model/grouping.h"
#include "reports/statistics/profile.h"
#include "reports/statistics/series_shelf.h"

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

/* A metric's total in the window, and the bytes that the same rows moved. */
struct intensity {
    long double total, bytes;
};

struct compared_group {
    struct description key;
    int64_t type;
    ARRAY(struct side *) sides;
    /* These two only while the group is open */
    struct series series[PLATFORM_COUNT][METRIC_COUNT];
    struct intensity intensities[PLATFORM_COUNT][METRIC_COUNT];
    size_t functions[PLATFORM_COUNT][METRIC_COUNT];
    ARRAY(const struct description *) systems;
};

struct comparison {
    const struct grid *grid;
    bool by_adapter;
    struct grouping sides, members;
    coverage platforms[PLATFORM_COUNT];
    struct series_shelf shelf;

    /* After comparison_finish */
    struct grouping groups;
    bool *is_in_window; /* for each slot */
    bool has_common_window;
    struct time_span window;
    double window_hours;
};

void comparison_init(struct comparison *comparison, const struct grid *grid, bool by_adapter);

/* This and the others that return a bool are false, with an error, if the temporary file fails. */
bool comparison_add(struct comparison *comparison, const struct spread *spread);
bool comparison_finish(struct comparison *comparison);

/* Groups by type are all open. Those by adapter can each be opened once. */
bool comparison_open_group(const struct comparison *comparison, struct compared_group *group);
void comparison_close_group(struct compared_group *group);

struct side_figures {
    struct statistics rate;
    long double total;
};

struct side_figures comparison_figures(const struct comparison *comparison,
                                       const struct series *series);

/* NaN for the metrics of bytes, and without bytes. */
double compared_per_mb(const struct compared_group *group, size_t platform, enum metric metric);

/* Adds what stands for a side's load to `sum`: work units for zEDC, and else bytes in and out. */
void compared_load(const struct compared_group *group, size_t platform, struct series *sum);

/* A sentence on the slots that were used. */
void comparison_describe_window(const struct comparison *comparison, struct buffer *text);

void compare_table(struct table *table, bool by_adapter);
bool compare_fill(struct table *table, const struct comparison *comparison);
void comparison_give_notes(const struct comparison *comparison);

void comparison_free(struct comparison *comparison);
