/* A binary heap of pointers, least first. Inline, so that each comparison is compiled in. */
#pragma once

#include "core/array.h"

typedef ARRAY(void *) pointer_heap;
typedef bool heap_precedes(const void *left, const void *right);

static inline bool heap_push(pointer_heap *heap, void *item, heap_precedes *precedes)
{
    if (!ARRAY_PUSH(*heap, item))
        return false;
    size_t index = heap->count - 1;
    for (; index > 0 && precedes(item, heap->items[(index - 1) / 2]); index = (index - 1) / 2)
        heap->items[index] = heap->items[(index - 1) / 2];
    heap->items[index] = item;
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

static inline void *heap_pop(pointer_heap *heap, heap_precedes *precedes)
{
    void *first = heap->items[0];
    heap->items[0] = heap->items[--heap->count];
    heap_settle(heap, precedes);
    return first;
}
