#include "tests/support/testing.h"

#include "core/ebcdic.h"

TEST(ebcdic_loses_padding_and_control_characters)
{
    char text[EBCDIC_TEXT_SIZE(8)];
    ebcdic_decode(LITERAL("\xC1\x5B\x27\x43\x81\x40\x00\x40"), text, sizeof text);
    assert_string_equal(text, "A$?äa");
}

TEST(cleaning_leaves_only_safe_utf8)
{
    struct buffer text = {0};
    text_append_clean(&text, LITERAL("ä€\x1B[2J\n\xC2\x9B\xFF\xC0\xAF\xED\xA0\x80"));
    assert_string_equal(buffer_text(&text), "ä€?[2J ???????");
    text.length = 0;
    text_append_clean(&text, LITERAL("\xEF\xBF\xBD\xEF\xBF\xBE\xEF\xBF\xBF"));
    assert_string_equal(buffer_text(&text), "\xEF\xBF\xBD??");
    text.length = 0;
    text_append_windows_1252(&text, LITERAL("B\xF6 \x80"));
    assert_string_equal(buffer_text(&text), "Bö €");
    assert_int_equal(text_width("Bö 東"), 5);
    buffer_free(&text);
}

TEST(only_close_words_are_suggested)
{
    struct suggestion close = {.word = "capcaity"}, far = {.word = "nonsense"};
    static const char *const words[] = {"compare", "capacity", "convert"};
    for (size_t i = 0; i < LENGTH_OF(words); i++) {
        suggestion_offer(&close, words[i]);
        suggestion_offer(&far, words[i]);
    }
    assert_string_equal(close.best, "capacity");
    assert_null(far.best);
}

RUN_TESTS(cmocka_unit_test(ebcdic_loses_padding_and_control_characters),
          cmocka_unit_test(cleaning_leaves_only_safe_utf8),
          cmocka_unit_test(only_close_words_are_suggested))
