#include "mapping/dataset/broken_records.h"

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

void broken_records_init(struct broken_records *broken)
{
    *broken = (struct broken_records){.open = MAP_OF(struct broken_key, struct broken_record)};
}

bool broken_records_take_piece(struct broken_records *broken, const struct entry *entry)
{
    if (entry->time != broken->time)
        broken_records_report(broken);
    broken->time = entry->time;
    struct piece piece;
    memcpy(&piece, entry->body.data, sizeof piece);
    struct broken_key key = {*entry->head.description, piece.end};
    struct broken_record *record = map_obtain(&broken->open, &key);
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

void broken_records_report(struct broken_records *broken)
{
    const struct zone utc = {0};
    for (size_t i = 0; i < broken->open.entries.count; i++) {
        const struct broken_record *record = broken->open.entries.items[i];
        if (record->distinct >= record->first.total)
            continue;
        struct stream place = {.input = record->first.input};
        broken->incomplete += !place.input->is_kept;
        input_damage(&place, record->first.offset, 0,
                     "only %u of the %u pieces of %s's 74.9 record for %s UTC are in the input, so "
                     "functions are missing; add the dump before or after this one",
                     record->distinct, record->first.total, record->key.system.system,
                     zone_text(&utc, broken->time / 1000).text);
    }
    map_clear(&broken->open, release_record);
}
