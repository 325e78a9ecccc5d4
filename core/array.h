/* Growing arrays of any type. A zeroed array is empty; free its `items` when done. */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>

#define ARRAY(type)                                                              \
    struct {                                                                     \
        type *items; /* NOLINT(bugprone-macro-parentheses): a type takes none */ \
        size_t count, capacity;                                                  \
    }

/* Returns the items, with room for `wanted` unless memory ran out. New room is zeroed. */
void *array_grow(void *items, size_t *capacity, size_t wanted, size_t item_size);

/* Both yield false when memory runs out, and then leave the array as it was. */
#define ARRAY_RESERVE(array, wanted)                                                               \
    ((wanted) <= (array).capacity ||                                                               \
     ((array).items = array_grow((array).items, &(array).capacity, wanted, sizeof *(array).items), \
      (wanted) <= (array).capacity))
#define ARRAY_PUSH(array, item) \
    (ARRAY_RESERVE(array, (array).count + 1) && ((array).items[(array).count++] = (item), true))

/* Like qsort, but equal items keep their order, so that results are the same on every system. */
void sort_stably(void *items, size_t count, size_t item_size,
                 int (*compare)(const void *, const void *));

/* Past the last item. An empty array may have no items, and NULL + 0 is undefined. */
#define ARRAY_END(array) ((array).items ? (array).items + (array).count : NULL)

/* Asks for the last item to be brought into the processor's cache. */
#define ARRAY_PREFETCH(array) \
    __builtin_prefetch((array).count ? &(array).items[(array).count - 1] : NULL)

#define ARRAY_SORT(array, compare) \
    sort_stably((array).items, (array).count, sizeof *(array).items, compare)

/*
 * Counts the items whose `member` is at most `limit`. The member is an int64_t, and the array must
 * be sorted by it.
 */
#define ARRAY_COUNT_UNTIL(array, member, limit)                                                   \
    ((array).count                                                                                \
         ? array_count_until(&(array).items->member, sizeof *(array).items, (array).count, limit) \
         : 0)

static inline size_t array_count_until(const int64_t *first, size_t stride, size_t count,
                                       int64_t limit)
{
    size_t low = 0;
    while (low < count) {
        size_t middle = (low + count) / 2;
        if (*(const int64_t *)((const char *)first + middle * stride) <= limit)
            low = middle + 1;
        else
            count = middle;
    }
    return low;
}

/* -1, 0 or 1, for comparison functions. */
#define ORDER_OF(left, right) (((left) > (right)) - ((left) < (right)))
