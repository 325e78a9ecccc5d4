/* Totals and rates by group and period. Rows are given as soon as their period is over. */
#pragma once

#include "core/table.h"
#include "mapping/model/grouping.h"
#include "reports/measured/tally.h"
#include "reports/statistics/settings.h"

enum usage_by {
    USAGE_BY_FUNCTION,
    USAGE_BY_OWNER,
    USAGE_BY_SYSTEM,
    USAGE_BY_ADAPTER,
    USAGE_BY_TYPE
};

extern const char *const usage_by_names[];

struct usage_choice {
    enum usage_by by;
    bool of_response_times; /* a row for each bucket, in place of the counters */
    int64_t every;          /* 0 for the whole of the data */
};

/* One group in one period. */
struct usage_cell {
    struct time_span period;
    const struct description *latest;
    size_t functions;
    coverage covered;
    int64_t link_counted_until;
    struct tally *tally;
    struct shelved_tally *shelved; /* in its place, while the cell waits for the end */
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
    ARRAY(struct usage_cell) shelf;
    bool has_unlike_buckets;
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

/* Takes over a finished cell; and adds the rows of all that it has taken. */
bool usage_shelve(struct usage *usage, const struct description *key, struct usage_cell *cell);
bool usage_empty_shelf(struct usage *usage);
