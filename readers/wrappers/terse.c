/* TERSE (AMATERSE, TRSMAIN), with its two methods PACK and SPACK. */
#include "core/ebcdic.h"
#include "readers/refusals.h"
#include "readers/wrappers/phrases.h"

enum {
    HEADER_SIZE = 12,
    METHOD_PACK = 2,
    METHOD_SPACK = 5,
    END_CODE = 0,
    MARK_CODE = 257,
    FIRST_PHRASE = 258,
    LAST_PHRASE = CODE_COUNT - 1,
    /* A phrase waits for fewer than CODE_COUNT codes, and each code adds up to three. */
    QUEUE_SIZE = 4 * CODE_COUNT,
};

struct terse {
    bool is_spack;
    uint16_t previous; /* PACK: the unfinished phrase; SPACK: the code before */
    uint16_t orphan;   /* PACK: the prefix of the phrase replaced last */
    uint16_t fresh;    /* SPACK: the next code never used */

    /* Phrases in order of making, for PACK, or of falling out of use, for SPACK. */
    size_t queue_first, queue_end;
    uint16_t queue[QUEUE_SIZE];
    uint16_t places[CODE_COUNT]; /* SPACK: where each phrase joined it last */

    struct phrase_book book;
};

/*
 * PACK replaces the phrase used least recently, where using one uses all its prefixes. No list
 * need be kept in that order: each use makes a new extension, so the oldest phrase is either a
 * prefix that has just lost its last extension, or else the earliest made that has none.
 */
static uint16_t take_oldest(struct terse *terse)
{
    const uint16_t *extensions = terse->book.uses;
    uint16_t oldest = terse->orphan;
    while (oldest < FIRST_PHRASE || extensions[oldest] > 0)
        oldest = terse->queue[terse->queue_first++ % QUEUE_SIZE];
    terse->orphan = phrase_prefix(&terse->book, oldest);
    terse->book.uses[terse->orphan]--;
    terse->queue[terse->queue_end++ % QUEUE_SIZE] = oldest;
    return oldest;
}

static enum unpacking take_pack_code(void *context, uint16_t code)
{
    struct terse *terse = context;
    if (code == END_CODE)
        return UNPACKING_ENDED;
    uint16_t oldest = take_oldest(terse);
    if (code == oldest)
        return UNPACKING_CORRUPT;
    phrase_write_extended(&terse->book, code, terse->previous);
    phrase_extend(&terse->book, oldest, code);
    terse->book.uses[code]++;
    terse->previous = oldest;
    return UNPACKING_GOES_ON;
}

/* PACK starts out with ever longer runs of blanks. */
static void fill_with_blanks(struct terse *terse)
{
    uint16_t prefix = EBCDIC_BLANK + 1;
    for (uint16_t code = FIRST_PHRASE; code != CODE_COUNT; prefix = code++) {
        phrase_extend(&terse->book, code, prefix);
        phrase_finish(&terse->book, code, EBCDIC_BLANK);
        terse->book.uses[prefix]++;
    }
    terse->orphan = LAST_PHRASE;
}

/*
 * SPACK reuses the phrase that has been out of use longest. One that comes into use again is not
 * taken off the queue, but passed over when its turn comes. Whether a count reaches zero is hard
 * to predict, so the place is written either way and kept only if it does.
 */
static void join_queue_if_unused(struct terse *terse, uint16_t code)
{
    terse->queue[terse->queue_end % QUEUE_SIZE] = code;
    terse->places[code] = (uint16_t)terse->queue_end;
    terse->queue_end += terse->book.uses[code] == 0;
}

static void drop_use(struct terse *terse, uint16_t code)
{
    terse->book.uses[code]--;
    join_queue_if_unused(terse, code);
}

static uint16_t take_unused(struct terse *terse)
{
    if (terse->fresh <= LAST_PHRASE)
        return terse->fresh++;
    uint16_t code, place;
    do {
        place = (uint16_t)terse->queue_first++;
        code = terse->queue[place % QUEUE_SIZE];
    } while ((terse->book.uses[code] | (terse->places[code] ^ place)) != 0);
    drop_use(terse, terse->book.phrases[code].left);
    drop_use(terse, terse->book.phrases[code].right);
    return code;
}

/* Symbols count as always in use, so they never join the queue. */
static void start_queue(struct terse *terse)
{
    terse->fresh = FIRST_PHRASE;
    for (size_t code = 0; code < FIRST_PHRASE; code++)
        terse->book.uses[code] = 1;
}

static enum unpacking take_spack_code(void *context, uint16_t code)
{
    struct terse *terse = context;
    if (code == END_CODE)
        return UNPACKING_ENDED;
    if (terse->book.phrases[code].length == 0)
        return UNPACKING_CORRUPT;
    if (terse->previous) {
        uint16_t pair = take_unused(terse);
        if (pair == code || pair == terse->previous ||
            !phrase_pair(&terse->book, pair, terse->previous, code))
            return UNPACKING_CORRUPT;
        terse->book.uses[terse->previous]++;
        terse->book.uses[code]++;
        join_queue_if_unused(terse, pair);
    }
    phrase_write_paired(&terse->book, code);
    terse->previous = code;
    return UNPACKING_GOES_ON;
}

static enum unpacking step_terse(void *context, struct data_set *data_set)
{
    struct terse *terse = context;
    struct bytes input = stream_peek(data_set->packed, 2), rest = input;
    enum unpacking state = terse->is_spack
                               ? phrase_book_take_codes(&terse->book, &rest, take_spack_code, terse)
                               : phrase_book_take_codes(&terse->book, &rest, take_pack_code, terse);
    stream_consume(data_set->packed, input.length - rest.length);
    phrase_book_deliver(&terse->book, data_set);
    return state;
}

/* There is no magic number, so every field of the header has to make sense. */
static enum bid bid_terse(struct bytes head)
{
    enum { MADE_ON_MVS = 0x04 };
    if (head.length < HEADER_SIZE + 2 ||
        (head.data[0] != METHOD_PACK && head.data[0] != METHOD_SPACK) || head.data[1] > 1 ||
        is_translated_terse(head))
        return BID_NONE;
    uint32_t short_length = load16(head.data + 2), long_length = load32(head.data + 8);
    bool lengths_agree = short_length ? !long_length || long_length == short_length
                                      : long_length && long_length <= LONGEST_RECORD;
    bool flags_agree = head.data[4] & MADE_ON_MVS || load32(head.data + 4) == 0;
    bool starts_well =
        head.data[0] == METHOD_PACK || code_at(head.data + HEADER_SIZE, 0) < FIRST_PHRASE;
    return lengths_agree && flags_agree && starts_well ? BID_WEAK : BID_NONE;
}

static void read_terse(struct stream *stream)
{
    struct bytes header = stream_peek(stream, HEADER_SIZE);
    if (header.length < HEADER_SIZE) {
        input_cut_off(stream, stream->offset, "the TERSE header");
        return;
    }
    struct terse *terse = calloc(1, sizeof *terse);
    if (!terse) {
        input_stop(stream->input);
        return;
    }
    terse->is_spack = header.data[0] == METHOD_SPACK;
    phrase_book_init(&terse->book, MARK_CODE);
    if (terse->is_spack)
        start_queue(terse);
    else
        fill_with_blanks(terse);
    struct data_set data_set = {.packed = stream,
                                .wrapper = "TERSE",
                                .is_variable = header.data[1] != 0,
                                .step = step_terse,
                                .context = terse};
    stream_consume(stream, HEADER_SIZE);
    data_set_read(&data_set, NULL);
    free(terse);
}

const struct layer terse_layer = {"terse",   "TERSE",    LAYER_MAINFRAME_WRAPPER,
                                  bid_terse, read_terse, NULL};
