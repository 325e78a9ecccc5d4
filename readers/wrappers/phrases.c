#include "readers/wrappers/phrases.h"

void phrase_book_init(struct phrase_book *book, uint16_t mark_code)
{
    for (uint16_t byte = 0; byte < 256; byte++)
        book->phrases[byte + 1] = (struct phrase){.block = {byte}, .length = 1};
    book->phrases[mark_code] = (struct phrase){.block = {RECORD_MARK}, .length = 1};
}

bool phrase_pair(struct phrase_book *book, uint16_t code, uint16_t left, uint16_t right)
{
    const struct phrase *first = &book->phrases[left], *second = &book->phrases[right];
    struct phrase *pair = &book->phrases[code];
    uint16_t joined[2 * PHRASE_BLOCK];
    memcpy(joined, first->block, sizeof first->block);
    memcpy(joined + MINIMUM(first->length, PHRASE_BLOCK), second->block, sizeof second->block);
    memcpy(pair->block, joined, sizeof pair->block);
    pair->length = first->length + second->length;
    pair->left = left;
    pair->right = right;
    return pair->length <= LONGEST_PHRASE;
}

void phrase_write_paired(struct phrase_book *book, uint16_t code)
{
    /* A code in use is never given a new phrase, so no path meets a code twice. */
    uint16_t waiting[CODE_COUNT];
    size_t waiting_count = 0;
    uint16_t *output = book->symbols + book->symbol_count;
    book->symbol_count += book->phrases[code].length;
    for (;;) {
        const struct phrase *phrase = &book->phrases[code];
        if (phrase->length > PHRASE_BLOCK) {
            waiting[waiting_count++] = phrase->right;
            code = phrase->left;
            continue;
        }
        memcpy(output, phrase->block, sizeof phrase->block);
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
