#include "readers/stream.h"

/*
 * Moves the unread bytes to the front, ending on a cache line: some processors copy from the
 * kernel five times more slowly to an address just past the start of a page.
 */
static void make_way(struct stream *stream, size_t unread)
{
    struct buffer *window = &stream->window;
    if (!buffer_room(window, CACHE_LINE))
        return;
    size_t position = (0 - (uintptr_t)window->data - unread) % CACHE_LINE;
    memmove(window->data + position, window->data + stream->position, unread);
    stream->position = position;
    window->length = position + unread;
}

void stream_fill(struct stream *stream, size_t wanted)
{
    struct buffer *window = &stream->window;
    size_t unread = window->length - stream->position;
    /* Moving no more than was consumed keeps the cost linear, however far a reader looks. */
    if (!stream->ended && stream->position > 0 && unread <= stream->position)
        make_way(stream, unread);
    while (window->length - stream->position < wanted && !stream->ended) {
        stream->ended = atomic_load_explicit(stream->stopped, memory_order_relaxed) ||
                        !stream->refill(stream->context, window);
        if (window->failed)
            *stream->stopped = true;
    }
}

bool stream_skip(struct stream *stream, uint64_t count)
{
    while (count > 0 && !stream_at_end(stream)) {
        size_t available = stream_peek(stream, 1).length;
        size_t step = MINIMUM(count, available);
        stream_consume(stream, step);
        count -= step;
    }
    return count == 0;
}

size_t find_start(struct bytes bytes, size_t from, size_t limit, start_test *test)
{
    for (size_t position = from; position < MINIMUM(limit, bytes.length); position++)
        if (test(bytes_after(bytes, position)))
            return position;
    return limit;
}

void stream_seek_start(struct stream *stream, start_test *test, size_t reach)
{
    while (!stream_at_end(stream)) {
        struct bytes ahead = stream_peek(stream, reach);
        size_t limit = ahead.length < reach ? ahead.length : ahead.length - reach + 1;
        size_t position = find_start(ahead, 0, limit, test);
        stream_consume(stream, position);
        if (position < limit)
            return;
    }
}

static bool starts_with_data(struct bytes at)
{
    return at.data[0] != 0;
}

void stream_skip_zeros(struct stream *stream)
{
    stream_seek_start(stream, starts_with_data, 1);
}

void stream_adopt(struct stream *stream, struct buffer *filled, size_t start)
{
    struct buffer old = stream->window;
    struct bytes unread = bytes_after(buffer_bytes(&old), stream->position);
    if (unread.length > start || old.failed) {
        buffer_append(&stream->window, filled->data + start, filled->length - start);
    } else {
        stream->position = start - unread.length;
        if (unread.length > 0)
            memcpy(filled->data + stream->position, unread.data, unread.length);
        stream->window = *filled;
        *filled = old;
    }
    filled->length = 0;
}

/* `next` becomes the window, with the unread bytes after its own, and gets the old one. */
static void change_window(struct stream *stream, struct buffer *next)
{
    struct buffer old = stream->window;
    struct bytes unread = stream_peek(stream, 0);
    buffer_append(next, unread.data, unread.length);
    if (next->failed)
        *stream->stopped = true;
    stream->window = *next;
    stream->position = 0;
    *next = old;
}

void stream_detach(struct stream *stream, size_t count, struct buffer *owner)
{
    stream_consume(stream, count);
    owner->length = 0;
    change_window(stream, owner);
}

void stream_put_back(struct stream *stream, struct buffer *consumed)
{
    stream->offset -= consumed->length;
    change_window(stream, consumed);
    buffer_free(consumed);
}

bool refill_from_memory(void *context, struct buffer *window)
{
    struct bytes *rest = context;
    struct bytes part = bytes_first(*rest, REFILL_SIZE);
    buffer_append(window, part.data, part.length);
    *rest = bytes_after(*rest, part.length);
    return rest->length > 0;
}

void stream_free(struct stream *stream)
{
    buffer_free(&stream->window);
}
