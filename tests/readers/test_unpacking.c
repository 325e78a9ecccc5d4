/* The mainframe wrappers, on bytes that were worked out from their descriptions. */
#include "tests/support/testing.h"

#include "tests/support/forms.h"
#include "tests/support/reading.h"

#define VARIABLE_TERSE(method) method "\x01\x00\x50\x0C\0\0\0\0\0\0\0"
#define VMARC_HEADER(format_and_flags)                                                             \
    "\x7A\xC3\xC6\xC6\x40\x40\x40\x40\x01\x00\xC1\x40\x40\x40\x40\x40\x40\x40\xC2\x40\x40\x40\x40" \
    "\x40\x40\x40\xC1\xF1\0\x50\0\0\0\0\0\0" format_and_flags
#define RECORD_A "\0\5\0\0\x81"

static void expect_contents(struct bytes packed, struct bytes contents, uint64_t damaged)
{
    struct outcome outcome = read_bytes(packed, 1, true);
    assert_int_equal(outcome.damaged, damaged);
    assert_true(bytes_equal(buffer_bytes(&outcome.records), contents));
    outcome_free(&outcome);
}

/* The codes 130, 257, 4095, 4093 and 4094 are a, |, a|, a|a and |a. */
TEST(terse_pack)
{
    expect_contents(LITERAL(VARIABLE_TERSE("\x02") "\x08\x21\x01\xFF\xFF\xFD\xFF\xE0\x00"),
                    LITERAL(RECORD_A RECORD_A RECORD_A RECORD_A RECORD_A), 0);
}

/* The codes 130, 257, 258, 258 and 260 are a, |, a|, a| and a|a|. */
TEST(terse_spack)
{
    expect_contents(LITERAL(VARIABLE_TERSE("\x05") "\x08\x21\x01\x10\x21\x02\x10\x40\x00"),
                    LITERAL(RECORD_A RECORD_A RECORD_A RECORD_A RECORD_A), 0);
}

TEST(terse_refuses_codes_that_cannot_be)
{
    expect_contents(LITERAL(VARIABLE_TERSE("\x05") "\x08\x21\x01\x20\x00\x00"), LITERAL(RECORD_A),
                    1);
    expect_contents(LITERAL(VARIABLE_TERSE("\x02") "\x08\x21\x01\xFF\xD0\x00"), LITERAL(RECORD_A),
                    1);
}

/* Each code, used twice, doubles the phrase. */
TEST(spack_that_doubles_without_end_is_stopped)
{
    struct buffer packed = {0};
    buffer_append(&packed, "\x05\x00\x00\x50\x0C\0\0\0\0\0\0\0\x08\x20\x82", 15);
    for (uint64_t code = 258; code < 400; code += 2)
        append_number(&packed, 3, code << 12 | code);
    struct outcome outcome = read_bytes(buffer_bytes(&packed), 1, true);
    assert_int_equal(outcome.damaged, 1);
    assert_in_range(outcome.records.length, MEBIBYTE, 8 * MEBIBYTE);
    outcome_free(&outcome);
    buffer_free(&packed);
}

TEST(vmarc_lzw)
{
    expect_contents(
        LITERAL(VMARC_HEADER("\xC6\x00") "\x06\x20\x5D\x06\x11\x03\x10\x41\x05\x00\x00"),
        LITERAL("\x61\x5C\x60\x60\x60\x60\x60\x60\x60\x60\x60\x60"), 0);
}

TEST(vmarc_stored)
{
    expect_contents(LITERAL(VMARC_HEADER("\xE5\x40") "\0\1\x81\0\1\x81\0\0"),
                    LITERAL(RECORD_A RECORD_A), 0);
}

TEST(copyfile_pack)
{
    expect_contents(
        LITERAL("\0\1\x40\xE5\0\0\0\x50\x02\x7A\x03\xF0\x81\xC4\xE2\x7C\x08\xFF left over"),
        LITERAL(
            "\0\x16\0\0\x40\x40\x40\xF0\xF0\xF0\xF0\xC4\xE2\x40\x40\x40\x40\x40\x40\x40\x40\x40"),
        0);
    expect_contents(LITERAL("\0\1\x40\xC6\0\0\0\4\x7B\x00\x01\x00\xF8\x01\xC1\xC2\xFF"),
                    LITERAL("\0\0\xC1\xC2"), 0);
}

TEST(copyfile_pack_must_give_whole_records)
{
    expect_contents(LITERAL("\0\1\x40\xC6\0\0\0\4\x02\xFF"), LITERAL("\x40\x40\x40"), 1);
}

TEST(long_data_makes_every_method_reuse_its_codes)
{
    struct buffer data = {0};
    uint64_t seed = 5;
    while (data.length < 300000) {
        uint32_t byte = random_below(&seed, 40);
        buffer_repeat(&data, (char)byte, 1 + random_below(&seed, byte == 0 ? 300 : 3));
    }
    for (const struct form *form = form_named("fixed-terse-pack"); form->name; form++) {
        struct buffer packed = {0};
        form->encode(buffer_bytes(&data), 0, &packed);
        expect_contents(buffer_bytes(&packed), buffer_bytes(&data), 0);
        buffer_free(&packed);
    }
    buffer_free(&data);
}

RUN_TESTS(cmocka_unit_test(terse_pack), cmocka_unit_test(terse_spack),
          cmocka_unit_test(terse_refuses_codes_that_cannot_be),
          cmocka_unit_test(spack_that_doubles_without_end_is_stopped), cmocka_unit_test(vmarc_lzw),
          cmocka_unit_test(vmarc_stored), cmocka_unit_test(copyfile_pack),
          cmocka_unit_test(copyfile_pack_must_give_whole_records),
          cmocka_unit_test(long_data_makes_every_method_reuse_its_codes))
