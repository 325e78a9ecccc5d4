/* Totals and rates by group and period. Rows are given as soon as their period is over. */
#pragma once

#include "core/table.h"
#include "mapping/model/grouping.h"
#include "reports/measured/groupings.h"
#include "reports/measured/tally.h"
#include "reports/statistics/periods.h"

struct usage_choice {
    unsigned by;            /* as in groupings.h */
    bool of_response_times; /* a row for each bucket, in place of the counters */
    struct period_length period;
};

/* One group in one period. */
struct usage_cell {
    struct time_span period;
    const struct description *latest;
    bool has_several_owners;
    size_t functions;
    coverage covered;
    int64_t link_counted_until;
    struct tally *tally;
    struct packed_tally *packed_tally; /* in its place, while the cell waits for the end */
};

struct usage {
    const struct settings *settings;
    struct usage_choice choice;
    struct table *table;
    struct summing_sets sets;
    struct grouping groups, members;
    struct time_span period, slot; /* the latest that were needed */
    int64_t closed_until;
    uint64_t period_count;
    ARRAY(struct usage_cell) kept_cells;
    bool has_unlike_buckets;
    int64_t longest_cut; /* of the rows that the edge of a period or of the shift cuts */
};

void usage_table(struct table *table, struct usage_choice choice);

/* Rows go to `table`, which usage_table has made. */
void usage_init(struct usage *usage, const struct settings *settings, struct usage_choice choice,
                struct table *table);
bool usage_add(struct usage *usage, const struct sample *sample);
bool usage_finish(struct usage *usage);
void usage_free(struct usage *usage);

/* Adds the rows of a finished cell whose group has the given key. */
bool usage_add_rows(struct usage *usage, const struct description *key, struct usage_cell *cell);

/*
 * For rows that cannot be written until all the data is read. The first takes over a finished cell,
 * and the second adds the rows of all cells that were kept.
 */
void usage_keep_for_end(struct usage *usage, const struct description *key,
                        struct usage_cell *cell);
bool usage_add_kept_rows(struct usage *usage);
