#include <archive.h>
#include <archive_entry.h>
#include <stdlib.h>

#include "core/ebcdic.h"
#include "tests/support/forms.h"

static la_ssize_t take_archive_bytes(struct archive *archive, void *context, const void *data,
                                     size_t length)
{
    (void)archive;
    buffer_append(context, data, length);
    return (la_ssize_t)length;
}

static void encode_with_libarchive(struct bytes input, const char *format, const char *filter,
                                   struct buffer *output)
{
    struct archive *archive = archive_write_new();
    struct archive_entry *entry = archive_entry_new();
    archive_entry_set_pathname(entry, "member");
    archive_entry_set_filetype(entry, AE_IFREG);
    archive_entry_set_size(entry, (la_int64_t)input.length);
    archive_write_set_format_by_name(archive, format);
    if (filter) {
        archive_write_add_filter_by_name(archive, filter);
        archive_write_set_filter_option(archive, NULL, "compression-level", "1");
    }
    archive_write_set_bytes_in_last_block(archive, 1);
    if (archive_write_open(archive, output, NULL, take_archive_bytes, NULL) ||
        archive_write_header(archive, entry) ||
        archive_write_data(archive, input.data, input.length) < 0 || archive_write_free(archive))
        abort();
    archive_entry_free(entry);
}

static void append_name(struct buffer *output, const char *name, size_t width)
{
    uint8_t bytes[8];
    ebcdic_encode(name, bytes, width);
    buffer_append(output, bytes, width);
}

static void pad_to(struct buffer *output, size_t multiple, char byte)
{
    buffer_repeat(output, byte, (multiple - output->length % multiple) % multiple);
}

/* Fixed input is all one record. Marks go between records, and `final_marks` after the last. */
static void encode_records(enum method method, struct bytes input, bool is_variable,
                           size_t final_marks, struct buffer *output)
{
    uint16_t *symbols = calloc(input.length + 4, sizeof *symbols);
    if (!symbols)
        abort();
    size_t count = 0;
    for (struct bytes record = input; !is_variable || next_joined(&input, &record);) {
        for (size_t i = 0; i < record.length; i++)
            symbols[count++] = record.data[i];
        if (!is_variable || input.length == 0)
            break;
        symbols[count++] = SYMBOL_MARK;
    }
    while (final_marks-- > 0)
        symbols[count++] = SYMBOL_MARK;
    encode_symbols(method, symbols, count, output);
    free(symbols);
}

static void encode_terse(enum method method, struct bytes input, bool is_variable,
                         struct buffer *output)
{
    append_number(output, 1, method == TERSE_PACK ? 2 : 5);
    append_number(output, 3, is_variable ? 0x017FF4 : 1);
    append_number(output, 8, UINT64_C(0x0C006D5E00000000));
    encode_records(method, input, is_variable, 0, output);
    pad_to(output, 1024, 0);
}

static void append_vmarc_header(struct buffer *output, bool is_variable, uint8_t flags)
{
    append_name(output, ":CFF", 8);
    append_number(output, 2, 0x0100);
    append_name(output, "SAMPLE", 8);
    append_name(output, "DATA", 8);
    append_name(output, "A1", 2);
    append_number(output, 8, UINT64_C(0x0001260302080000));
    append_number(output, 2, (is_variable ? 0xE500U : 0xC600U) | flags);
    buffer_repeat(output, 0, flags & 1 ? 12 : 0);
}

static void encode_vmarc(enum method method, struct bytes input, bool is_variable,
                         struct buffer *output)
{
    append_vmarc_header(output, is_variable, method == VMARC_S2 ? 0xA1 : 0x20);
    encode_records(method, input, is_variable, 1U + is_variable, output);
    pad_to(output, 80, 0);
}

/* The next record; of fixed input, the next `size` bytes. */
static bool next_record(struct bytes *input, bool is_variable, size_t size, struct bytes *record)
{
    if (is_variable)
        return next_joined(input, record);
    *record = bytes_first(*input, size);
    *input = bytes_after(*input, size);
    return record->length > 0;
}

static void encode_stored(struct bytes input, bool is_variable, struct buffer *output)
{
    append_vmarc_header(output, is_variable, 0x60);
    for (struct bytes record; next_record(&input, is_variable, 4096, &record);) {
        append_number(output, 2, record.length);
        buffer_append(output, record.data, record.length);
    }
    append_number(output, 2, 0);
    pad_to(output, 80, 0);
}

static size_t run_length(struct bytes bytes)
{
    size_t length = 1;
    while (length < bytes.length && bytes.data[length] == bytes.data[0])
        length++;
    return length;
}

static void append_pack_field(struct buffer *output, struct bytes field, bool is_run,
                              bool ends_record)
{
    bool has_own_fill = is_run && field.data[0] != EBCDIC_BLANK, is_wide = field.length > 256;
    unsigned literal = is_run ? 0 : 0x80;
    if (field.length <= 0x78 && !ends_record && !has_own_fill) {
        append_number(output, 1, literal | (field.length - 1));
    } else {
        append_number(output, 1, literal | 0x78U | 4U * ends_record | 2U * has_own_fill | is_wide);
        append_number(output, 1U + is_wide, field.length - 1);
    }
    buffer_append(output, field.data, is_run ? has_own_fill : field.length);
}

static void encode_pack(struct bytes input, bool is_variable, struct buffer *output)
{
    append_number(output, 8,
                  is_variable ? UINT64_C(0x000140E57FFFFFFF) : UINT64_C(0x000140C600000001));
    for (struct bytes record; next_record(&input, is_variable, 4096, &record);) {
        while (record.length > 0) {
            size_t length = run_length(record);
            bool is_run = length >= 4;
            while (!is_run && length < record.length &&
                   run_length(bytes_first(bytes_after(record, length), 4)) < 4)
                length++;
            append_pack_field(output, bytes_first(record, length), is_run,
                              is_variable && length == record.length);
            record = bytes_after(record, length);
        }
    }
    append_number(output, 1, 0xFF);
    pad_to(output, 1024, 0x55);
}

static void append_segments(struct buffer *output, struct bytes record, uint8_t flags)
{
    for (uint8_t first = 0x80; record.data && record.length > 0; first = 0) {
        struct bytes part = bytes_first(record, 253);
        record = bytes_after(record, 253);
        append_number(output, 2,
                      (part.length + 2) << 8 | flags | first | (record.length ? 0U : 0x40U));
        buffer_append(output, part.data, part.length);
    }
}

static void append_control(struct buffer *output, const char *name, const char *body, size_t length)
{
    struct buffer record = {0};
    append_name(&record, name, 6);
    buffer_append(&record, body, length);
    append_segments(output, buffer_bytes(&record), 0x20);
    buffer_free(&record);
}

/* With a covering message, which comes first. */
static void encode_xmit(struct bytes input, bool is_variable, struct buffer *output)
{
    append_control(output, "INMR01", "", 0);
    append_control(output, "INMR02", "\0\0\0\1\0\x28\0\0", 8);
    append_control(output, "INMR02",
                   is_variable ? "\0\0\0\2\0\x49\0\1\0\2\x58\2" : "\0\0\0\2\0\x49\0\1\0\2\x90\0",
                   12);
    append_control(output, "INMR03", "", 0);
    append_segments(output, (struct bytes){(const uint8_t *)"\xC8\xC9", 2}, 0);
    append_control(output, "INMR03", "", 0);
    for (struct bytes record; next_record(&input, is_variable, 3120, &record);)
        append_segments(output, record, 0);
    append_control(output, "INMR06", "", 0);
    pad_to(output, 80, EBCDIC_BLANK);
}

#define ENCODER(name, call)                                                    \
    static void name(struct bytes input, uint64_t seed, struct buffer *output) \
    {                                                                          \
        (void)seed;                                                            \
        call;                                                                  \
    }

ENCODER(as_gzip, encode_with_libarchive(input, "raw", "gzip", output))
ENCODER(as_bzip2, encode_with_libarchive(input, "raw", "bzip2", output))
ENCODER(as_xz, encode_with_libarchive(input, "raw", "xz", output))
ENCODER(as_zstd, encode_with_libarchive(input, "raw", "zstd", output))
ENCODER(as_zip, encode_with_libarchive(input, "zip", NULL, output))
ENCODER(as_tar, encode_with_libarchive(input, "ustar", NULL, output))
ENCODER(as_fixed_terse, encode_terse(TERSE_PACK, input, false, output))
ENCODER(as_fixed_spack, encode_terse(TERSE_SPACK, input, false, output))
ENCODER(as_fixed_lzw, encode_vmarc(VMARC_LZW, input, false, output))
ENCODER(as_fixed_s2, encode_vmarc(VMARC_S2, input, false, output))
ENCODER(as_fixed_stored, encode_stored(input, false, output))
ENCODER(as_fixed_pack, encode_pack(input, false, output))
ENCODER(as_fixed_xmit, encode_xmit(input, false, output))
ENCODER(as_terse, encode_terse(TERSE_PACK, input, true, output))
ENCODER(as_spack, encode_terse(TERSE_SPACK, input, true, output))
ENCODER(as_lzw, encode_vmarc(VMARC_LZW, input, true, output))
ENCODER(as_s2, encode_vmarc(VMARC_S2, input, true, output))
ENCODER(as_stored, encode_stored(input, true, output))
ENCODER(as_pack, encode_pack(input, true, output))
ENCODER(as_xmit, encode_xmit(input, true, output))

const struct form byte_wrappers[] = {
    {"gzip", as_gzip},
    {"bzip2", as_bzip2},
    {"xz", as_xz},
    {"zstd", as_zstd},
    {"zip", as_zip},
    {"tar", as_tar},
    {"fixed-terse-pack", as_fixed_terse},
    {"fixed-terse-spack", as_fixed_spack},
    {"fixed-vmarc-lzw", as_fixed_lzw},
    {"fixed-vmarc-s2", as_fixed_s2},
    {"fixed-vmarc-stored", as_fixed_stored},
    {"fixed-copyfile-pack", as_fixed_pack},
    {"fixed-xmit", as_fixed_xmit},
    {0},
};

const struct form record_wrappers[] = {
    {"terse-pack", as_terse},    {"terse-spack", as_spack},
    {"vmarc-lzw", as_lzw},       {"vmarc-s2", as_s2},
    {"vmarc-stored", as_stored}, {"copyfile-pack", as_pack},
    {"xmit", as_xmit},           {0},
};
