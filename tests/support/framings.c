#include "tests/support/forms.h"

uint32_t random_below(uint64_t *state, uint32_t limit)
{
    *state = *state * 6364136223846793005U + 1442695040888963407U;
    return (uint32_t)(*state >> 33) % limit;
}

void append_number(struct buffer *output, size_t width, uint64_t number)
{
    uint8_t bytes[8];
    store_big_endian(bytes, width, number);
    buffer_append(output, bytes, width);
}

void append_joined(struct buffer *joined, struct bytes record)
{
    append_number(joined, 4, record.length);
    buffer_append(joined, record.data, record.length);
}

bool next_joined(struct bytes *joined, struct bytes *record)
{
    if (joined->length < 4)
        return false;
    *record = bytes_first(bytes_after(*joined, 4), load32(joined->data));
    *joined = bytes_after(*joined, 4 + record->length);
    return true;
}

void join_smf(struct bytes dump, struct buffer *joined)
{
    for (; dump.length >= 4; dump = bytes_after(dump, load16(dump.data)))
        append_joined(joined, bytes_after(bytes_first(dump, load16(dump.data)), 4));
}

struct blocking {
    size_t size;
    bool has_bdw, is_extended, has_null_segments;
};

static void end_block(struct blocking blocking, struct buffer *block, struct buffer *output)
{
    if (blocking.has_bdw && block->length > 0)
        append_number(output, 4,
                      blocking.is_extended ? 0x80000000U | (block->length + 4)
                                           : (block->length + 4) << 16);
    buffer_append(output, block->data, block->length);
    block->length = 0;
}

static void encode_spanned(struct bytes joined, struct blocking blocking, uint64_t seed,
                           struct buffer *output)
{
    struct buffer block = {0};
    for (struct bytes record; next_joined(&joined, &record);) {
        for (uint64_t continued = 0; record.length > 0; continued = 2) {
            if (blocking.has_null_segments && block.length > 0 &&
                block.length + 8 <= blocking.size && random_below(&seed, 4) == 0) {
                buffer_append_byte(&block, (char)0x80);
                buffer_repeat(&block, 0, blocking.size - 4 - block.length);
            }
            if (block.length + 8 >= blocking.size)
                end_block(blocking, &block, output);
            struct bytes part =
                bytes_first(record, MINIMUM(blocking.size - 8 - block.length, 32752));
            record = bytes_after(record, part.length);
            append_number(&block, 4,
                          (part.length + 4) << 16 | (continued | (record.length > 0)) << 8);
            buffer_append(&block, part.data, part.length);
        }
    }
    end_block(blocking, &block, output);
    buffer_free(&block);
}

static void encode_rdw(struct bytes joined, uint64_t seed, struct buffer *output)
{
    struct blocking blocking = {.has_null_segments = seed % 2};
    blocking.size = 100 + random_below(&seed, 9000);
    encode_spanned(joined, blocking, seed, output);
}

static void encode_blocks(struct bytes joined, uint64_t seed, struct buffer *output)
{
    struct blocking blocking = {.has_bdw = true, .has_null_segments = seed % 2};
    blocking.size = 100 + random_below(&seed, 9000);
    encode_spanned(joined, blocking, seed, output);
}

static void encode_extended_blocks(struct bytes joined, uint64_t seed, struct buffer *output)
{
    struct blocking blocking = {.has_bdw = true, .is_extended = true};
    blocking.size = 2000 + random_below(&seed, 90000);
    encode_spanned(joined, blocking, seed, output);
}

static void encode_lengths(struct bytes joined, uint64_t seed, struct buffer *output)
{
    (void)seed;
    buffer_append(output, joined.data, joined.length);
}

static void encode_bare(struct bytes joined, uint64_t seed, struct buffer *output)
{
    (void)seed;
    for (struct bytes record; next_joined(&joined, &record);)
        buffer_append(output, record.data, record.length);
}

static void encode_ftp_blocks(struct bytes joined, uint64_t seed, struct buffer *output)
{
    for (struct bytes record; next_joined(&joined, &record);) {
        while (record.length > 0) {
            struct bytes part = bytes_first(record, 20 + random_below(&seed, 3000));
            record = bytes_after(record, part.length);
            append_number(output, 3, (record.length ? 0 : 0x800000) | part.length);
            buffer_append(output, part.data, part.length);
            if (random_below(&seed, 9) == 0)
                buffer_append(output, "\x10\0\2MK", 5);
        }
    }
    append_number(output, 3, 0x400000);
}

static void encode_ftp_records(struct bytes joined, uint64_t seed, struct buffer *output)
{
    for (struct bytes record; next_joined(&joined, &record);) {
        for (size_t i = 0; i < record.length; i++)
            buffer_repeat(output, (char)record.data[i], record.data[i] == 0xFF ? 2 : 1);
        append_number(output, 2, joined.length == 0 && seed % 2 ? 0xFF03 : 0xFF01);
    }
    if (seed % 2 == 0)
        append_number(output, 2, 0xFF02);
}

const struct form smf_framings[] = {
    {"rdw", encode_rdw},
    {"blocks", encode_blocks},
    {"extended-blocks", encode_extended_blocks},
    {"lengths", encode_lengths},
    {"no-lengths", encode_bare},
    {"ftp-blocks", encode_ftp_blocks},
    {"ftp-records", encode_ftp_records},
    {0},
};

enum { FRAME = 4096, HEADER = 20, SEGMENT = 0x9000000 };

/* Leftovers that pass for records, of a kind that is counted as D9R9. */
static void append_leftovers(struct buffer *output, size_t length)
{
    static const uint8_t record[HEADER] = {0, HEADER, 0, 0, 9, 0, 0, 9, 0xE2, 0x51};
    for (size_t i = 0; i < length; i++)
        buffer_append_byte(output, (char)record[i % HEADER]);
}

/* Lays some records over frames from `start`, and appends the control element. */
static void take_set(struct bytes *joined, uint64_t *seed, size_t start, struct buffer *set,
                     struct buffer *element)
{
    static const uint8_t end_of_frame[HEADER] = {0, HEADER, 0, 0, 1, 0, 0, 13, 0xE2, 0x51};
    set->length = 0;
    struct bytes record;
    for (uint32_t count = 2 + random_below(seed, 40); count > 0 && next_joined(joined, &record);
         count--) {
        size_t room = FRAME - (start + set->length) % FRAME;
        if (record.length > room) {
            buffer_append(set, end_of_frame, room < HEADER ? 0 : HEADER);
            append_leftovers(set, room < HEADER ? room : room - HEADER);
        }
        buffer_append(set, record.data, record.length);
    }
    append_number(element, 4, 0xE2C20000);
    append_number(element, 4, SEGMENT + start);
    append_number(element, 4, SEGMENT + start + set->length - 1);
}

static void encode_monwrite(struct bytes joined, uint64_t seed, bool copies_frames,
                            struct buffer *output)
{
    struct buffer set = {0}, elements = {0}, blocks = {0};
    while (joined.length > 0) {
        elements.length = blocks.length = 0;
        for (uint32_t count = 1 + random_below(&seed, 3); count > 0 && joined.length > 0; count--) {
            size_t start = random_below(&seed, 2) ? 0 : 1 + 2 * random_below(&seed, 1500);
            take_set(&joined, &seed, start, &set, &elements);
            append_leftovers(&blocks, copies_frames ? start : 0);
            buffer_append(&blocks, set.data, set.length);
            append_leftovers(&blocks, (0 - blocks.length) % FRAME);
        }
        buffer_append(output, "\0\1\x87\x09\0\0\0\1\0\0\0\0", 12);
        append_number(output, 8, (uint64_t)SEGMENT << 32 | (SEGMENT + elements.length - 1));
        buffer_repeat(output, 0, 20);
        buffer_append(output, elements.data, elements.length);
        buffer_repeat(output, 0, FRAME - 40 - elements.length);
        buffer_append(output, blocks.data, blocks.length);
    }
    buffer_repeat(output, 0, FRAME);
    buffer_free(&set);
    buffer_free(&elements);
    buffer_free(&blocks);
}

static void encode_whole_frames(struct bytes joined, uint64_t seed, struct buffer *output)
{
    encode_monwrite(joined, seed, true, output);
}

static void encode_from_first_byte(struct bytes joined, uint64_t seed, struct buffer *output)
{
    encode_monwrite(joined, seed, false, output);
}

static void encode_monreader(struct bytes joined, uint64_t seed, struct buffer *output)
{
    struct buffer set = {0};
    while (joined.length > 0) {
        take_set(&joined, &seed, random_below(&seed, 3000), &set, output);
        buffer_append(output, set.data, set.length);
    }
    buffer_free(&set);
}

const struct form monitor_framings[] = {
    {"monwrite", encode_whole_frames},
    {"monwrite-from-first-byte", encode_from_first_byte},
    {"monreader", encode_monreader},
    {"monitor-records", encode_bare},
    {0},
};

const struct form *form_named(const char *name)
{
    const struct form *const lists[] = {smf_framings, monitor_framings, byte_wrappers,
                                        record_wrappers};
    for (size_t i = 0; i < LENGTH_OF(lists); i++)
        for (const struct form *form = lists[i]; form->name; form++)
            if (strcmp(form->name, name) == 0)
                return form;
    return NULL;
}
