/*
 * What TERSE and VMARC have in common: 12-bit codes that stand for phrases of symbols, where a
 * symbol is a byte or the mark between records. They differ in how codes are numbered and reused.
 */
#pragma once

#include "readers/wrappers/data_set.h"

enum {
    CODE_COUNT = 4096,
    RECORD_MARK = 256,
    PHRASE_BLOCK = 16,
    /* Damaged pairs can double in length with each code. */
    LONGEST_PHRASE = 1 << 20,
    /* A step stops taking codes once it has this many symbols. */
    SYMBOLS_PER_STEP = 16384,
};

/*
 * A phrase is kept in one of two ways, so that most are written with one copy:
 * extended, as the whole blocks of phrase `left` and then the rest in its own block;
 * or paired, as `left` and then `right`, and in its block too if it fits.
 */
struct phrase {
    uint32_t length; /* 0 while the code has no phrase */
    uint16_t left, right;
};

typedef uint16_t symbol_block[PHRASE_BLOCK];

struct phrase_book {
    symbol_block blocks[CODE_COUNT][2]; /* the second takes what pairing writes past the first */
    struct phrase phrases[CODE_COUNT];
    uint16_t uses[CODE_COUNT];
    bool mid_byte; /* the next code begins in the lower half of a byte */
    size_t symbol_count;
    uint16_t symbols[SYMBOLS_PER_STEP + LONGEST_PHRASE + PHRASE_BLOCK];
};

/* A zeroed book in which code 1 is byte 0, and so on, and `mark_code` is the mark. */
void phrase_book_init(struct phrase_book *book, uint16_t mark_code);

static inline uint16_t code_at(const uint8_t *bytes, size_t half_byte)
{
    uint16_t pair = load16(bytes + half_byte / 2);
    return half_byte % 2 ? pair & 0xFFF : pair >> 4;
}

/* Makes `code` the phrase of `prefix` and one more symbol, which phrase_finish supplies. */
static inline void phrase_extend(struct phrase_book *book, uint16_t code, uint16_t prefix)
{
    struct phrase shorter = book->phrases[prefix];
    memcpy(book->blocks[code], book->blocks[prefix], sizeof(symbol_block));
    book->phrases[code] = (struct phrase){
        shorter.length + 1, shorter.length % PHRASE_BLOCK ? shorter.left : prefix, prefix};
}

static inline void phrase_finish(struct phrase_book *book, uint16_t code, uint16_t symbol)
{
    book->blocks[code][0][(book->phrases[code].length - 1) % PHRASE_BLOCK] = symbol;
}

/* The prefix of an extended phrase. */
static inline uint16_t phrase_prefix(const struct phrase_book *book, uint16_t code)
{
    return book->phrases[code].right;
}

/*
 * Writes an extended phrase, whose first symbol is the last of the phrase `unfinished`, unless 0.
 */
static inline void phrase_write_extended(struct phrase_book *book, uint16_t code,
                                         uint16_t unfinished)
{
    uint16_t *output = book->symbols + book->symbol_count, part = code;
    size_t length = book->phrases[code].length;
    for (size_t start = (length - 1) / PHRASE_BLOCK * PHRASE_BLOCK; start > 0;
         start -= PHRASE_BLOCK) {
        memcpy(output + start, book->blocks[part], sizeof(symbol_block));
        part = book->phrases[part].left;
    }
    memcpy(output, book->blocks[part], sizeof(symbol_block));
    if (unfinished)
        phrase_finish(book, unfinished, book->blocks[part][0][0]);
    if (code == unfinished)
        output[length - 1] = book->blocks[part][0][0];
    book->symbol_count += length;
}

/* False if the pair would be too long. */
static inline bool phrase_pair(struct phrase_book *book, uint16_t code, uint16_t left,
                               uint16_t right)
{
    uint32_t left_length = book->phrases[left].length,
             length = left_length + book->phrases[right].length;
    char *block = (char *)book->blocks[code];
    memcpy(block, book->blocks[left], sizeof(symbol_block));
    memcpy(block + sizeof(uint16_t) * MINIMUM(left_length, PHRASE_BLOCK), book->blocks[right],
           sizeof(symbol_block));
    book->phrases[code] = (struct phrase){length, left, right};
    return length <= LONGEST_PHRASE;
}

void phrase_write_long_pair(struct phrase_book *book, uint16_t code);

static inline void phrase_write_paired(struct phrase_book *book, uint16_t code)
{
    if (book->phrases[code].length > PHRASE_BLOCK)
        phrase_write_long_pair(book, code);
    else
        memcpy(book->symbols + book->symbol_count, book->blocks[code], sizeof(symbol_block));
    book->symbol_count += book->phrases[code].length;
}

/* Takes one code. Any result but UNPACKING_GOES_ON ends the data. */
typedef enum unpacking code_taker(void *context, uint16_t code);

/* Feeds `take` with codes until the book has a step's worth of symbols or `input` runs out. */
static inline enum unpacking phrase_book_take_codes(struct phrase_book *book, struct bytes *input,
                                                    code_taker *take, void *context)
{
    enum unpacking state = input->length < 2 ? UNPACKING_CUT_OFF : UNPACKING_GOES_ON;
    size_t half_byte = book->mid_byte;
    book->symbol_count = 0;
    for (; state == UNPACKING_GOES_ON && half_byte + 3 <= 2 * input->length &&
           book->symbol_count < SYMBOLS_PER_STEP;
         half_byte += 3)
        state = take(context, code_at(input->data, half_byte));
    book->mid_byte = half_byte % 2;
    *input = bytes_after(*input, half_byte / 2);
    return state;
}

/* Hands the symbols that were written to the data set. */
void phrase_book_deliver(const struct phrase_book *book, struct data_set *data_set);
