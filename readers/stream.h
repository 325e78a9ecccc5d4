/*
 * Bytes that can be looked at before they are consumed. Each layer reads one and may make another.
 */
#pragma once

#include <stdatomic.h>

#include "core/buffer.h"
#include "core/ebcdic.h"

struct input;
struct layer;

/* Appends more bytes to `window`. False when there will be no more. */
typedef bool stream_refill(void *context, struct buffer *window);

/* A good amount for one refill: few calls, yet it stays in the processor's cache. */
#define REFILL_SIZE (128 * KIBIBYTE)

#define CACHE_LINE 64
#define CHAIN_SIZE 160

struct stream {
    struct input *input;
    atomic_bool *stopped; /* the whole run; this ends the stream, and is set if memory runs out */
    stream_refill *refill;
    void *context;
    bool has_added_lengths;    /* a wrapper has put an RDW before each of its records */
    unsigned depth;            /* wrappers around it */
    char chain[CHAIN_SIZE];    /* their names, and that of the layer reading it */
    const struct layer *layer; /* that reads it; one that meets another's data changes this */

    uint64_t offset;        /* of the next byte */
    unsigned damage_listed; /* places in it that got a message */

    struct buffer window;
    size_t position;
    bool ended;
};

void stream_fill(struct stream *stream, size_t wanted);

/*
 * Returns at least `wanted` bytes, unless the stream ends first. They are valid until the next
 * peek. There may be more, but their number depends on how the data arrived, so no decision may
 * depend on it.
 */
static inline struct bytes stream_peek(struct stream *stream, size_t wanted)
{
    if (stream->window.length - stream->position < wanted)
        stream_fill(stream, wanted);
    return bytes_after(buffer_bytes(&stream->window), stream->position);
}

/* Steps over bytes that were peeked. */
static inline void stream_consume(struct stream *stream, size_t count)
{
    stream->position += count;
    stream->offset += count;
}

/*
 * Has the processor fetch `count` bytes that lie `distance` ahead into its cache, if they have
 * arrived. Each record header tells where the next one is, so otherwise every header would be a
 * cache miss.
 */
static inline void stream_prefetch(const struct stream *stream, size_t distance, size_t count)
{
    size_t start = stream->position + distance, end = MINIMUM(start + count, stream->window.length);
    for (size_t at = start; at < end; at += CACHE_LINE)
        __builtin_prefetch(stream->window.data + at);
}

static inline bool stream_at_end(struct stream *stream)
{
    return stream_peek(stream, 1).length == 0;
}

/* Steps over `count` bytes. False if the stream ends first. */
bool stream_skip(struct stream *stream, uint64_t count);

/* Tests for something that starts at the first byte. */
typedef bool start_test(struct bytes at);

/* The first position from `from` and below `limit` that passes `test`, or else `limit`. */
size_t find_start(struct bytes bytes, size_t from, size_t limit, start_test *test);

/* Steps to the next position that passes `test`, which needs `reach` bytes, or to the end. */
void stream_seek_start(struct stream *stream, start_test *test, size_t reach);
void stream_skip_zeros(struct stream *stream);

/* A transfer in records of a fixed length fills the last one up with blanks or zeros. */
#define MOST_PADDING 1024

static inline bool is_padding(struct bytes rest)
{
    for (size_t i = 0; i < rest.length; i++)
        if (i == MOST_PADDING ||
            (rest.data[i] != 0 && rest.data[i] != ' ' && rest.data[i] != EBCDIC_BLANK))
            return false;
    return true;
}

/* Whether the stream ends `distance` ahead, but for such padding. */
static inline bool stream_ends_at(struct stream *stream, size_t distance)
{
    struct bytes ahead = stream_peek(stream, distance + MOST_PADDING + 1);
    return ahead.length >= distance && is_padding(bytes_after(ahead, distance));
}

/*
 * For a refill function. Appends what `filled` holds from `start` on. If the stream's unread bytes
 * fit before `start`, the buffers are swapped and nothing else is copied. `filled` is left empty.
 */
void stream_adopt(struct stream *stream, struct buffer *filled, size_t start);

/*
 * Consumes `count` peeked bytes without moving them: the buffer that holds them passes to `owner`,
 * and the stream goes on in the buffer that `owner` had.
 */
void stream_detach(struct stream *stream, size_t count, struct buffer *owner);

/* Makes the last bytes that were consumed unread again. The stream takes their buffer. */
void stream_put_back(struct stream *stream, struct buffer *consumed);

/* Refills from a `struct bytes`, which it uses up. */
bool refill_from_memory(void *context, struct buffer *window);

void stream_free(struct stream *stream);
