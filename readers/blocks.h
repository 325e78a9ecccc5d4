/*
 * The form in which a history keeps records. A block is one zstd frame with a checksum. It holds a
 * heading, and then items: each a record or a stored row, with its offset in the input.
 */
#pragma once

#include "history/history.h"
#include "readers/input.h"

/* A block is closed once it has this much. */
#define FULL_BLOCK (4 * MEBIBYTE)

/* It repeats the block's place, so that the checksum covers that too. */
struct block_heading {
    int64_t file, number;
    struct time_span span;
    uint32_t member;   /* counts the inputs of the file */
    struct bytes name; /* of the input */
};

/* Each appends one item. */
void block_add_record(struct buffer *items, const struct record *record);
void block_add_row(struct buffer *items, const struct text_row *row);
/* The whole item that begins at `position`. */
struct bytes block_item_at(struct bytes items, size_t position);

/* A zeroed packer or unpacker is ready. Each thread needs its own. */
struct block_packer {
    struct ZSTD_CCtx_s *state;
};

/* Replaces what `block` holds. False when memory runs out. */
bool block_pack(struct block_packer *packer, const struct block_heading *heading,
                struct bytes items, struct buffer *block);
void block_packer_free(struct block_packer *packer);

struct block_unpacker {
    struct ZSTD_DCtx_s *state;
    struct buffer contents;
};

/* False if the block is damaged. The results are valid until the next call. */
bool block_unpack(struct block_unpacker *unpacker, struct bytes block,
                  struct block_heading *heading, struct bytes *items);
void block_unpacker_free(struct block_unpacker *unpacker);

/* Hands the items to the stream's handler. False if one is not what zpcie writes. */
bool block_deliver(struct stream *stream, struct bytes items);

/* A row is its cells one after another, each a name and a text with their terminators. */
typedef ARRAY(struct text_cell) text_cell_list;

void cells_add(struct buffer *cells, const char *name, const char *text);
/* False if they are cut off, or are not safe to show. */
bool cells_split(struct bytes cells, text_cell_list *list);
