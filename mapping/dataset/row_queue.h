/* Rows that wait to be given out in the order of `convert`. */
#pragma once

#include "core/heap.h"
#include "mapping/model/doubts.h"
#include "mapping/sources/source.h"

/* A finished sample with its counts packed. */
struct row {
    const struct description *description;
    int64_t start, end;
    uint64_t system_rank; /* the platform and the first bytes of the name, to compare quickly */
    struct function_rows *function; /* this and the next two are the ordering's */
    struct row *earlier, *later;
    struct provenance provenance;
    uint32_t pfid;
    uint16_t length;
    bool is_rest;     /* of a row that overlapped others */
    bool is_estimate; /* such a rest, with a share by time of that row's counts */
    bool is_replaced; /* by its rests, and only waits to be thrown away */
    bool is_apart;    /* the filter does not want it */
    bool has_sibling; /* its record has another row for the same function */
    uint8_t packed[];
};

enum {
    SPARE_STEP = 64,
    SPARE_SIZES = (sizeof(struct row) + sizeof(struct packed_counts)) / SPARE_STEP + 1
};

struct row_queue {
    pointer_heap waiting;
    void *spares[SPARE_SIZES]; /* for each size a list of rows that have been given back */
    bool failed;
};

/*
 * Adds a copy of `model`, and returns it; NULL when memory runs out. Its `system_rank`, `pfid` and
 * `length` need not be set.
 */
struct row *row_queue_add(struct row_queue *queue, const struct row *model, struct bytes packed);

/* NULL if the queue is empty. */
static inline const struct row *row_queue_first(const struct row_queue *queue)
{
    return queue->waiting.count > 0 ? queue->waiting.items[0] : NULL;
}

/* The first row if it starts before `limit`, or else NULL. Give it back when done with it. */
struct row *row_queue_take(struct row_queue *queue, int64_t limit);
void row_queue_give_back(struct row_queue *queue, struct row *row);

bool row_comes_before(const struct row *left, const struct row *right);

/* Whether two rows have the same times, system name and PFID. */
bool rows_have_same_place(const struct row *left, const struct row *right);

/* Whether they have the same in everything else but `machine` and `lpar`. */
bool rows_have_same_contents(const struct row *left, const struct row *right);

static inline bool row_has_counts(const struct row *row)
{
    return load64(row->packed) != 0;
}

/* Such a row tells that its function was there, but not what its load was. */
static inline bool row_is_gap(const struct row *row)
{
    return row->description->status == STATUS_UNMEASURED ||
           row->provenance.doubt >= DOUBT_ALL_ERROR;
}

static inline void row_unpack(const struct row *row, struct sample *sample)
{
    sample->description = row->description;
    sample->start = row->start;
    sample->end = row->end;
    sample_unpack(row->packed, sample);
}

void row_queue_free(struct row_queue *queue);
