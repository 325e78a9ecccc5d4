/*
 * A growing run of bytes. If memory runs out, `failed` is set and stays set, so a caller appends
 * freely and checks once, at the end.
 */
#pragma once

#include "core/bytes.h"

struct buffer {
    char *data;
    size_t length, capacity;
    bool failed;
};

/* Where finished bytes go. `write` returns false once they cannot be taken. */
struct sink {
    bool (*write)(void *context, const void *data, size_t length);
    void *context;
};

char *buffer_grow(struct buffer *buffer, size_t extra);

/*
 * Returns room for `extra` bytes at the end, or NULL if memory runs out. The caller adds what it
 * wrote to `length`.
 */
static inline char *buffer_room(struct buffer *buffer, size_t extra)
{
    if (extra < buffer->capacity - buffer->length)
        return buffer->data + buffer->length;
    return buffer_grow(buffer, extra);
}

static inline void buffer_append(struct buffer *buffer, const void *data, size_t length)
{
    char *room = buffer_room(buffer, length);
    if (room && length > 0) {
        memcpy(room, data, length);
        buffer->length += length;
    }
}

static inline void buffer_append_text(struct buffer *buffer, const char *text)
{
    buffer_append(buffer, text, strlen(text));
}

static inline void buffer_append_byte(struct buffer *buffer, char byte)
{
    buffer_append(buffer, &byte, 1);
}

static inline struct bytes buffer_bytes(const struct buffer *buffer)
{
    return (struct bytes){(const uint8_t *)buffer->data, buffer->length};
}

void buffer_repeat(struct buffer *buffer, char byte, size_t count);
PRINTF_LIKE(2) void buffer_format(struct buffer *buffer, const char *format, ...);

/* Appends `item`, after `separator` unless the buffer is empty. */
void buffer_join(struct buffer *buffer, const char *separator, const char *item);

/* The contents as a terminated string, valid until the next change. */
const char *buffer_text(struct buffer *buffer);

/* Hands the contents to `sink` and empties the buffer. */
bool buffer_flush(struct buffer *buffer, const struct sink *sink);
void buffer_free(struct buffer *buffer);
