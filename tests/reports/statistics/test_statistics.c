#include "tests/support/testing.h"

#include "reports/statistics/profile.h"

struct measured {
    int64_t start_minute, end_minute;
    double amount;
};

static struct statistics statistics_of(const struct measured *rows, size_t count)
{
    const struct settings settings = USUAL_SETTINGS;
    struct grid grid = {.settings = &settings};
    struct series series = {0};
    for (size_t i = 0; i < count; i++) {
        struct sample sample = {.start = rows[i].start_minute * MINUTE,
                                .end = rows[i].end_minute * MINUTE};
        struct spread spread;
        assert_true(grid_spread(&grid, &sample, &spread));
        series_add(&series, &grid, &spread, rows[i].amount);
    }
    struct point *profile = profile_create(&grid);
    profile_from_series(profile, &grid, &series);
    struct statistics statistics = profile_statistics(profile, &grid, ALL_TIME);
    free(profile);
    series_free(&series);
    grid_free(&grid);
    return statistics;
}

TEST(rows_are_added_up_before_peaks_and_gaps_are_not_zero)
{
    const struct measured rows[] = {{0, 30, 1800}, {15, 30, 1800}, {20, 25, NAN}, {600, 615, 900}};
    struct statistics figures = statistics_of(rows, LENGTH_OF(rows));
    assert_near(figures.seconds, 2700);
    assert_near(figures.mean, 4500.0 / 2700);
    assert_near(figures.peak, 3);
    assert_int_equal(figures.peak_time, 15 * MINUTE);
    assert_near(figures.peak_hour, 2);
}

TEST(a_thin_slot_is_no_peak_unless_all_are_thin)
{
    const struct measured rows[] = {{0, 1, 6000}, {15, 30, 900}};
    assert_near(statistics_of(rows, 2).peak, 1);
    assert_near(statistics_of(rows, 2).p95, 1);
    assert_near(statistics_of(rows, 1).peak, 100);
}

TEST(p95_is_the_slot_at_its_rank)
{
    struct measured rows[41];
    for (int64_t i = 0; i < 41; i++)
        rows[i] = (struct measured){15 * i, 15 * i + 15, 900 * (double)(i + 1)};
    assert_near(statistics_of(rows, 20).p95, 19);
    assert_near(statistics_of(rows, 21).p95, 20);
    assert_near(statistics_of(rows, 41).p95, 39);
    assert_true(isnan(statistics_of(rows, 0).p95));
}

TEST(a_night_shift_belongs_to_the_day_it_starts_on)
{
    const int64_t friday = DAY;
    struct shift shift;
    assert_true(shift_parse("Mon-Fri 22:00-06:00", &shift));
    assert_true(shift_contains(&shift, friday + 22 * HOUR) &&
                shift_contains(&shift, friday + 29 * HOUR));
    assert_false(shift_contains(&shift, friday + 30 * HOUR) ||
                 shift_contains(&shift, friday + 3 * DAY + HOUR));
    assert_true(shift_parse("sat-mon", &shift) && shift.days == 0x61);
    assert_false(shift_parse("mon-fry", &shift) || shift_parse("08:00", &shift) ||
                 shift_parse("8-8", &shift) || shift_parse("", &shift));
}

RUN_TESTS(cmocka_unit_test(rows_are_added_up_before_peaks_and_gaps_are_not_zero),
          cmocka_unit_test(a_thin_slot_is_no_peak_unless_all_are_thin),
          cmocka_unit_test(p95_is_the_slot_at_its_rank),
          cmocka_unit_test(a_night_shift_belongs_to_the_day_it_starts_on))
