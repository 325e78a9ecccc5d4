/* VMARC archives, with members that are stored or compressed by LZW or S2. */
#include <stdio.h>

#include "core/ebcdic.h"
#include "readers/wrappers/phrases.h"

enum {
    NAME_OFFSET = 10,
    TYPE_OFFSET = 18,
    NAME_WIDTH = 8,
    FORMAT_OFFSET = 36,
    FLAGS_OFFSET = 37,
    HEADER_SIZE = 38,
    EXTENDED_HEADER_SIZE = 50,
    CARD_SIZE = 80,
    FORMAT_VARIABLE = 0xE5,
    FLAG_S2 = 0x80,
    FLAG_STORED = 0x40,
    FLAG_EXTENDED = 0x01,
    MARK_CODE = 0,
    FIRST_PHRASE = 257,
    LAST_PHRASE = CODE_COUNT - 1,
    LONGEST_S2_PHRASE = 2049,
};

struct member {
    bool is_s2, is_variable;
    bool has_previous, after_mark;
    uint16_t previous; /* LZW: the unfinished phrase, or 0; S2: the code before */
    uint16_t chosen_last;
    struct phrase_book book;
};

static bool starts_member(struct bytes at)
{
    return BYTES_HAVE(at, 0, "\x7A\xC3\xC6\xC6\x40\x40\x40\x40");
}

/* The next code that no phrase refers to, or 0. */
static uint16_t find_unused(struct member *member)
{
    uint16_t code = member->chosen_last;
    for (int tried = FIRST_PHRASE; tried <= LAST_PHRASE; tried++) {
        code = code == LAST_PHRASE ? FIRST_PHRASE : (uint16_t)(code + 1);
        if (member->book.uses[code] == 0)
            return member->chosen_last = code;
    }
    return 0;
}

/* The member ends at the first mark if records are fixed, and else at two in a row. */
static enum unpacking find_end(struct member *member, size_t from)
{
    struct phrase_book *book = &member->book;
    for (size_t i = from; i < book->symbol_count; i++) {
        bool is_mark = book->symbols[i] == RECORD_MARK;
        if (is_mark && (member->after_mark || !member->is_variable)) {
            book->symbol_count = i;
            return UNPACKING_ENDED;
        }
        member->after_mark = is_mark;
    }
    return UNPACKING_GOES_ON;
}

static void learn_lzw(struct member *member, uint16_t code)
{
    struct phrase_book *book = &member->book;
    book->uses[code]++;
    uint16_t slot = member->previous = find_unused(member);
    if (!slot) {
        book->uses[code]--;
        return;
    }
    if (book->phrases[slot].length > 0)
        book->uses[phrase_prefix(book, slot)]--;
    phrase_extend(book, slot, code);
}

static bool learn_s2(struct member *member, uint16_t code)
{
    struct phrase_book *book = &member->book;
    uint16_t left = member->previous;
    bool had_previous = member->has_previous;
    member->previous = code;
    member->has_previous = true;
    if (!had_previous ||
        book->phrases[left].length + book->phrases[code].length > LONGEST_S2_PHRASE)
        return true;
    bool swapped =
        code >= FIRST_PHRASE && code == member->chosen_last && book->phrases[code].left == left;
    book->uses[left]++;
    book->uses[code]++;
    uint16_t slot = find_unused(member);
    if (slot && book->phrases[slot].length > 0) {
        book->uses[book->phrases[slot].left]--;
        book->uses[book->phrases[slot].right]--;
    }
    return slot && phrase_pair(book, slot, swapped ? code : left, swapped ? left : code);
}

static enum unpacking take_code(void *context, uint16_t code)
{
    struct member *member = context;
    size_t start = member->book.symbol_count;
    if (member->book.phrases[code].length == 0)
        return UNPACKING_CORRUPT;
    if (member->is_s2)
        phrase_write_paired(&member->book, code);
    else
        phrase_write_extended(&member->book, code, member->previous);
    if (find_end(member, start) == UNPACKING_ENDED)
        return UNPACKING_ENDED;
    if (member->is_s2)
        return learn_s2(member, code) ? UNPACKING_GOES_ON : UNPACKING_CORRUPT;
    learn_lzw(member, code);
    return UNPACKING_GOES_ON;
}

static enum unpacking step_compressed(void *context, struct data_set *data_set)
{
    struct member *member = context;
    struct bytes input = stream_peek(data_set->packed, 2), rest = input;
    enum unpacking state = phrase_book_take_codes(&member->book, &rest, take_code, member);
    bool ends_mid_byte = state == UNPACKING_ENDED && member->book.mid_byte;
    stream_consume(data_set->packed, input.length - rest.length + ends_mid_byte);
    phrase_book_deliver(&member->book, data_set);
    return state;
}

static enum unpacking step_stored(void *context, struct data_set *data_set)
{
    (void)context;
    struct bytes ahead = stream_peek(data_set->packed, 2);
    if (ahead.length < 2)
        return UNPACKING_CUT_OFF;
    size_t length = load16(ahead.data);
    struct bytes record =
        bytes_first(bytes_after(stream_peek(data_set->packed, 2 + length), 2), length);
    buffer_append(data_set_output(data_set), record.data, record.length);
    stream_consume(data_set->packed, 2 + record.length);
    if (record.length < length)
        return UNPACKING_CUT_OFF;
    if (length == 0)
        return UNPACKING_ENDED;
    data_set_end_record(data_set);
    return UNPACKING_GOES_ON;
}

/* True if the member ended well. */
static bool read_member(struct stream *stream)
{
    struct bytes header = stream_peek(stream, EXTENDED_HEADER_SIZE);
    uint8_t flags = header.length >= HEADER_SIZE ? header.data[FLAGS_OFFSET] : 0;
    size_t header_size = flags & FLAG_EXTENDED ? EXTENDED_HEADER_SIZE : HEADER_SIZE;
    if (header.length < header_size) {
        input_cut_off(stream, stream->offset, "a VMARC header");
        return false;
    }
    struct member *member = calloc(1, sizeof *member);
    if (!member) {
        input_stop(stream->input);
        return false;
    }
    member->is_s2 = flags & FLAG_S2;
    member->is_variable = header.data[FORMAT_OFFSET] == FORMAT_VARIABLE;
    member->chosen_last = LAST_PHRASE;
    phrase_book_init(&member->book, MARK_CODE);

    char file_name[EBCDIC_TEXT_SIZE(NAME_WIDTH)], file_type[sizeof file_name],
        name[2 * sizeof file_name];
    ebcdic_decode((struct bytes){header.data + NAME_OFFSET, NAME_WIDTH}, file_name,
                  sizeof file_name);
    ebcdic_decode((struct bytes){header.data + TYPE_OFFSET, NAME_WIDTH}, file_type,
                  sizeof file_type);
    snprintf(name, sizeof name, "%s.%s", file_name, file_type);
    stream_consume(stream, header_size);

    struct data_set data_set = {.packed = stream,
                                .wrapper = "VMARC",
                                .is_variable = member->is_variable,
                                .step = flags & FLAG_STORED ? step_stored : step_compressed,
                                .context = member};
    data_set_read(&data_set, name);
    bool ended_well = data_set_skip_rest(&data_set);
    free(member);
    return ended_well;
}

static void read_vmarc(struct stream *stream)
{
    for (bool in_step = true; !input_is_stopped(stream->input); in_step = read_member(stream)) {
        stream_skip_zeros(stream);
        uint64_t offset = stream->offset;
        stream_seek_start(stream, starts_member, NAME_OFFSET);
        /* What is left of a member's last card cannot be another member. */
        uint64_t card_end = (offset + CARD_SIZE - 1) / CARD_SIZE * CARD_SIZE;
        if (in_step && stream->offset > card_end)
            input_damage(stream, offset, stream->offset - offset,
                         "no VMARC member starts here; " REMEDY_TRANSFER);
        if (stream_at_end(stream))
            return;
    }
}

static enum bid bid_vmarc(struct bytes head)
{
    return starts_member(head) ? BID_SIGNATURE : BID_NONE;
}

const struct layer vmarc_layer = {"vmarc",   "VMARC",    LAYER_MAINFRAME_WRAPPER,
                                  bid_vmarc, read_vmarc, NULL};
