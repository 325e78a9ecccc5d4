/*
 * Memory for reports. A report that runs out has nothing worth keeping, so these end the run and
 * no caller checks. The library must not use them.
 */
#pragma once

#include "core/buffer.h"
#include "mapping/model/grouping.h"

/* cli/ has this. It says what happened and exits, which drops any unfinished output. */
_Noreturn void out_of_memory(void);

static inline void *allocated(void *memory)
{
    if (!memory)
        out_of_memory();
    return memory;
}

/* Zeroed. `count` may be 0. */
static inline void *allocate(size_t count, size_t size)
{
    return allocated(calloc(MAXIMUM(count, 1), size));
}

#define APPEND(array, item) (ARRAY_PUSH(array, item) ? (void)0 : out_of_memory())
#define RESERVE(array, wanted) (ARRAY_RESERVE(array, wanted) ? (void)0 : out_of_memory())

static inline void *map_entry(struct map *map, const void *key)
{
    return allocated(map_obtain(map, key));
}

static inline void *group_entry(struct grouping *grouping, const struct description *description)
{
    return allocated(grouping_obtain(grouping, description));
}

/* The contents as a terminated string, valid until the next change. */
static inline const char *whole_text(struct buffer *buffer)
{
    const char *text = buffer_text(buffer);
    if (buffer->failed)
        out_of_memory();
    return text;
}
