/*
 * zpcie numbers the members of the gzip and zstd files that it writes, and ends with a last mark,
 * so that it can tell if any are missing. Other readers pass over a mark: in gzip it is an extra
 * field of the member's header, and in zstd a skippable frame before the member's frame.
 */
#pragma once

#include "core/bytes.h"

/* Each is followed by the member's number in four bytes, and a byte that is 1 in the last mark. */
#define GZIP_MARK "\x1F\x8B\x08\x04\0\0\0\0\0\xFF\x09\0ZP\x05\0"
#define ZSTD_MARK "\x5A\x2A\x4D\x18\x0A\0\0\0zpcie"

enum { MARK_VALUE_SIZE = 5 };

struct member_mark {
    uint32_t number; /* from 0 */
    bool is_last;    /* no data belongs to it */
};

static inline struct member_mark member_mark_load(const uint8_t *value)
{
    return (struct member_mark){load32(value), value[4] != 0};
}

static inline void member_mark_store(uint8_t *value, struct member_mark mark)
{
    store_big_endian(value, 4, mark.number);
    value[4] = mark.is_last;
}
