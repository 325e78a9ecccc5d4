#include "mapping/sample.h"

enum { MORE = 0x80 };

/* Seven bits to a byte, lowest first. */
static uint8_t *put_number(uint8_t *at, uint128 number)
{
    for (; number > UINT64_MAX; number >>= 7)
        *at++ = (uint8_t)(number | MORE);
    uint64_t rest = (uint64_t)number;
    for (; rest >= MORE; rest >>= 7)
        *at++ = (uint8_t)(rest | MORE);
    *at++ = (uint8_t)rest;
    return at;
}

static uint128 take_number(const uint8_t **cursor)
{
    const uint8_t *at = *cursor;
    uint64_t low = 0;
    unsigned shift = 0;
    do {
        low |= (uint64_t)(*at & ~MORE) << shift;
        shift += 7;
    } while (*at++ & MORE && shift < 63);
    uint128 number = low;
    for (; at[-1] & MORE; shift += 7)
        number |= (uint128)(*at++ & ~MORE) << shift;
    *cursor = at;
    return number;
}

struct bytes sample_pack(const struct sample *sample, struct packed_counts *storage)
{
    uint8_t *at = put_number(storage->bytes, sample->present);
    for (uint64_t rest = sample->present; rest;)
        at = put_number(at, sample->counts[take_count(&rest)]);
    for (size_t direction = 0; direction < DIRECTION_COUNT; direction++) {
        const struct histogram *histogram = &sample->response_times[direction];
        at = put_number(at, histogram->count);
        for (size_t i = 0; i < histogram->count; i++)
            at = put_number(put_number(at, i + 1 < histogram->count ? histogram->limits[i] : 0),
                            histogram->samples[i]);
    }
    return (struct bytes){storage->bytes, (size_t)(at - storage->bytes)};
}

void sample_unpack(const uint8_t *packed, struct sample *sample)
{
    sample->present = (uint64_t)take_number(&packed);
    for (uint64_t rest = sample->present; rest;)
        sample->counts[take_count(&rest)] = take_number(&packed);
    for (size_t direction = 0; direction < DIRECTION_COUNT; direction++) {
        struct histogram *histogram = &sample->response_times[direction];
        histogram->count = (size_t)take_number(&packed);
        for (size_t i = 0; i < histogram->count; i++) {
            histogram->limits[i] = (uint32_t)take_number(&packed);
            histogram->samples[i] = (uint64_t)take_number(&packed);
        }
    }
}
