/*
 * The tables that come from records and not from samples. Each needs a dataset that was read with
 * the matching `struct purpose`.
 */
#pragma once

#include "core/json.h"
#include "mapping/dataset/dataset.h"
#include "mapping/listings/kept_records.h"

extern const struct purpose inventory_purpose, events_purpose, info_purpose, dump_purpose;

/* The samples, and all that the inventory and the events need. */
extern const struct purpose package_purpose;

/*
 * These two tables can also be filled record by record. The last step frees the lister, and adds
 * the rest of the rows if `is_complete`. Like the first, it fails when memory runs out.
 */
void inventory_table(struct table *table);
bool inventory_fill(struct table *table, struct dataset *dataset);
struct inventory *inventory_begin(struct table *table);
record_take inventory_take;
bool inventory_end(struct inventory *inventory, bool is_complete);

void events_table(struct table *table);
bool events_fill(struct table *table, struct dataset *dataset);
struct event_lister *events_begin(struct table *table);
record_take events_take;
bool events_end(struct event_lister *lister, bool is_complete);

void info_table(struct table *table);
bool info_fill(struct table *table, struct dataset *dataset);

void files_table(struct table *table);
bool files_fill(struct table *table, struct file_set *set);

void record_counts_table(struct table *table);
bool record_counts_fill(struct table *table, struct dataset *dataset);

/*
 * `kinds` is a list such as `74.9,D6R39`, or NULL for all. False with a `complaint` if it is wrong.
 */
bool dump_check_kinds(const char *kinds, struct buffer *complaint);

/* One row for each field. */
void dump_table(struct table *table);
bool dump_fill(struct table *table, struct dataset *dataset, const char *kinds);

/* One object for each record, with repeated sections nested as arrays. */
bool dump_objects(struct dataset *dataset, const char *kinds,
                  bool (*take)(void *context, struct bytes json), void *context);
