#include "mapping/dataset/sorter.h"

#include <errno.h>
#include <pthread.h>
#include <stdatomic.h>

#include "core/buffer.h"
#include "core/heap.h"

#define TRANSFER_SIZE (256 * KIBIBYTE)
#define LEAST_TRANSFER_SIZE (8 * KIBIBYTE)

/* What stands before each entry in the file. */
struct __attribute__((packed)) frame {
    struct sort_key key;
    uint32_t length;
};

struct place {
    struct sort_key key;
    uint32_t offset, length;
};

struct lane {
    struct buffer entries;
    ARRAY(struct place) places;
    bool is_out_of_order;
    char apart[128]; /* keeps the lanes of different threads off each other's cache lines */
};

/* A sorted run: either a part of the file, or what a lane still holds. */
struct run {
    struct sort_key key;
    struct bytes entry;
    const struct lane *lane;
    uint64_t start, position, end; /* offsets in the file, or places in the lane */
    struct buffer window;
    size_t window_position;
};

struct sorter {
    size_t lane_count, lane_budget, transfer_size;
    struct lane *lanes;
    pthread_mutex_t lock; /* for the next three */
    struct scratch_file file;
    uint64_t file_size;
    ARRAY(struct run) runs;
    atomic_int error;
    pointer_heap merging;
    bool has_given_first;
};

struct sorter *sorter_create(size_t lanes, size_t budget)
{
    struct sorter *sorter = malloc(sizeof *sorter);
    struct lane *storage = calloc(lanes, sizeof *storage);
    if (!sorter || !storage) {
        free(sorter);
        free(storage);
        return NULL;
    }
    *sorter = (struct sorter){.lane_count = lanes,
                              .lane_budget = budget / lanes,
                              .lanes = storage,
                              .lock = PTHREAD_MUTEX_INITIALIZER,
                              .file.descriptor = -1};
    return sorter;
}

static bool fail(struct sorter *sorter, int error)
{
    sorter->error = error;
    return false;
}

static inline int compare_keys(const struct sort_key *left, const struct sort_key *right)
{
    return left->major != right->major ? ORDER_OF(left->major, right->major)
                                       : ORDER_OF(left->minor, right->minor);
}

static int compare_places(const void *left, const void *right)
{
    return compare_keys(&((const struct place *)left)->key, &((const struct place *)right)->key);
}

static void sort_lane(struct lane *lane)
{
    if (lane->is_out_of_order)
        ARRAY_SORT(lane->places, compare_places);
    lane->is_out_of_order = false;
}

static bool reserve_run(struct sorter *sorter, uint64_t size, uint64_t *position)
{
    pthread_mutex_lock(&sorter->lock);
    if (sorter->file.descriptor < 0 && !system_open_scratch(&sorter->file, false))
        fail(sorter, errno);
    *position = sorter->file_size;
    sorter->file_size += size;
    if (!ARRAY_PUSH(sorter->runs, ((struct run){.start = *position, .end = *position + size})))
        fail(sorter, ENOMEM);
    pthread_mutex_unlock(&sorter->lock);
    return sorter->error == 0;
}

static bool write_out(struct sorter *sorter, struct buffer *pending, uint64_t *position)
{
    if (pending->failed)
        return fail(sorter, ENOMEM);
    if (!system_write_at(sorter->file.descriptor, pending->data, pending->length, *position))
        return fail(sorter, errno);
    *position += pending->length;
    pending->length = 0;
    return true;
}

static bool spill(struct sorter *sorter, struct lane *lane)
{
    sort_lane(lane);
    uint64_t position;
    struct buffer pending = {0};
    bool written = reserve_run(
        sorter, lane->entries.length + lane->places.count * sizeof(struct frame), &position);
    for (size_t i = 0; written && i < lane->places.count; i++) {
        const struct place *place = &lane->places.items[i];
        struct frame frame = {place->key, place->length};
        buffer_append(&pending, &frame, sizeof frame);
        buffer_append(&pending, lane->entries.data + place->offset, place->length);
        if (pending.length >= TRANSFER_SIZE || i + 1 == lane->places.count)
            written = write_out(sorter, &pending, &position);
    }
    buffer_free(&pending);
    lane->entries.length = lane->places.count = 0;
    return written;
}

bool sorter_add(struct sorter *sorter, size_t lane_number, struct sort_key key, struct bytes head,
                struct bytes body)
{
    struct lane *lane = &sorter->lanes[lane_number];
    struct place place = {key, (uint32_t)lane->entries.length,
                          (uint32_t)(head.length + body.length)};
    if (lane->places.count > 0 &&
        compare_keys(&lane->places.items[lane->places.count - 1].key, &key) > 0)
        lane->is_out_of_order = true;
    buffer_append(&lane->entries, head.data, head.length);
    buffer_append(&lane->entries, body.data, body.length);
    if (lane->entries.failed || !ARRAY_PUSH(lane->places, place))
        return fail(sorter, ENOMEM);
    return lane->entries.length + lane->places.count * sizeof place < sorter->lane_budget ||
           spill(sorter, lane);
}

/* The next `size` bytes of a run in the file, or NULL. */
static const char *read_in(struct sorter *sorter, struct run *run, size_t size)
{
    struct buffer *window = &run->window;
    if (window->length - run->window_position < size && run->window_position > 0) {
        window->length -= run->window_position;
        memmove(window->data, window->data + run->window_position, window->length);
        run->window_position = 0;
    }
    while (window->length - run->window_position < size) {
        size_t wanted = MINIMUM(MAXIMUM(size, sorter->transfer_size) - window->length,
                                run->end - run->position);
        char *room = buffer_room(window, wanted);
        ssize_t count =
            room ? system_read_at(sorter->file.descriptor, room, wanted, run->position) : -1;
        if (count <= 0) {
            fail(sorter, count ? errno : EIO);
            return NULL;
        }
        window->length += (size_t)count;
        run->position += (size_t)count;
    }
    run->window_position += size;
    return window->data + run->window_position - size;
}

static bool advance(struct sorter *sorter, struct run *run)
{
    if (run->position == run->end && run->window_position == run->window.length) {
        buffer_free(&run->window);
        return false;
    }
    if (run->lane) {
        const struct place *place = &run->lane->places.items[run->position++];
        run->key = place->key;
        run->entry =
            (struct bytes){buffer_bytes(&run->lane->entries).data + place->offset, place->length};
        return true;
    }
    struct frame frame;
    const char *data = read_in(sorter, run, sizeof frame);
    if (!data)
        return false;
    memcpy(&frame, data, sizeof frame);
    run->key = frame.key;
    run->entry = (struct bytes){(const uint8_t *)read_in(sorter, run, frame.length), frame.length};
    return run->entry.data != NULL;
}

static inline bool run_precedes(const void *left, const void *right)
{
    return compare_keys(&((const struct run *)left)->key, &((const struct run *)right)->key) < 0;
}

static void free_lane(struct lane *lane)
{
    buffer_free(&lane->entries);
    free(lane->places.items);
    *lane = (struct lane){0};
}

bool sorter_finish(struct sorter *sorter)
{
    /* With much input, the memory is of more use to whoever takes the entries. */
    bool is_large = sorter->file_size > 4 * sorter->lane_budget * sorter->lane_count;
    for (size_t i = 0; i < sorter->lane_count; i++) {
        if (is_large && !spill(sorter, &sorter->lanes[i]))
            return false;
        if (is_large)
            free_lane(&sorter->lanes[i]);
        else
            sort_lane(&sorter->lanes[i]);
        struct run run = {.lane = &sorter->lanes[i], .end = sorter->lanes[i].places.count};
        if (!ARRAY_PUSH(sorter->runs, run))
            return fail(sorter, ENOMEM);
    }
    size_t share = sorter->lane_budget * sorter->lane_count / 4 / MAXIMUM(sorter->runs.count, 1);
    sorter->transfer_size = MAXIMUM(MINIMUM(share, TRANSFER_SIZE), LEAST_TRANSFER_SIZE);
    return sorter_rewind(sorter);
}

bool sorter_rewind(struct sorter *sorter)
{
    sorter->merging.count = 0;
    sorter->has_given_first = false;
    for (size_t i = 0; i < sorter->runs.count && !sorter->error; i++) {
        struct run *run = &sorter->runs.items[i];
        run->position = run->start;
        run->window_position = run->window.length = 0;
        if (advance(sorter, run) && !heap_push(&sorter->merging, run, run_precedes))
            return fail(sorter, ENOMEM);
    }
    return sorter->error == 0;
}

bool sorter_next(struct sorter *sorter, struct sort_key *key, struct bytes *entry)
{
    pointer_heap *merging = &sorter->merging;
    if (sorter->has_given_first && merging->count > 0) {
        if (advance(sorter, merging->items[0]))
            heap_settle(merging, run_precedes);
        else
            heap_pop(merging, run_precedes);
    }
    sorter->has_given_first = true;
    if (merging->count == 0 || sorter->error)
        return false;
    const struct run *run = merging->items[0];
    *key = run->key;
    *entry = run->entry;
    return true;
}

bool sorter_check(const struct sorter *sorter, const struct diagnostics *diagnostics)
{
    if (sorter->error && sorter->error != ENOMEM)
        return diagnose_scratch_failure(diagnostics, sorter->error);
    return sorter->error == 0;
}

void sorter_free(struct sorter *sorter)
{
    if (!sorter)
        return;
    for (size_t i = 0; i < sorter->lane_count; i++)
        free_lane(&sorter->lanes[i]);
    for (size_t i = 0; i < sorter->runs.count; i++)
        buffer_free(&sorter->runs.items[i].window);
    system_close_scratch(&sorter->file);
    free(sorter->runs.items);
    free(sorter->merging.items);
    free(sorter->lanes);
    free(sorter);
}
