#include "readers/read_ahead.h"

#include <errno.h>
#include <pthread.h>
#include <stdlib.h>

#include "core/system.h"

#define CHUNK_SIZE (256 * KIBIBYTE)
/* For the unread end of the chunk before, which is at most a record. */
#define ROOM_IN_FRONT (64 * KIBIBYTE)

enum { CHUNK_COUNT = 8 };

struct chunk {
    struct buffer buffer;
    size_t start;
    int error;
    bool is_ready;
};

struct read_ahead {
    int descriptor;
    pthread_t helper;
    pthread_mutex_t lock;
    pthread_cond_t changed;
    uint64_t claimed, delivered; /* counts of chunks */
    bool is_stopping, has_ended;
    struct chunk chunks[CHUNK_COUNT];
};

static void fill_chunk(struct chunk *chunk, int descriptor, uint64_t offset)
{
    char *room = buffer_room(&chunk->buffer, ROOM_IN_FRONT + CACHE_LINE + CHUNK_SIZE);
    chunk->start = ROOM_IN_FRONT + (0 - (uintptr_t)room) % CACHE_LINE;
    chunk->error = room ? 0 : ENOMEM;
    size_t done = 0;
    for (ssize_t count = 1; count != 0 && done < CHUNK_SIZE && !chunk->error;) {
        count = system_read_at(descriptor, room + chunk->start + done, CHUNK_SIZE - done,
                               offset + done);
        done += count > 0 ? (size_t)count : 0;
        chunk->error = count < 0 ? errno : 0;
    }
    chunk->buffer.length = room ? chunk->start + done : 0;
}

/* Fetches the next chunk if there is a place for it, and else waits. The lock must be held. */
static void fetch_or_wait(struct read_ahead *ahead)
{
    if (ahead->claimed == ahead->delivered + CHUNK_COUNT) {
        pthread_cond_wait(&ahead->changed, &ahead->lock);
        return;
    }
    uint64_t number = ahead->claimed++;
    struct chunk *chunk = &ahead->chunks[number % CHUNK_COUNT];
    pthread_mutex_unlock(&ahead->lock);
    fill_chunk(chunk, ahead->descriptor, number * CHUNK_SIZE);
    pthread_mutex_lock(&ahead->lock);
    chunk->is_ready = true;
    pthread_cond_signal(&ahead->changed);
}

static void *help(void *context)
{
    struct read_ahead *ahead = context;
    pthread_mutex_lock(&ahead->lock);
    while (!ahead->is_stopping)
        fetch_or_wait(ahead);
    pthread_mutex_unlock(&ahead->lock);
    return NULL;
}

struct read_ahead *read_ahead_start(int descriptor)
{
    struct read_ahead *ahead = malloc(sizeof *ahead);
    if (!ahead)
        return NULL;
    *ahead = (struct read_ahead){.descriptor = descriptor,
                                 .lock = PTHREAD_MUTEX_INITIALIZER,
                                 .changed = PTHREAD_COND_INITIALIZER};
    if (pthread_create(&ahead->helper, NULL, help, ahead) == 0)
        return ahead;
    free(ahead);
    return NULL;
}

ssize_t read_ahead_next(struct read_ahead *ahead, struct stream *stream)
{
    struct chunk *chunk = &ahead->chunks[ahead->delivered % CHUNK_COUNT];
    /* A short chunk is the last, even if the file grows: those after it would leave a hole. */
    if (ahead->has_ended) {
        errno = chunk->error;
        return chunk->error ? -1 : 0;
    }
    pthread_mutex_lock(&ahead->lock);
    while (!chunk->is_ready)
        fetch_or_wait(ahead);
    pthread_mutex_unlock(&ahead->lock);

    size_t length = bytes_after(buffer_bytes(&chunk->buffer), chunk->start).length;
    if (length > 0)
        stream_adopt(stream, &chunk->buffer, chunk->start);
    ahead->has_ended = length < CHUNK_SIZE;
    if (ahead->has_ended) {
        errno = chunk->error;
        return length == 0 && chunk->error ? -1 : (ssize_t)length;
    }
    pthread_mutex_lock(&ahead->lock);
    chunk->is_ready = false;
    ahead->delivered++;
    pthread_cond_signal(&ahead->changed);
    pthread_mutex_unlock(&ahead->lock);
    return (ssize_t)length;
}

void read_ahead_stop(struct read_ahead *ahead)
{
    if (!ahead)
        return;
    pthread_mutex_lock(&ahead->lock);
    ahead->is_stopping = true;
    pthread_cond_signal(&ahead->changed);
    pthread_mutex_unlock(&ahead->lock);
    pthread_join(ahead->helper, NULL);
    for (size_t i = 0; i < CHUNK_COUNT; i++)
        buffer_free(&ahead->chunks[i].buffer);
    free(ahead);
}
