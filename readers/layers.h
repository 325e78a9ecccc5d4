/*
 * A layer is a wrapper, such as gzip, or a framing, such as SMF with RDWs. Each looks at the first
 * bytes of a stream, and bids how sure it is that the stream is its kind. The highest bidder reads
 * the stream.
 */
#pragma once

#include "readers/input.h"

#define MOST_WRAPPERS 8

/* The number of bytes that a layer sees when it bids, unless the stream is shorter. */
#define BID_SIZE (256 * KIBIBYTE)

enum bid {
    BID_NONE,
    BID_WEAK,      /* nothing speaks against it */
    BID_SIGNATURE, /* a magic number */
    BID_RECORDS,   /* a sound record header, which proves more than any magic number */
};

enum layer_role {
    LAYER_WRAPPER,
    LAYER_MAINFRAME_WRAPPER, /* the kind that `unpack` is for */
    LAYER_RECORDS,
    LAYER_ROWS,
};

struct layer {
    const char *name;  /* for --input-format */
    const char *title; /* for `info` */
    enum layer_role role;
    enum bid (*bid)(struct bytes head);
    void (*read)(struct stream *stream);
    /* Asked when no layer bids: whether sound records follow a damaged start. May be NULL. */
    bool (*can_salvage)(struct bytes head);
};

/* Returns NULL after the last layer. */
const struct layer *layer_at(size_t index);

/* Finds out what a stream is, reads it to the handler and frees it. */
void read_stream(struct stream *stream);

/*
 * The layer that bids most for `head`, if it is at least that sure; else NULL. The layers of chunks
 * are not asked, since they ask this.
 */
const struct layer *layer_that_bids(struct bytes head, enum bid least);

/*
 * For a layer that meets another's records: whether that one may read on. To pass the stream on, a
 * layer steps to those records, sets the stream's `layer`, and returns.
 */
bool stream_may_pass_to(const struct stream *stream, const struct layer *layer);

/* What a wrapper holds. */
struct contents {
    stream_refill *refill;
    void *context;
    bool has_added_lengths;
    const char *member; /* makes it an input of its own */
};

void read_contents(struct stream *outer, struct contents contents);

/* Lists a member that may well hold measurements, but cannot be read. */
void refuse_member(struct stream *outer, const char *member, const char *why);

/* Like read_contents, for a mainframe wrapper. */
void read_unpacked(struct stream *outer, struct contents contents);

extern const struct layer gzip_layer, bzip2_layer, xz_layer, zstd_layer, zip_layer, tar_layer;
extern const struct layer terse_layer, xmit_layer, vmarc_layer, pack_layer;
extern const struct layer chunks_layer, rdw_chunks_layer, ftp_chunks_layer;
extern const struct layer smf_rdw_layer, smf_blocks_layer, smf_lengths_layer, smf_ftp_block_layer;
extern const struct layer smf_ftp_record_layer, smf_no_lengths_layer, odd_lengths_layer;
extern const struct layer monwrite_layer, monreader_layer, monitor_records_layer;
extern const struct layer utf16_layer, snapshot_layer, csv_layer, json_layer;
