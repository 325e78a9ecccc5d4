#include "mapping/model/sample.h"

/*
 * The set of counts takes eight bytes, and each number a length and then that many bytes. A
 * number is stored and loaded as a whole word, reaching past its end or before its start.
 */
static inline uint8_t *put_number(uint8_t *at, uint128 number)
{
    if (number > UINT64_MAX) {
        *at = sizeof number;
        store_big_endian(at + 1, sizeof number, number);
        return at + 1 + sizeof number;
    }
    unsigned length = 8 - (unsigned)__builtin_clzll((uint64_t)number | 1) / 8;
    *at = (uint8_t)length;
    store64(at + 1, (uint64_t)number << (64 - 8 * length));
    return at + 1 + length;
}

static inline uint128 take_number(const uint8_t **cursor)
{
    unsigned length = **cursor;
    const uint8_t *end = *cursor += 1 + length;
    if (__builtin_expect(length > 8, false))
        return (uint128)load64(end - 16) << 64 | load64(end - 8);
    return load64(end - 8) << (64 - 8 * length) >> (64 - 8 * length);
}

struct bytes sample_pack(const struct sample *sample, struct packed_counts *storage)
{
    uint8_t *at = storage->bytes + sizeof sample->present;
    store64(storage->bytes, sample->present);
    for (uint64_t rest = sample->present; rest;)
        at = put_number(at, sample->counts[take_count(&rest)]);
    for (size_t direction = 0; direction < DIRECTION_COUNT; direction++) {
        const struct histogram *histogram = &sample->response_times[direction];
        *at++ = (uint8_t)histogram->count;
        for (size_t i = 0; i < histogram->count; i++)
            at = put_number(put_number(at, i + 1 < histogram->count ? histogram->limits[i] : 0),
                            histogram->samples[i]);
    }
    return (struct bytes){storage->bytes, (size_t)(at - storage->bytes)};
}

void sample_unpack(const uint8_t *packed, struct sample *sample)
{
    sample->present = load64(packed);
    packed += sizeof sample->present;
    for (uint64_t rest = sample->present; rest;)
        sample->counts[take_count(&rest)] = take_number(&packed);
    for (size_t direction = 0; direction < DIRECTION_COUNT; direction++) {
        struct histogram *histogram = &sample->response_times[direction];
        histogram->count = *packed++;
        for (size_t i = 0; i < histogram->count; i++) {
            histogram->limits[i] = (uint32_t)take_number(&packed);
            histogram->samples[i] = (uint64_t)take_number(&packed);
        }
    }
}
