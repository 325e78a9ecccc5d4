#include "mapping/sources/totals.h"

#include "core/clock.h"

#define MOST_UPDATES_IN_A_ROW (1U << 24)

/* A drive's totals have 128 bits. */
#define DRIVE_TOTALS                                                                      \
    (COUNT_BIT(COUNT_BYTES_IN) | COUNT_BIT(COUNT_BYTES_OUT) | COUNT_BIT(COUNT_REQUESTS) | \
     COUNT_BIT(COUNT_WRITE_COMMANDS) | COUNT_BIT(COUNT_BUSY_US) |                         \
     COUNT_BIT(COUNT_TOO_HOT_MINUTES))
#define RUNNING_TOTALS                                                      \
    (OPERATION_COUNTS | DRIVE_TOTALS | COUNT_BIT(COUNT_PACKETS_IN) |        \
     COUNT_BIT(COUNT_PACKETS_OUT) | COUNT_BIT(COUNT_WORK_UNITS) |           \
     COUNT_BIT(COUNT_RDMA_MAP_REQUESTS) | COUNT_BIT(COUNT_DMA_READ_BYTES) | \
     COUNT_BIT(COUNT_DMA_WRITE_BYTES))
#define BLOCK_STATE (COUNT_BIT(COUNT_BLOCK_UPDATES) | COUNT_BIT(COUNT_BLOCK_CLOCK))

bool totals_subtract(const struct sample *before, const struct sample *after, bool of_drive,
                     struct sample *row)
{
    uint128 updates = before->counts[COUNT_BLOCK_UPDATES],
            more_updates = after->counts[COUNT_BLOCK_UPDATES];
    bool has_wrapped = (uint32_t)(more_updates - updates) < MOST_UPDATES_IN_A_ROW;
    if (after->counts[COUNT_BLOCK_CLOCK] < before->counts[COUNT_BLOCK_CLOCK] ||
        (more_updates < updates && !has_wrapped))
        return false;
    bool clock_advanced = after->counts[COUNT_BLOCK_CLOCK] > before->counts[COUNT_BLOCK_CLOCK];
    sample_clear(row);
    for (uint64_t rest = after->present & ~(RUNNING_TOTALS | BLOCK_STATE); rest;) {
        enum count level = take_count(&rest);
        sample_set(row, level, after->counts[level]);
    }
    for (uint64_t rest = before->present & after->present & RUNNING_TOTALS; rest;) {
        enum count count = take_count(&rest);
        bool is_wide = of_drive && COUNT_BIT(count) & DRIVE_TOTALS;
        uint128 old = before->counts[count], difference = after->counts[count] - old;
        if (after->counts[count] < old && (is_wide || old <= INT64_MAX || !clock_advanced))
            return false;
        sample_set(row, count, is_wide ? difference : (uint64_t)difference);
    }
    return true;
}

/* CP keeps the count of mapping requests, and an enable does not zero it. */
void totals_zero(struct sample *totals)
{
    sample_clear(totals);
    for (uint64_t rest = (RUNNING_TOTALS | BLOCK_STATE) & ~COUNT_BIT(COUNT_RDMA_MAP_REQUESTS);
         rest;)
        sample_set(totals, take_count(&rest), 0);
}

static void scale(struct sample *row, enum count count, uint64_t factor)
{
    if (sample_has(row, count) &&
        __builtin_mul_overflow(row->counts[count], factor, &row->counts[count]))
        row->present &= ~COUNT_BIT(count);
}

void convert_drive_units(struct sample *row, bool block_stood_still)
{
    enum { BYTES_PER_UNIT = 512000 };
    scale(row, COUNT_BYTES_IN, BYTES_PER_UNIT);
    scale(row, COUNT_BYTES_OUT, BYTES_PER_UNIT);
    scale(row, COUNT_BUSY_US, MINUTE * 1000);
    if (sample_has(row, COUNT_WRITE_COMMANDS))
        sample_add(row, COUNT_REQUESTS, row->counts[COUNT_WRITE_COMMANDS]);
    row->present &= ~(COUNT_BIT(COUNT_WRITE_COMMANDS) | (block_stood_still ? OPERATION_COUNTS : 0));
}
