#include "tests/support/testing.h"

#include <inttypes.h>
#include <stdio.h>

#include "core/number.h"

static struct number_text count_text(uint128 count)
{
    struct number_text number;
    *format_count(number.text, count) = '\0';
    return number;
}

TEST(counts_keep_every_digit)
{
    for (uint64_t power = 1; power <= UINT64_MAX / 10; power *= 10) {
        for (uint64_t count = power - 1; count <= power + 1; count++) {
            char expected[32];
            snprintf(expected, sizeof expected, "%" PRIu64, count);
            assert_string_equal(count_text(count).text, expected);
        }
    }
    assert_string_equal(count_text(UINT64_MAX).text, "18446744073709551615");
    assert_string_equal(count_text(~(uint128)0).text, "340282366920938463463374607431768211455");
}

TEST(reals_have_six_decimals_and_no_exponent)
{
    assert_string_equal(real_text(0, 6).text, "0");
    assert_string_equal(real_text(0.1, 6).text, "0.1");
    assert_string_equal(real_text(2.0 / 3, 6).text, "0.666667");
    assert_string_equal(real_text(9.9999999, 6).text, "10");
    assert_string_equal(real_text(-0.0000001, 6).text, "0");
    assert_string_equal(real_text(-37.000005, 6).text, "-37.000005");
    assert_string_equal(real_text(1.5e20, 6).text, "150000000000000000000");
    assert_string_equal(real_text(12.345, 1).text, "12.3");
}

TEST(parsing_takes_the_whole_text_or_nothing)
{
    uint128 count;
    assert_true(parse_count("340282366920938463463374607431768211455", &count) &&
                count == ~(uint128)0);
    assert_false(parse_count("340282366920938463463374607431768211456", &count));
    assert_false(parse_count("", &count) || parse_count("1e3", &count) ||
                 parse_count("-1", &count));
    assert_true(parse_millionths("899,999", &count) && count == 899999000);
    assert_true(parse_millionths("0.00000050", &count) && count == 1);
    assert_false(parse_millionths(".", &count) || parse_millionths("1.2.3", &count));

    uint64_t identifier;
    assert_true(parse_hex("0X1bC", UINT16_MAX, &identifier) && identifier == 0x1BC);
    assert_false(parse_hex("10000", UINT16_MAX, &identifier) ||
                 parse_hex("0x", UINT16_MAX, &identifier));
}

RUN_TESTS(cmocka_unit_test(counts_keep_every_digit),
          cmocka_unit_test(reals_have_six_decimals_and_no_exponent),
          cmocka_unit_test(parsing_takes_the_whole_text_or_nothing))
