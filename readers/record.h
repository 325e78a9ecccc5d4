/* What the framings yield: one SMF or monitor record, or one line of a Linux snapshot. */
#pragma once

#include "readers/stream.h"

#define RDW_SIZE 4
#define LONGEST_RECORD MEBIBYTE

enum family { FAMILY_SMF, FAMILY_MONITOR, FAMILY_LINUX, FAMILY_COUNT };

#define NO_SUBTYPE (-1)

/* Type and subtype, or domain and record number. */
struct record_kind {
    uint16_t family, major; /* small, so that all three are passed in one register */
    int32_t minor;
};

struct record {
    struct record_kind kind;
    const struct record_type *type; /* NULL for kinds that are only counted */
    struct bytes bytes; /* SMF records keep four bytes in front, as IBM's offsets expect */
    uint64_t offset;
};

/* `74.9`, `2`, `D6R39` or `linux`. */
struct record_name {
    char text[24];
};

struct record_name record_kind_name(struct record_kind kind);

/* Appends `data` behind an RDW, or in spanned segments if it is longer than `longest`. */
void record_append_with_rdw(struct buffer *buffer, struct bytes data, size_t longest);

/* The most data that z/OS puts in one segment. */
#define LONGEST_SEGMENT_DATA 32752
