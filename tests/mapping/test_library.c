#include "tests/support/testing.h"

#include "include/zpcie.h"

static const char rows[] =
    "platform,system,pfid,start,end,seconds,loads,stores,utc_offset_minutes,schema_version\n"
    "zos,SYSA,0x24,2026-03-02T08:00:00.000Z,2026-03-02T08:15:00.000Z,900,450,18446744073709551616,-"
    "300,1\n"
    "zos,SYSA,cut\n";

static void count_diagnostic(void *context, zpcie_severity severity, const char *file,
                             int64_t offset, const char *message)
{
    ((int *)context)[severity]++;
    assert_true(*message);
    assert_true(severity != ZPCIE_DAMAGE || offset < 0 || strcmp(file, "rows") == 0);
}

TEST(values_have_a_type_and_a_missing_state)
{
    int counts[3] = {0};
    zpcie_reader *reader = zpcie_open();
    assert_int_equal(zpcie_on_diagnostic(reader, count_diagnostic, counts), ZPCIE_OK);
    assert_int_equal(zpcie_add_memory(reader, "rows", rows, sizeof rows - 1), ZPCIE_OK);
    assert_int_equal(zpcie_next(reader), ZPCIE_OK);

    const char *text = NULL;
    uint64_t count = 7;
    int64_t integer = 0;
    double real = 0;
    assert_int_equal(zpcie_get_count(reader, zpcie_column_index("refreshes"), &count),
                     ZPCIE_MISSING);
    assert_int_equal(zpcie_get_count(reader, zpcie_column_index("stores"), &count), ZPCIE_RANGE);
    assert_int_equal(count, 7);
    assert_int_equal(zpcie_get_text(reader, zpcie_column_index("stores"), &text), ZPCIE_OK);
    assert_string_equal(text, "18446744073709551616");
    assert_true(zpcie_get_count(reader, zpcie_column_index("pfid"), &count) == ZPCIE_OK &&
                count == 0x24);
    assert_true(zpcie_get_integer(reader, zpcie_column_index("utc_offset_minutes"), &integer) ==
                    ZPCIE_OK &&
                integer == -300);
    assert_true(zpcie_get_integer(reader, zpcie_column_index("start"), &integer) == ZPCIE_OK &&
                integer == 1772438400000);
    assert_int_equal(zpcie_get_real(reader, zpcie_column_index("loads_per_s"), &real), ZPCIE_OK);
    assert_near(real, 0.5);

    assert_int_equal(zpcie_next(reader), ZPCIE_END);
    assert_int_equal(zpcie_next(reader), ZPCIE_END);
    assert_int_equal(zpcie_damage_count(reader), 1);
    assert_int_equal(counts[ZPCIE_DAMAGE], 1);
    zpcie_close(reader);
}

TEST(misuse_is_refused)
{
    double real;
    int loads = zpcie_column_index("loads");
    zpcie_reader *reader = zpcie_open();
    assert_int_equal(zpcie_next(NULL), ZPCIE_MISUSE);
    assert_int_equal(zpcie_add_path(reader, NULL), ZPCIE_MISUSE);
    assert_int_equal(zpcie_get_real(reader, loads, &real), ZPCIE_MISUSE);
    zpcie_add_memory(reader, "rows", rows, sizeof rows - 1);
    zpcie_next(reader);
    assert_int_equal(zpcie_add_path(reader, "late"), ZPCIE_MISUSE);
    assert_int_equal(zpcie_get_real(reader, zpcie_column_index("no such column"), &real),
                     ZPCIE_MISUSE);
    assert_int_equal(zpcie_get_real(reader, zpcie_column_index("system"), &real), ZPCIE_MISUSE);
    assert_int_equal(zpcie_get_real(reader, loads, NULL), ZPCIE_MISUSE);
    zpcie_next(reader);
    assert_int_equal(zpcie_get_real(reader, loads, &real), ZPCIE_MISUSE);
    zpcie_close(reader);
    zpcie_close(NULL);
}

TEST(failure_comes_with_a_reason)
{
    int counts[3] = {0};
    zpcie_reader *reader = zpcie_open();
    zpcie_on_diagnostic(reader, count_diagnostic, counts);
    zpcie_add_memory(reader, "empty", NULL, 0);
    assert_int_equal(zpcie_next(reader), ZPCIE_FAILED);
    assert_int_equal(counts[ZPCIE_ERROR], 1);
    zpcie_close(reader);
}

TEST(each_misuse_is_refused_by_itself)
{
    const char *text;
    zpcie_reader *reader = zpcie_open();
    assert_int_equal(zpcie_add_path(NULL, "a"), ZPCIE_MISUSE);
    assert_int_equal(zpcie_add_memory(NULL, "a", rows, 1), ZPCIE_MISUSE);
    assert_int_equal(zpcie_add_memory(reader, NULL, rows, 1), ZPCIE_MISUSE);
    assert_int_equal(zpcie_add_memory(reader, "a", NULL, 1), ZPCIE_MISUSE);
    assert_int_equal(zpcie_on_diagnostic(NULL, NULL, NULL), ZPCIE_MISUSE);
    assert_int_equal(zpcie_get_text(NULL, 0, &text), ZPCIE_MISUSE);
    assert_int_equal(zpcie_add_memory(reader, "rows", rows, sizeof rows - 1), ZPCIE_OK);
    assert_int_equal(zpcie_add_path(reader, "no such file"), ZPCIE_OK);
    assert_int_equal(zpcie_next(reader), ZPCIE_OK);
    assert_int_equal(zpcie_add_memory(reader, "late", rows, 1), ZPCIE_MISUSE);
    assert_int_equal(zpcie_on_diagnostic(reader, NULL, NULL), ZPCIE_MISUSE);
    assert_int_equal(zpcie_damage_count(reader), 2);
    int64_t integer = 0;
    assert_int_equal(zpcie_get_integer(reader, zpcie_column_index("stores"), &integer),
                     ZPCIE_RANGE);
    assert_true(zpcie_get_integer(reader, zpcie_column_index("loads"), &integer) == ZPCIE_OK &&
                integer == 450);
    assert_true(!zpcie_column_name(-1) && !zpcie_column_name(zpcie_column_count()));
    assert_string_equal(zpcie_version(), ZPCIE_VERSION);
    zpcie_close(reader);
}

RUN_TESTS(cmocka_unit_test(values_have_a_type_and_a_missing_state),
          cmocka_unit_test(misuse_is_refused), cmocka_unit_test(failure_comes_with_a_reason),
          cmocka_unit_test(each_misuse_is_refused_by_itself))
