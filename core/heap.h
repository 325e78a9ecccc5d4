/* A binary heap of pointers, least first. Inline, so that each comparison is compiled in. */
#pragma once

#include "core/array.h"

typedef ARRAY(void *) pointer_heap;
typedef bool heap_precedes(const void *left, const void *right);

static inline void heap_raise(pointer_heap *heap, size_t index, void *item, heap_precedes *precedes)
{
    for (; index > 0 && precedes(item, heap->items[(index - 1) / 2]); index = (index - 1) / 2)
        heap->items[index] = heap->items[(index - 1) / 2];
    heap->items[index] = item;
}

static inline bool heap_push(pointer_heap *heap, void *item, heap_precedes *precedes)
{
    if (!ARRAY_PUSH(*heap, item))
        return false;
    heap_raise(heap, heap->count - 1, item, precedes);
    return true;
}

/* Restores the order after the first item has grown. */
static inline void heap_settle(pointer_heap *heap, heap_precedes *precedes)
{
    void *item = heap->items[0];
    size_t index = 0;
    for (size_t child = 1; child < heap->count; child = 2 * index + 1) {
        if (child + 1 < heap->count && precedes(heap->items[child + 1], heap->items[child]))
            child++;
        if (!precedes(heap->items[child], item))
            break;
        heap->items[index] = heap->items[child];
        index = child;
    }
    heap->items[index] = item;
}

/*
 * The last item seldom rises far, so the gap sinks to the bottom first: that halves the
 * comparisons.
 */
static inline void *heap_pop(pointer_heap *heap, heap_precedes *precedes)
{
    void **items = heap->items, *first = items[0], *last = items[--heap->count];
    size_t index = 0;
    for (size_t child = 1; child < heap->count; child = 2 * index + 1) {
        child += child + 1 < heap->count && precedes(items[child + 1], items[child]);
        items[index] = items[child];
        index = child;
    }
    heap_raise(heap, index, last, precedes);
    return first;
}
