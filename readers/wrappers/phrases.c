#include "readers/wrappers/phrases.h"

void phrase_book_init(struct phrase_book *book, uint16_t mark_code)
{
    for (unsigned symbol = 0; symbol <= RECORD_MARK; symbol++) {
        size_t code = symbol == RECORD_MARK ? mark_code : symbol + 1U;
        book->phrases[code].length = 1;
        book->blocks[code][0][0] = (uint16_t)symbol;
    }
}

void phrase_write_long_pair(struct phrase_book *book, uint16_t code)
{
    /* A code in use is never given a new phrase, so no path meets a code twice. */
    uint16_t waiting[CODE_COUNT];
    size_t waiting_count = 0;
    uint16_t *output = book->symbols + book->symbol_count;
    for (;;) {
        const struct phrase *phrase = &book->phrases[code];
        if (phrase->length > PHRASE_BLOCK) {
            waiting[waiting_count++] = phrase->right;
            code = phrase->left;
            continue;
        }
        memcpy(output, book->blocks[code], sizeof(symbol_block));
        output += phrase->length;
        if (waiting_count == 0)
            return;
        code = waiting[--waiting_count];
    }
}

/* Copies symbols as bytes up to the first mark; by whole blocks, which compilers vectorise. */
static size_t copy_until_mark(uint8_t *restrict bytes, const uint16_t *restrict symbols,
                              size_t count)
{
    size_t done = 0;
    for (; done + PHRASE_BLOCK <= count; done += PHRASE_BLOCK) {
        uint16_t all = 0;
        for (size_t i = 0; i < PHRASE_BLOCK; i++) {
            all |= symbols[done + i];
            bytes[done + i] = (uint8_t)symbols[done + i];
        }
        if (all & RECORD_MARK)
            break;
    }
    for (; done < count && symbols[done] != RECORD_MARK; done++)
        bytes[done] = (uint8_t)symbols[done];
    return done;
}

void phrase_book_deliver(const struct phrase_book *book, struct data_set *data_set)
{
    for (size_t done = 0; done < book->symbol_count; done++) {
        struct buffer *output = data_set_output(data_set);
        char *room = buffer_room(output, book->symbol_count - done);
        if (!room)
            return;
        size_t count =
            copy_until_mark((uint8_t *)room, book->symbols + done, book->symbol_count - done);
        output->length += count;
        done += count;
        if (done < book->symbol_count)
            data_set_end_record(data_set);
    }
}
