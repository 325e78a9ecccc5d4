#include "tests/support/testing.h"

#include "reports/statistics/series_shelf.h"
#include "reports/statistics/trend.h"
#include "tests/support/forms.h"

enum { WEEKS = 20 };

/* Week 0 is now, so the points lie before it. */
static void make_line(struct trend_point *points, double slope, double noise, uint64_t seed)
{
    for (size_t i = 0; i < WEEKS; i++) {
        double week = (double)i - WEEKS + 0.5;
        double wobble = (random_below(&seed, 2001) + random_below(&seed, 2001)) / 2000.0 - 1;
        points[i] = (struct trend_point){.week = week, .value = 50 + slope * week + noise * wobble};
    }
}

TEST(a_clean_line_is_followed_exactly)
{
    struct trend_point points[WEEKS];
    make_line(points, 0.5, 0, 1);
    struct trend trend = trend_fit(points, WEEKS);
    assert_near(trend.slope, 0.5);
    assert_near(trend_level(&trend, points, WEEKS, 0), 50);
}

TEST(a_step_and_a_holiday_are_no_growth)
{
    struct trend_point points[WEEKS];
    make_line(points, 0, 1, 1);
    for (size_t i = 0; i < 8; i++)
        points[i].value -= 20;
    points[WEEKS - 1].value -= 30;
    struct trend trend = trend_fit(points, WEEKS);
    assert_near(trend.slope, 0);
    assert_true(points[8].begins_step && points[WEEKS - 1].is_odd);
    assert_true(fabs(trend_level(&trend, points, WEEKS, 0) - 50) < 1);
}

TEST(noise_seldom_passes_for_growth_and_growth_shows_through_it)
{
    size_t invented = 0, found = 0;
    for (uint64_t seed = 0; seed < 200; seed++) {
        struct trend_point points[WEEKS];
        make_line(points, 0, 4, seed);
        invented += trend_fit(points, WEEKS).slope != 0;
        make_line(points, 1, 4, seed);
        found += fabs(trend_fit(points, WEEKS).slope - 1) < 0.35;
    }
    assert_in_range(invented, 0, 6);
    assert_in_range(found, 170, 200);
}

TEST(a_series_comes_back_from_the_shelf_whole)
{
    const struct diagnostics silent = {0};
    struct series_shelf shelf = {0};
    struct series series = {0};
    shelved_parts parts = {0};
    series_make_zeros(&series, 5, 105);
    for (size_t i = 0; i < 100; i++)
        series.amounts.items[i] = (double)i;
    assert_true(series_shelve(&shelf, &series, &parts, 30, &silent) &&
                series_shelve(&shelf, &series, &parts, 104, &silent));
    assert_int_equal(series.amounts.count, 1);
    assert_true(series_restore(&shelf, &series, &parts, &silent));
    for (size_t i = 0; i < 100; i++)
        assert_near(series_amount(&series, 5 + i), (double)i);
    series_free(&series);
    free(parts.items);
    series_shelf_free(&shelf);
}

RUN_TESTS(cmocka_unit_test(a_clean_line_is_followed_exactly),
          cmocka_unit_test(a_step_and_a_holiday_are_no_growth),
          cmocka_unit_test(noise_seldom_passes_for_growth_and_growth_shows_through_it),
          cmocka_unit_test(a_series_comes_back_from_the_shelf_whole))
