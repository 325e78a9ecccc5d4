#include "core/array.h"

#include "core/bytes.h"

void *array_grow(void *items, size_t *capacity, size_t wanted, size_t item_size)
{
    size_t larger = MAXIMUM(wanted, *capacity + *capacity / 2 + 4);
    if (larger > SIZE_MAX / item_size)
        return items;
    char *grown = realloc(items, larger * item_size);
    if (!grown)
        return items;
    memset(grown + *capacity * item_size, 0, (larger - *capacity) * item_size);
    *capacity = larger;
    return grown;
}
