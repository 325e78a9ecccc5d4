/* The table of sources: one for each reader of records, and then one for stored rows. */
#pragma once

#include "mapping/sources/source.h"
#include "readers/layouts/record_types.h"

enum { SOURCE_OF_ROWS = READER_COUNT, SOURCE_COUNT };

const struct source *source_at(size_t index);

/* One thread's states of all sources. They must be stopped even if memory runs out at the start. */
bool sources_start(void *states[SOURCE_COUNT]);
void sources_end_file(void *states[SOURCE_COUNT], struct intake *intake);
void sources_stop(void *states[SOURCE_COUNT]);

/* The record must be of a type that zpcie reads. */
static inline const struct source *source_of(const struct record *record)
{
    return source_at(record->type->reader);
}

/* Which platform writes a kind of record, whether zpcie reads it or not. */
static inline enum platform platform_of(struct record_kind kind)
{
    static const enum platform platforms[FAMILY_COUNT] = {[FAMILY_SMF] = PLATFORM_ZOS,
                                                          [FAMILY_MONITOR] = PLATFORM_ZVM,
                                                          [FAMILY_LINUX] = PLATFORM_LINUX};
    return platforms[kind.family];
}
