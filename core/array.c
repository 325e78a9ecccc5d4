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

struct merge_sort {
    char *items, *spare;
    size_t size;
    int (*compare)(const void *, const void *);
};

/* Merges the run of `left` items at `to` with that of `right` items behind it. */
static void merge_runs(const struct merge_sort *sort, char *to, size_t left, size_t right)
{
    size_t size = sort->size;
    const char *second = to + left * size, *second_end = second + right * size;
    if (sort->compare(second - size, second) <= 0)
        return;
    const char *first = memcpy(sort->spare, to, left * size), *first_end = first + left * size;
    for (; first < first_end && second < second_end; to += size) {
        const char **lower = sort->compare(first, second) <= 0 ? &first : &second;
        memcpy(to, *lower, size);
        *lower += size;
    }
    memcpy(to, first, (size_t)(first_end - first));
}

void sort_stably(void *items, size_t count, size_t item_size,
                 int (*compare)(const void *, const void *))
{
    struct merge_sort sort = {items, count > 1 ? malloc(count * item_size) : NULL, item_size,
                              compare};
    if (count > 1 && !sort.spare)
        qsort(items, count, item_size, compare);
    for (size_t run = 1; sort.spare && run < count; run *= 2)
        for (size_t start = 0; start + run < count; start += 2 * run)
            merge_runs(&sort, sort.items + start * item_size, run,
                       MINIMUM(run, count - start - run));
    free(sort.spare);
}
