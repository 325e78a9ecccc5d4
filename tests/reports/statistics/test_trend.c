#include "tests/support/testing.h"

#include "reports/statistics/series_file.h"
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
    assert_near(trend.growth.slope, 0.5);
    assert_near(trend.level, 50);
}

TEST(a_step_and_a_holiday_are_no_growth)
{
    struct trend_point points[WEEKS];
    make_line(points, 0, 1, 1);
    for (size_t i = 0; i < 8; i++)
        points[i].value -= 20;
    points[WEEKS - 1].value -= 30;
    struct trend trend = trend_fit(points, WEEKS);
    assert_near(trend.growth.slope, 0);
    assert_true(points[8].begins_step && points[WEEKS - 1].is_odd);
    assert_true(fabs(trend.level - 50) < 1);
}

TEST(noise_seldom_passes_for_growth_and_growth_shows_through_it)
{
    size_t invented = 0, found = 0;
    for (uint64_t seed = 0; seed < 200; seed++) {
        struct trend_point points[WEEKS];
        make_line(points, 0, 4, seed);
        invented += trend_fit(points, WEEKS).growth.slope != 0;
        make_line(points, 1, 4, seed);
        found += fabs(trend_fit(points, WEEKS).growth.slope - 1) < 0.35;
    }
    assert_in_range(invented, 0, 6);
    assert_in_range(found, 170, 200);
}

/* `levels` has a digit for each week, which is a tenth of its value. */
static struct trend fit_levels(struct trend_point *points, const char *levels)
{
    size_t count = strlen(levels);
    for (size_t i = 0; i < count; i++)
        points[i] = (struct trend_point){.week = (double)i - (double)count + 0.5,
                                         .value = 10 * (levels[i] - '0')};
    return trend_fit(points, count);
}

TEST(ten_high_weeks_that_have_ended_are_a_season_and_eleven_a_level)
{
    struct trend_point points[MOST_WEEKS];
    assert_near(fit_levels(points, "444444"
                                   "7777777777"
                                   "4444444")
                    .level,
                40);
    assert_true(points[6].is_season && points[15].is_season && !points[16].is_odd);
    assert_near(points[10].usual, 40);
    assert_near(fit_levels(points, "44444444444"
                                   "77777777777"
                                   "33333")
                    .level,
                30);
    assert_true(points[11].begins_step && !points[15].is_odd && points[22].begins_step);
    assert_near(points[15].usual, 70);
}

TEST(a_short_level_between_two_others_is_no_season)
{
    struct trend_point points[MOST_WEEKS];
    assert_near(fit_levels(points, "22222222222"
                                   "55555"
                                   "8888888")
                    .level,
                80);
    assert_false(points[13].is_odd);
    assert_near(points[13].usual, 50);
}

TEST(the_last_weeks_become_the_level_sooner_if_they_are_high)
{
    static const struct {
        const char *levels;
        double level;
    } cases[] = {{"4444444444447", 40},
                 {"44444444444477", 70},
                 {"44444444444411", 40},
                 {"444444444444111", 10},
                 {"44444444444477771", 70}};
    struct trend_point points[MOST_WEEKS];
    for (size_t i = 0; i < LENGTH_OF(cases); i++)
        assert_near(fit_levels(points, cases[i].levels).level, cases[i].level);
}

TEST(a_series_comes_back_from_its_file_whole)
{
    const struct diagnostics silent = {0};
    struct series_file file = {0};
    struct series series = {0};
    written_parts parts = {0};
    series_make_zeros(&series, 5, 105);
    for (size_t i = 0; i < 100; i++)
        series.amounts.items[i] = (double)i;
    assert_true(series_write_past(&file, &series, &parts, 30, &silent) &&
                series_write_past(&file, &series, &parts, 104, &silent));
    assert_int_equal(series.amounts.count, 1);
    assert_true(series_restore(&file, &series, &parts, &silent));
    for (size_t i = 0; i < 100; i++)
        assert_near(series_amount(&series, 5 + i), (double)i);
    series_free(&series);
    free(parts.items);
    series_file_free(&file);
}

RUN_TESTS(cmocka_unit_test(a_clean_line_is_followed_exactly),
          cmocka_unit_test(a_step_and_a_holiday_are_no_growth),
          cmocka_unit_test(noise_seldom_passes_for_growth_and_growth_shows_through_it),
          cmocka_unit_test(ten_high_weeks_that_have_ended_are_a_season_and_eleven_a_level),
          cmocka_unit_test(a_short_level_between_two_others_is_no_season),
          cmocka_unit_test(the_last_weeks_become_the_level_sooner_if_they_are_high),
          cmocka_unit_test(a_series_comes_back_from_its_file_whole))
