/* The kinds of record that zpcie reads. All others are counted and skipped. */
#pragma once

#include "readers/layouts/layout.h"
#include "readers/record.h"

/* What the mapping makes of a record. */
enum record_role {
    ROLE_NONE, /* it is only dumped */
    ROLE_RMF_PCIE,
    ROLE_RMF_MACHINE,
    ROLE_SMF_LOSS,
    ROLE_SYSTEM,
    ROLE_FUNCTION,
    ROLE_ACTIVITY,
    ROLE_SNAPSHOT,
    ROLE_QDIO,
    ROLE_EVENT,
    ROLE_RESET,  /* an event after which the function's counters mean nothing */
    ROLE_ENABLE, /* the event that zeroes them */
};

/* Who understands a record. Each reader has a `struct source` in mapping/sources/. */
enum record_reader { READER_RMF, READER_SMF_LOSS, READER_MONITOR, READER_SNAPSHOTS };
enum { READER_COUNT = READER_SNAPSHOTS + 1 };

struct record_type {
    struct record_kind kind;
    enum record_reader reader;
    enum record_role role;
    const struct layout *layout; /* of the part at the start of the record; NULL for text */
    const char *event;           /* its name in `events`, or NULL */
};

/* NULL if zpcie does not read this kind. */
const struct record_type *record_type_find(struct record_kind kind);

/* Returns NULL after the last type. */
const struct record_type *record_type_at(size_t index);

/* Shows every section of a record to `visitor`, as far as the record is sound. */
void record_visit(const struct record_type *type, struct bytes record,
                  const struct section_visitor *visitor);
