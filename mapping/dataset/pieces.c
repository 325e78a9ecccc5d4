#include "mapping/dataset/pieces.h"

#include "core/zone.h"

struct broken_key {
    struct description system;
    int64_t end;
};

struct broken_record {
    struct broken_key key;
    struct piece first;
    ARRAY(bool) has_number;
    uint32_t distinct;
};

void pieces_init(struct pieces *pieces)
{
    *pieces = (struct pieces){.open = MAP_OF(struct broken_key, struct broken_record)};
}

bool pieces_take(struct pieces *pieces, const struct entry *entry)
{
    if (entry->time != pieces->time)
        pieces_settle(pieces);
    pieces->time = entry->time;
    struct piece piece;
    memcpy(&piece, entry->body.data, sizeof piece);
    struct broken_key key = {*entry->head.description, piece.end};
    struct broken_record *record = map_obtain(&pieces->open, &key);
    if (!record || !ARRAY_RESERVE(record->has_number, piece.number + 1U))
        return false;
    if (record->distinct == 0)
        record->first = piece;
    record->distinct += !record->has_number.items[piece.number];
    record->has_number.items[piece.number] = true;
    return true;
}

static void release_record(void *entry)
{
    free(((struct broken_record *)entry)->has_number.items);
}

void pieces_settle(struct pieces *pieces)
{
    const struct zone utc = {0};
    for (size_t i = 0; i < pieces->open.entries.count; i++) {
        const struct broken_record *record = pieces->open.entries.items[i];
        if (record->distinct >= record->first.total)
            continue;
        struct stream place = {.input = record->first.input};
        pieces->incomplete++;
        input_damage(&place, record->first.offset, 0,
                     "only %u of the %u pieces of %s's 74.9 record for %s UTC are in the input, so "
                     "functions are missing; add the dump before or after this one",
                     record->distinct, record->first.total, record->key.system.system,
                     zone_text(&utc, pieces->time / 1000).text);
    }
    map_clear(&pieces->open, release_record);
}
