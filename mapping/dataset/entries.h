/* What the collectors put into the sorters. The pointers stay valid for as long as the dataset. */
#pragma once

#include "mapping/dataset/purpose.h"
#include "mapping/dataset/sorter.h"
#include "mapping/sources/sources.h"

enum { ENTRY_KIND_SHIFT = 60 };

static inline struct sort_key entry_key(int64_t time, enum entry_kind kind, uint64_t distinction)
{
    return (struct sort_key){time, (uint64_t)kind << ENTRY_KIND_SHIFT |
                                       (distinction & ((UINT64_C(1) << ENTRY_KIND_SHIFT) - 1))};
}

struct record_place {
    const struct input *input;
    const struct record_type *type;
    uint64_t offset;
};

/* Whether it counts as a mention of its function. It then has its flags before its body. */
static inline bool entry_is_mention(const struct entry *entry, const struct purpose *purpose)
{
    return purpose->keeps_mentions && (entry->kind == ENTRY_ROW || entry->kind == ENTRY_TOTALS);
}

static inline bool entry_next(struct sorter *sorter, const struct purpose *purpose,
                              struct entry *entry)
{
    struct sort_key key;
    if (!sorter_next(sorter, &key, &entry->body))
        return false;
    entry->kind = (enum entry_kind)(key.minor >> ENTRY_KIND_SHIFT);
    entry->time = key.major;
    memcpy(&entry->head, entry->body.data, sizeof entry->head);
    entry->body = bytes_after(entry->body, sizeof entry->head);
    if (entry_is_mention(entry, purpose)) {
        memcpy(&entry->flags, entry->body.data, sizeof entry->flags);
        entry->body = bytes_after(entry->body, sizeof entry->flags);
    }
    return true;
}

static inline const struct origin *entry_origin(const struct entry *entry)
{
    const struct origin *origin = entry->kind == ENTRY_ROW ? NULL : entry->head.origin;
    return origin && origin->stands_for ? origin->stands_for : origin;
}
