/* One function over one interval. It holds whole numbers only; every rate is derived from them. */
#pragma once

#include "mapping/model/description.h"
#include "mapping/model/histogram.h"

enum count {
    COUNT_MICROSECONDS,
    COUNT_LOADS,
    COUNT_STORES,
    COUNT_STORE_BLOCKS,
    COUNT_REFRESHES,
    COUNT_BYTES_IN,
    COUNT_BYTES_OUT,
    COUNT_PACKETS_IN,
    COUNT_PACKETS_OUT,
    COUNT_WORK_UNITS,
    COUNT_WORK_UNITS_MAX,
    COUNT_REQUESTS,
    COUNT_BUSY_US,
    COUNT_ERROR_MS,
    COUNT_ASID,
    COUNT_PINNED_PAGES,
    COUNT_SHADOW_TABLES,
    COUNT_RDMA_MAP_REQUESTS,
    COUNT_DMA_READ_BYTES,
    COUNT_DMA_WRITE_BYTES,
    COUNT_ACCELERATOR_REQUESTS,
    COUNT_ACCELERATOR_BYTES,
    COUNT_FAILED_REQUESTS,
    COUNT_QUEUE_FULL,
    COUNT_EXEC_US,
    COUNT_EXEC_SQUARES,
    COUNT_QUEUE_US,
    COUNT_QUEUE_SQUARES,
    COUNT_COMPRESS_REQUESTS,
    COUNT_COMPRESS_INPUT,
    COUNT_COMPRESS_OUTPUT,
    COUNT_DECOMPRESS_REQUESTS,
    COUNT_DECOMPRESS_INPUT,
    COUNT_DECOMPRESS_OUTPUT,
    COUNT_POOL_SIZE,
    COUNT_POOL_USED,
    COUNT_SYNC_REQUESTS,
    COUNT_LOCAL_REJECTS,
    COUNT_REMOTE_REJECTS,
    COUNT_LINK_BYTES_IN,
    COUNT_LINK_BYTES_OUT,
    COUNT_LINK_REQUESTS,
    COUNT_LINK_LOCAL_REJECTS,
    COUNT_LINK_REMOTE_REJECTS,
    COUNT_LINK_BUSY_US,
    COUNT_CELSIUS, /* this and the next can be negative, in two's complement */
    COUNT_CELSIUS_PEAK,
    COUNT_SPARE_PERCENT,
    COUNT_LIFE_USED_PERCENT,
    COUNT_MEDIA_ERRORS,
    COUNT_CRITICAL_WARNING,
    COUNT_TOO_HOT_MINUTES,
    COUNT_PINNED_PAGES_PEAK,
    /* These are only in z/VM's running totals, and never reach a row. */
    COUNT_BLOCK_UPDATES,
    COUNT_BLOCK_CLOCK,
    COUNT_WRITE_COMMANDS,
    COUNT_KINDS
};

_Static_assert(COUNT_KINDS <= 64, "`present` has one bit for each count");

#define COUNT_BIT(count) (UINT64_C(1) << (count))
#define OPERATION_COUNTS                                                                \
    (COUNT_BIT(COUNT_LOADS) | COUNT_BIT(COUNT_STORES) | COUNT_BIT(COUNT_STORE_BLOCKS) | \
     COUNT_BIT(COUNT_REFRESHES))

/* A stored row that is longer than this is taken for damage. */
#define LONGEST_ROW (31 * DAY)

enum direction { DIRECTION_READ, DIRECTION_WRITE, DIRECTION_COUNT };

struct sample {
    const struct description *description;
    int64_t start, end;
    uint64_t present; /* counts that are not present hold rubbish */
    uint128 counts[COUNT_KINDS];
    struct histogram response_times[DIRECTION_COUNT];
};

static inline void sample_clear(struct sample *sample)
{
    sample->present = 0;
    sample->response_times[DIRECTION_READ].count = sample->response_times[DIRECTION_WRITE].count =
        0;
}

/* Such a row has no counts. It tells that the function was there, and that its load is unknown. */
static inline bool sample_is_unmeasured(const struct sample *sample)
{
    return sample->description->status == STATUS_UNMEASURED;
}

static inline bool sample_has(const struct sample *sample, enum count count)
{
    return sample->present & COUNT_BIT(count);
}

static inline void sample_set(struct sample *sample, enum count count, uint128 value)
{
    sample->counts[count] = value;
    sample->present |= COUNT_BIT(count);
}

static inline void sample_add(struct sample *sample, enum count count, uint128 value)
{
    sample_set(sample, count, sample_has(sample, count) ? sample->counts[count] + value : value);
}

/* NaN if the count is not present. */
static inline double sample_real(const struct sample *sample, enum count count)
{
    if (!sample_has(sample, count))
        return __builtin_nan("");
    uint128 value = sample->counts[count];
    return value <= INT64_MAX ? (double)(int64_t)value : (double)value;
}

/* Removes the lowest count from a set of counts, and returns it. */
static inline enum count take_count(uint64_t *set)
{
    enum count count = (enum count)__builtin_ctzll(*set);
    *set &= *set - 1;
    return count;
}

/* The counts and histograms of a sample in few bytes. Equal samples give equal bytes. */
struct packed_counts {
    uint8_t bytes[17 * (COUNT_KINDS + 2 + 2 * DIRECTION_COUNT * MOST_BUCKETS)];
};

struct bytes sample_pack(const struct sample *sample, struct packed_counts *storage);

/* `packed` must come from sample_pack. */
void sample_unpack(const uint8_t *packed, struct sample *sample);
