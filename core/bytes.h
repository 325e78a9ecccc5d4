/*
 * Runs of bytes, and loads and stores that work on any host; big-endian unless they say otherwise.
 */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#define LENGTH_OF(array) (sizeof(array) / sizeof((array)[0]))
#define MINIMUM(left, right) ((left) < (right) ? (left) : (right))
#define MAXIMUM(left, right) ((left) > (right) ? (left) : (right))
#define PRINTF_LIKE(position) __attribute__((format(printf, position, (position) + 1)))

#define HOST_IS_BIG_ENDIAN (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__)

#define KIBIBYTE ((size_t)1024)
#define MEBIBYTE (KIBIBYTE * KIBIBYTE)

__extension__ typedef unsigned __int128 uint128;

struct bytes {
    const uint8_t *data;
    size_t length;
};

#define BYTES_OF(object) ((struct bytes){(const uint8_t *)&(object), sizeof(object)})

static inline uint16_t load16(const uint8_t *at)
{
    return (uint16_t)(at[0] << 8 | at[1]);
}

static inline uint32_t load32(const uint8_t *at)
{
    return (uint32_t)at[0] << 24 | (uint32_t)at[1] << 16 | (uint32_t)at[2] << 8 | at[3];
}

static inline uint64_t load64(const uint8_t *at)
{
    return (uint64_t)load32(at) << 32 | load32(at + 4);
}

static inline uint64_t load_little_endian(const uint8_t *at, size_t width)
{
    uint64_t value = 0;
    while (width > 0)
        value = value << 8 | at[--width];
    return value;
}

static inline void store64(uint8_t *at, uint64_t value)
{
    value = HOST_IS_BIG_ENDIAN ? value : __builtin_bswap64(value);
    memcpy(at, &value, sizeof value);
}

static inline void store_big_endian(uint8_t *at, size_t width, uint128 value)
{
    for (; width > 0; value >>= 8)
        at[--width] = (uint8_t)value;
}

/* What follows the first `count` bytes; empty when there are no more. */
static inline struct bytes bytes_after(struct bytes bytes, size_t count)
{
    if (count >= bytes.length)
        return (struct bytes){bytes.data, 0};
    return (struct bytes){bytes.data + count, bytes.length - count};
}

static inline struct bytes bytes_first(struct bytes bytes, size_t count)
{
    return (struct bytes){bytes.data, MINIMUM(count, bytes.length)};
}

/* The bytes up to and including the last line feed; empty if there is none. */
static inline struct bytes bytes_whole_lines(struct bytes bytes)
{
    while (bytes.length > 0 && bytes.data[bytes.length - 1] != '\n')
        bytes.length--;
    return bytes;
}

static inline bool bytes_match(struct bytes bytes, size_t offset, const void *pattern, size_t size)
{
    return bytes.length >= offset + size && memcmp(bytes.data + offset, pattern, size) == 0;
}

/* Whether a string literal, without its terminator, stands at `offset`. */
#define BYTES_HAVE(bytes, offset, literal) bytes_match(bytes, offset, literal, sizeof(literal) - 1)

/* `text` must not be empty. */
static inline bool bytes_contain(struct bytes bytes, const char *text)
{
    size_t length = strlen(text);
    for (const uint8_t *at;
         bytes.length >= length && (at = memchr(bytes.data, *text, bytes.length));) {
        if (bytes_match(bytes, (size_t)(at - bytes.data), text, length))
            return true;
        bytes = bytes_after(bytes, (size_t)(at - bytes.data) + 1);
    }
    return false;
}
