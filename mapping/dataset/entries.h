/* What the collectors put into the sorters. The pointers stay valid for as long as the dataset. */
#pragma once

#include "mapping/dataset/sorter.h"
#include "mapping/sources/zvm.h"
#include "readers/input.h"

/* Entries of one instant are taken in this order. The major key is the time in microseconds. */
enum entry_kind {
    /* Facts, which are all taken before anything else */
    ENTRY_WHEREABOUTS,
    ENTRY_CONFIGURATION,
    ENTRY_PIECE, /* followed by a struct piece */
    /* Measurements */
    ENTRY_ROW,    /* followed by packed counts */
    ENTRY_TOTALS, /* likewise */
    ENTRY_RESET,
    ENTRY_ENABLE,
    ENTRY_RECORD, /* followed by a struct record_place, then the record */
};

enum { ENTRY_KIND_SHIFT = 60 };

/* `distinction` orders entries of one kind and instant, so that their arrival does not. */
static inline struct sort_key entry_key(int64_t time, enum entry_kind kind, uint64_t distinction)
{
    return (struct sort_key){time, (uint64_t)kind << ENTRY_KIND_SHIFT |
                                       (distinction & ((UINT64_C(1) << ENTRY_KIND_SHIFT) - 1))};
}

struct entry_head {
    const struct description *description;
    union {
        int64_t end;                 /* of a row */
        const struct origin *origin; /* of anything from a monitor record; else NULL */
    };
};

struct piece {
    struct input *input;
    uint64_t offset;
    int64_t end;
    uint32_t number, total;
};

struct record_place {
    const struct input *input;
    const struct record_type *type;
    uint64_t offset;
};

struct entry {
    enum entry_kind kind;
    int64_t time;
    struct entry_head head;
    struct bytes body;
};

static inline bool entry_next(struct sorter *sorter, struct entry *entry)
{
    struct sort_key key;
    if (!sorter_next(sorter, &key, &entry->body))
        return false;
    entry->kind = (enum entry_kind)(key.minor >> ENTRY_KIND_SHIFT);
    entry->time = key.major;
    memcpy(&entry->head, entry->body.data, sizeof entry->head);
    entry->body = bytes_after(entry->body, sizeof entry->head);
    return true;
}

static inline const struct origin *entry_origin(const struct entry *entry)
{
    const struct origin *origin = entry->kind == ENTRY_ROW ? NULL : entry->head.origin;
    return origin && origin->stands_for ? origin->stands_for : origin;
}
