/* z/VM monitor records in terms of the common model. */
#pragma once

#include "mapping/model/flags.h"
#include "mapping/sources/source.h"
#include "readers/layouts/monitor_record.h"

/* From a D1R4. `fallback_name` serves when it names no system; an empty record gives only that. */
struct origin zvm_origin(struct bytes record, const char *fallback_name);

/* The header time in microseconds. */
int64_t zvm_time(struct bytes record);

/* Returns NULL, or what is wrong with the record. */
const char *zvm_check(const struct record *record);

/* What any record says of the function it concerns; the system is left to its origin. */
void zvm_describe(const struct record *record, struct description *description);

/* The state of the function, as far as the record tells it. */
struct function_flags zvm_flags(const struct record *record);

/* Whether a D6R39 is of a drive whose log could not be read, and is all zeros. */
bool zvm_is_empty_log(struct bytes record);

/* The running totals of a D6R39 record, in the record's own units. */
enum activity_state zvm_totals(struct bytes record, struct sample *totals);
