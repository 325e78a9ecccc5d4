/* Joining SMF records from segments that each have a length in front, whatever its form. */
#pragma once

#include "readers/framings/smf_header.h"

/* The first four are the codes of an SDW. */
enum segment_kind {
    SEGMENT_WHOLE,
    SEGMENT_FIRST,
    SEGMENT_LAST,
    SEGMENT_MIDDLE,
    SEGMENT_FILLER, /* belongs to no record */
    SEGMENT_NULL,   /* the same, and zeros follow to the end of the block */
    SEGMENT_INVALID,
};

struct segment {
    enum segment_kind kind;
    uint32_t prefix; /* bytes before the data */
    uint32_t size;   /* with the prefix */
    uint32_t block;  /* for a BDW, the size of its block */
    bool is_sure;    /* it begins a record with a sound header */
};

/* The most bytes that the functions of a framing look at. */
#define SEGMENT_REACH 64

struct segment_framing {
    /* What is at a place where a segment is due. */
    struct segment (*describe)(struct bytes at, bool in_record);
    /* Whether a record surely starts at a place that could be anywhere. */
    start_test *starts_record;
};

void read_segments(struct stream *stream, const struct segment_framing *framing);

/* Whether two segments in a row are anywhere in `head`. */
bool has_segments(struct bytes head, const struct segment_framing *framing);

/* Whether a record starts `head`, and its segments lead to so many more, or exactly to the end. */
bool segments_hold(struct bytes head, const struct segment_framing *framing, size_t records);
