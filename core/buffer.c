#include "core/buffer.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

char *buffer_grow(struct buffer *buffer, size_t extra)
{
    size_t capacity = MAXIMUM(buffer->length + extra + 1, 2 * buffer->capacity + 64);
    char *data = extra < SIZE_MAX / 4 ? realloc(buffer->data, capacity) : NULL;
    if (!data) {
        buffer->failed = true;
        return NULL;
    }
    buffer->data = data;
    buffer->capacity = capacity;
    return data + buffer->length;
}

void buffer_repeat(struct buffer *buffer, char byte, size_t count)
{
    char *room = buffer_room(buffer, count);
    if (room) {
        memset(room, byte, count);
        buffer->length += count;
    }
}

void buffer_format(struct buffer *buffer, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    char *room = length > 0 ? buffer_room(buffer, (size_t)length) : NULL;
    if (!room)
        return;
    va_start(arguments, format);
    vsnprintf(room, (size_t)length + 1, format, arguments);
    va_end(arguments);
    buffer->length += (size_t)length;
}

void buffer_join(struct buffer *buffer, const char *separator, const char *item)
{
    if (buffer->length > 0)
        buffer_append_text(buffer, separator);
    buffer_append_text(buffer, item);
}

const char *buffer_text(struct buffer *buffer)
{
    char *end = buffer_room(buffer, 0);
    if (!end)
        return "";
    *end = '\0';
    return buffer->data;
}

bool buffer_flush(struct buffer *buffer, const struct sink *sink)
{
    size_t length = buffer->length;
    buffer->length = 0;
    return !buffer->failed && (length == 0 || sink->write(sink->context, buffer->data, length));
}

void buffer_free(struct buffer *buffer)
{
    free(buffer->data);
    *buffer = (struct buffer){0};
}
