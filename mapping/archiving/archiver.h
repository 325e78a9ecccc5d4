/*
 * One thread's part of adding files to a history. It lets the ordinary sources read each record,
 * which names its damage and gives its time, and then puts the record in a block as it is.
 */
#pragma once

#include "mapping/archiving/statements.h"
#include "mapping/sources/sources.h"
#include "readers/blocks.h"

#include <nettle/sha2.h>

/* A key of the map below. */
struct record_address {
    uint64_t input, offset;
};

/* Which records are not kept: those that end before `time`, unless `spared` has their address. */
struct cutoff {
    int64_t time;
    struct map spared;
};

struct archiver {
    struct intake intake; /* first, so that the sources' calls lead back here */
    /* The caller sets these, and the intake's `zone` and `assumed_origin`. */
    struct history *history;
    const struct cutoff *cutoff; /* may be NULL */
    struct kept_file *file;      /* gets its block count, and its hash and size if it has no hash */

    void *states[SOURCE_COUNT];
    struct sha256_ctx hash;
    struct input *input;
    uint32_t member;
    bool is_dropping, has_kept_any;

    /* What the source has made of the present record */
    bool has_time;
    struct time_span time;
    struct statement statement;
    struct description row_description;

    /* The open block */
    bool block_has_time;
    struct time_span span;
    struct buffer items, facts, packed_items, packed_facts;
    struct statements statements;
    struct block_packer packer;
    text_cell_list cells;
};

extern const struct handler archiver_handler;

/* For a zeroed archiver. False when memory runs out. */
bool archiver_init(struct archiver *archiver);
void archiver_begin_file(struct archiver *archiver, struct kept_file *file);
void archiver_end_file(void *context);
void archiver_free(struct archiver *archiver);

/* Ends a hash, and spells it in 64 digits and a terminator. */
void hash_spell(struct sha256_ctx *hash, char *text);
