/*
 * gzip, bzip2, xz and zstd behind one interface. Each codec's own library is called, since
 * libarchive's filters drop what they have decoded when a file is cut off, set no memory limit and
 * skip gzip's checksum.
 */
#pragma once

#include "readers/layers.h"

/* These come last. On Windows, bzlib.h defines macros that would break the header above. */
#include <bzlib.h>
#include <lzma.h>
#include <zlib.h>
#include <zstd.h>

/* The number of bytes that `starts_member` may look at. */
enum { SIGNATURE_REACH = 10 };

enum outcome { GOING, MEMBER_ENDED, CUT_OFF, CORRUPT, TOO_DEMANDING, NEEDS_DICTIONARY, NO_MEMORY };

/* A step moves `input` and `output` past what it used. */
struct decoder {
    struct bytes input;
    uint8_t *output;
    size_t room;
    union {
        z_stream gzip;
        bz_stream bzip2;
        lzma_stream xz;
        ZSTD_DStream *zstd;
    };
};

struct codec {
    const char *name;
    start_test *starts_member;
    bool (*open)(struct decoder *decoder);
    enum outcome (*step)(struct decoder *decoder);
    void (*close)(struct decoder *decoder);
    /* A quicker way for a sound member that fits in `room`. False for any other. May be NULL. */
    bool (*take_whole)(struct decoder *decoder);

    struct bytes mark; /* what zpcie's numbers follow, as in member_mark.h; empty if it has none */
    bool has_marks_apart; /* they are members of their own */
};

extern const struct codec gzip_codec, bzip2_codec, xz_codec, zstd_codec;
