/*
 * What the records of one file say that rows of other days depend on: machines, adapters and host
 * names. A reader that skips a block still needs these, so they are copied out of it.
 */
#pragma once

#include "core/map.h"
#include "history/history.h"
#include "mapping/sources/source.h"

enum statement_kind {
    STATEMENT_NONE,
    STATEMENT_MACHINE,       /* a 70.1 */
    STATEMENT_CONFIGURATION, /* a D1R27 */
    STATEMENT_SYSTEM,        /* a D1R4 */
    STATEMENT_HOST_NAME,     /* any snapshot of a Linux function */
};

/* A key, so it has no padding. */
struct statement {
    struct description description;
    const struct origin *origin; /* of a configuration */
    uint32_t kind, partition;
};

/* What an entry states, if anything. */
void statement_of_entry(struct statement *statement, const struct entry *entry);
void statement_of_system(struct statement *statement, const struct description *system);

struct statements {
    struct map all;
    ARRAY(struct repeated_statement *) of_block;
    ARRAY(size_t) positions; /* of the items to copy */
};

void statements_init(struct statements *statements);
/* `position` is that of the record among the items of the open block. */
bool statements_add(struct statements *statements, const struct statement *statement, int64_t time,
                    size_t position);
/* Copies the first and the last item that makes each statement. */
bool statements_end_block(struct statements *statements, struct bytes items, struct buffer *facts);
/* Only at the file's end is it known which system its first records are from. */
bool statements_end_file(struct statements *statements, struct history *history, int64_t file,
                         const struct origin *assumed);
void statements_free(struct statements *statements);
