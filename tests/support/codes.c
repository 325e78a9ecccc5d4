/* The four dictionary methods, each with its bookkeeping done the plain way that is documented. */
#include <stdlib.h>

#include "tests/support/forms.h"

enum { CODES = 4096, SYMBOLS = 257, LONGEST_PAIR = 2049 };

/* A ring through code 0. */
struct ring {
    uint16_t after[CODES], before[CODES];
};

struct encoder {
    enum method method;
    uint16_t first_phrase, chosen_last, fresh, previous;
    const uint16_t *previous_at;
    struct {
        const uint16_t *symbols; /* NULL if it cannot be matched */
        size_t length;
        uint16_t left, right, uses, next_alike;
    } phrases[CODES];
    uint16_t by_start[SYMBOLS][SYMBOLS];
    struct ring ages;
    uint16_t blanks[CODES];
};

static void leave(struct ring *ring, uint16_t code)
{
    ring->after[ring->before[code]] = ring->after[code];
    ring->before[ring->after[code]] = ring->before[code];
}

static void join(struct ring *ring, uint16_t code)
{
    ring->before[code] = ring->before[0];
    ring->after[code] = 0;
    ring->after[ring->before[0]] = code;
    ring->before[0] = code;
}

static void define(struct encoder *encoder, uint16_t code, const uint16_t *symbols, size_t length)
{
    const uint16_t *old = encoder->phrases[code].symbols;
    uint16_t *link = old ? &encoder->by_start[old[0]][old[1]] : NULL;
    while (link && *link != code)
        link = &encoder->phrases[*link].next_alike;
    if (link)
        *link = encoder->phrases[code].next_alike;
    encoder->phrases[code].symbols = symbols;
    encoder->phrases[code].length = length;
    if (symbols) {
        encoder->phrases[code].next_alike = encoder->by_start[symbols[0]][symbols[1]];
        encoder->by_start[symbols[0]][symbols[1]] = code;
    }
}

static uint16_t longest_match(const struct encoder *encoder, const uint16_t *at, size_t left)
{
    bool is_terse = encoder->method <= TERSE_SPACK;
    uint16_t best = at[0] == SYMBOL_MARK && !is_terse ? 0 : (uint16_t)(at[0] + 1);
    uint16_t doomed = is_terse && encoder->fresh == CODES ? encoder->ages.after[0] : 0;
    for (uint16_t code = encoder->by_start[at[0]][at[1]]; code;
         code = encoder->phrases[code].next_alike) {
        size_t length = encoder->phrases[code].length;
        if (length > encoder->phrases[best].length && length <= MINIMUM(left, LONGEST_PAIR) &&
            code != doomed && memcmp(encoder->phrases[code].symbols, at, length * sizeof *at) == 0)
            best = code;
    }
    return best;
}

static void learn_pack(struct encoder *encoder, uint16_t code, const uint16_t *at)
{
    uint16_t oldest = encoder->ages.after[0];
    leave(&encoder->ages, oldest);
    join(&encoder->ages, oldest);
    for (uint16_t met = code; met >= encoder->first_phrase; met = encoder->phrases[met].left) {
        leave(&encoder->ages, met);
        join(&encoder->ages, met);
    }
    encoder->phrases[oldest].left = code;
    define(encoder, oldest, at, encoder->phrases[code].length + 1);
}

static void count_use(struct encoder *encoder, uint16_t code, int change)
{
    bool is_queued = encoder->method == TERSE_SPACK && code >= encoder->first_phrase;
    if (is_queued && encoder->phrases[code].uses == 0)
        leave(&encoder->ages, code);
    encoder->phrases[code].uses = (uint16_t)(encoder->phrases[code].uses + change);
    if (is_queued && encoder->phrases[code].uses == 0)
        join(&encoder->ages, code);
}

static void store_pair(struct encoder *encoder, uint16_t slot, uint16_t left, uint16_t right,
                       const uint16_t *symbols)
{
    encoder->phrases[slot].left = left;
    encoder->phrases[slot].right = right;
    define(encoder, slot, symbols, encoder->phrases[left].length + encoder->phrases[right].length);
}

static void learn_spack(struct encoder *encoder, uint16_t code)
{
    uint16_t slot = encoder->fresh < CODES ? encoder->fresh++ : encoder->ages.after[0];
    if (encoder->phrases[slot].length > 0) {
        leave(&encoder->ages, slot);
        count_use(encoder, encoder->phrases[slot].left, -1);
        count_use(encoder, encoder->phrases[slot].right, -1);
    }
    store_pair(encoder, slot, encoder->previous, code, encoder->previous_at);
    count_use(encoder, encoder->previous, 1);
    count_use(encoder, code, 1);
    join(&encoder->ages, slot);
}

static uint16_t find_slot(struct encoder *encoder)
{
    uint16_t slot = encoder->chosen_last;
    do
        slot = slot == CODES - 1 ? encoder->first_phrase : (uint16_t)(slot + 1);
    while (encoder->phrases[slot].uses > 0);
    if (encoder->phrases[slot].length > 0) {
        count_use(encoder, encoder->phrases[slot].left, -1);
        count_use(encoder, encoder->phrases[slot].right, encoder->method == VMARC_S2 ? -1 : 0);
    }
    return encoder->chosen_last = slot;
}

static void learn_lzw(struct encoder *encoder, uint16_t code, const uint16_t *at)
{
    count_use(encoder, code, 1);
    uint16_t slot = find_slot(encoder);
    encoder->phrases[slot].left = code;
    define(encoder, slot, at, encoder->phrases[code].length + 1);
}

static void learn_s2(struct encoder *encoder, uint16_t code)
{
    uint16_t previous = encoder->previous;
    if (encoder->phrases[previous].length + encoder->phrases[code].length > LONGEST_PAIR)
        return;
    bool is_swapped = code == encoder->chosen_last && encoder->phrases[code].left == previous;
    count_use(encoder, previous, 1);
    count_use(encoder, code, 1);
    store_pair(encoder, find_slot(encoder), is_swapped ? code : previous,
               is_swapped ? previous : code, is_swapped ? NULL : encoder->previous_at);
}

static void start_with_blanks(struct encoder *encoder)
{
    for (size_t i = 0; i < CODES; i++)
        encoder->blanks[i] = 0x40;
    for (uint16_t code = CODES - 1; code >= encoder->first_phrase; code--) {
        encoder->phrases[code].left = code == encoder->first_phrase ? 0x41 : (uint16_t)(code - 1);
        define(encoder, code, encoder->blanks, code - 256U);
        join(&encoder->ages, code);
    }
    encoder->fresh = CODES;
}

static void put_code(struct buffer *output, size_t position, uint16_t code)
{
    if (position % 2 == 0) {
        append_number(output, 2, (uint64_t)code << 4);
    } else {
        output->data[output->length - 1] = (char)(output->data[output->length - 1] | code >> 8);
        buffer_append_byte(output, (char)code);
    }
}

void encode_symbols(enum method method, const uint16_t *symbols, size_t count,
                    struct buffer *output)
{
    struct encoder *encoder = calloc(1, sizeof *encoder);
    if (!encoder)
        abort();
    encoder->method = method;
    encoder->fresh = encoder->first_phrase = method <= TERSE_SPACK ? 258 : 257;
    encoder->chosen_last = CODES - 1;
    for (size_t code = 0; code < encoder->first_phrase; code++)
        encoder->phrases[code].length = 1;
    if (method == TERSE_PACK)
        start_with_blanks(encoder);
    size_t codes = 0;
    for (const uint16_t *at = symbols; at < symbols + count;) {
        uint16_t code = longest_match(encoder, at, (size_t)(symbols + count - at));
        size_t length = encoder->phrases[code].length;
        put_code(output, codes++, code);
        if (method == TERSE_PACK || method == VMARC_LZW)
            (method == TERSE_PACK ? learn_pack : learn_lzw)(encoder, code, at);
        else if (at > symbols)
            (method == TERSE_SPACK ? learn_spack : learn_s2)(encoder, code);
        encoder->previous = code;
        encoder->previous_at = at;
        at += length;
    }
    if (method <= TERSE_SPACK)
        put_code(output, codes, 0);
    free(encoder);
}
