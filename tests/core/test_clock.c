#include "tests/support/testing.h"

#include <time.h>

#include "core/zone.h"

static int64_t at(const char *text)
{
    int64_t instant = 0;
    bool is_local;
    assert_true(parse_instant(text, &instant, &is_local));
    return instant;
}

TEST(dates_agree_with_the_c_library)
{
    for (int64_t instant = at("1899-12-25"); instant < at("2200-01-05"); instant += DAY - SECOND) {
        time_t seconds = (time_t)(instant / SECOND);
        struct tm expected;
        gmtime_r(&seconds, &expected);
        struct date date = date_of(instant);
        assert_true(date.year == expected.tm_year + 1900 && date.month == expected.tm_mon + 1 &&
                    date.day == expected.tm_mday);
        assert_int_equal(weekday_of(instant), (expected.tm_wday + 6) % 7);
        assert_in_range(instant - date_start(date), 0, DAY - 1);
    }
}

TEST(iso_times)
{
    char text[32] = "";
    format_instant(text, at("2026-03-02 13:30:01.2349+05:30"));
    assert_string_equal(text, "2026-03-02T08:00:01.234Z");
    static const char *const wrong[] = {"2026-02-29", "2026-13-01",       "2026-00-10",
                                        "2026-03-00", "2026-03-02T25:00", "02.03.2026",
                                        "2026-03-02x"};
    for (size_t i = 0; i < LENGTH_OF(wrong); i++) {
        int64_t instant;
        bool is_local;
        assert_false(parse_instant(wrong[i], &instant, &is_local));
    }
}

TEST(mainframe_clocks)
{
    int64_t value;
    assert_int_equal(tod_microseconds(0xCEFA44FA50006378),
                     at("2015-05-21T09:18:30") * 1000 + 416390);
    assert_true(unpack_date(0x0126141F, &value) && value == at("2026-05-21"));
    assert_true(unpack_date(0x0124366F, &value) && value == at("2024-12-31"));
    assert_false(unpack_date(0x0126366F, &value) || unpack_date(0x0126000F, &value) ||
                 unpack_date(0x012A001F, &value));
    assert_true(unpack_time(0x0143000F, &value) && value == 14 * HOUR + 30 * MINUTE);
    assert_true(unpack_interval(0x1459999F, &value) && value == 899999);
}

TEST(periods_follow_the_local_clock)
{
    struct zone_change changes[] = {{at("2026-03-29T01:00Z"), 2 * HOUR},
                                    {at("2026-10-25T01:00Z"), HOUR}};
    const struct zone berlin = {"Berlin", HOUR, {changes, 2, 2}};
    static const struct {
        int64_t length;
        const char *instant, *start, *end;
    } cases[] = {
        {DAY, "2026-03-29T12:00Z", "2026-03-28T23:00Z", "2026-03-29T22:00Z"},
        {DAY, "2026-10-25T00:30Z", "2026-10-24T22:00Z", "2026-10-25T23:00Z"},
        {HOUR, "2026-10-25T00:30Z", "2026-10-25T00:00Z", "2026-10-25T01:00Z"},
        {HOUR, "2026-10-25T01:30Z", "2026-10-25T01:00Z", "2026-10-25T02:00Z"},
        {2 * HOUR, "2026-10-25T01:30Z", "2026-10-25T00:00Z", "2026-10-25T03:00Z"},
        {2 * HOUR, "2026-03-29T01:30Z", "2026-03-29T01:00Z", "2026-03-29T02:00Z"},
        {WEEK, "2026-03-29T12:00Z", "2026-03-22T23:00Z", "2026-03-29T22:00Z"},
    };
    for (size_t i = 0; i < LENGTH_OF(cases); i++) {
        assert_int_equal(zone_period_start(&berlin, cases[i].length, at(cases[i].instant)),
                         at(cases[i].start));
        assert_int_equal(zone_period_end(&berlin, cases[i].length, at(cases[i].instant)),
                         at(cases[i].end));
    }
    assert_int_equal(zone_instant(&berlin, at("2026-10-25T02:30")), at("2026-10-25T00:30Z"));
    assert_int_equal(zone_instant(&berlin, at("2026-03-29T12:00")), at("2026-03-29T10:00Z"));
}

RUN_TESTS(cmocka_unit_test(dates_agree_with_the_c_library), cmocka_unit_test(iso_times),
          cmocka_unit_test(mainframe_clocks), cmocka_unit_test(periods_follow_the_local_clock))
