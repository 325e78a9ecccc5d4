#include "tests/support/testing.h"

#include "reports/statistics/jumps.h"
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

TEST(critical_t_is_that_of_the_tables)
{
    static const double table[][2] = {{2, 4.303}, {3, 3.182}, {6, 2.447}, {30, 2.042}};
    for (size_t i = 0; i < LENGTH_OF(table); i++)
        assert_true(fabs(critical_t(table[i][0]) / table[i][1] - 1) < 0.02);
}

/*
 * Eight weeks of a line, each 0.1 above or below it. Both patterns of signs leave the least squares
 * line as it is. The squares of the weeks about their mean add up to 42.
 */
static double off_the_line(const char *signs, size_t week, double slope)
{
    return 50 + slope * ((double)week - 7.5) + (signs[week] == '+' ? 0.1 : -0.1);
}

TEST(the_error_of_a_slope_grows_if_neighbours_are_alike)
{
    /* In the second, the products of neighbours add up to 3/8 of the squares. */
    static const struct {
        const char *signs;
        double inflation;
    } cases[] = {{"+--++--+", 1}, {"++----++", (1 + 3.0 / 8) / (1 - 3.0 / 8)}};
    for (size_t i = 0; i < LENGTH_OF(cases); i++) {
        struct grouped_week weeks[8];
        for (size_t week = 0; week < 8; week++)
            weeks[week] =
                (struct grouped_week){(double)week - 7.5, off_the_line(cases[i].signs, week, 2), 0};
        struct line_fit fit = jumps_find(weeks, 8, false);
        assert_int_equal(fit.groups, 1);
        assert_near(fit.slope, 2);
        assert_near(fit.freedom, 6);
        assert_near(fit.residual, sqrt(0.08 / 6));
        assert_near(fit.slope_error, sqrt(0.08 / 6 / 42 * cases[i].inflation));
    }
}

TEST(a_slope_that_barely_stands_out_is_followed_in_part)
{
    const double least = 2.1 * critical_t(6) * sqrt(0.08 / 6 / 42);
    const double cases[][2] = {{0.9, 0}, {2, 2 * 15.0 / 16}, {-2, -2 * 15.0 / 16}};
    for (size_t i = 0; i < LENGTH_OF(cases); i++) {
        struct trend_point points[8];
        for (size_t week = 0; week < 8; week++)
            points[week] =
                (struct trend_point){.week = (double)week - 7.5,
                                     .value = off_the_line("+--++--+", week, cases[i][0] * least)};
        struct trend trend = trend_fit(points, 8);
        assert_near(trend.growth.slope, cases[i][1] * least);
        assert_near(trend.residual * trend.level, sqrt(0.08 / 6));
    }
}

TEST(growth_is_compound_from_28_weeks_on)
{
    struct trend_point points[28];
    for (size_t i = 0; i < 28; i++)
        points[i] = (struct trend_point){.week = (double)i - 27.5,
                                         .value = 50 * exp(0.02 * ((double)i - 27.5))};
    assert_false(trend_fit(points + 1, 27).growth.is_compound);
    struct trend trend = trend_fit(points, 28);
    assert_true(trend.growth.is_compound && trend.noise < 1e-6);
    assert_true(fabs(trend.growth.slope - 0.02) < 1e-9 && fabs(trend.level - 50) < 1e-6);
    assert_true(fabs(points[3].usual - points[3].value) < 1e-6);
    assert_near(growth_apply((struct growth){false, -3}, 10, 2), 4);
    assert_near(growth_apply((struct growth){false, -3}, 10, 5), 0);
}

static double change_squared(double from, double to)
{
    return pow((to - from) / ((to + from) / 2), 2);
}

TEST(noise_is_the_change_from_week_to_week_but_a_dip_counts_only_to_a_depth)
{
    struct trend_point points[MOST_WEEKS];
    assert_near(fit_levels(points, "5555555575555555").noise,
                sqrt(2 * change_squared(50, 70) / 15));
    /* The dip counts down to 0.8 of the usual, which its first week lowers to 0.85 × 50 + 0.15
     * × 10. */
    double second = 0.8 * 44;
    assert_near(
        fit_levels(points, "5555555115555555").noise,
        sqrt((change_squared(50, 40) + change_squared(40, second) + change_squared(second, 50)) /
             15));
}

TEST(the_usual_level_runs_straight_from_a_year_ago_to_now)
{
    struct trend_point points[60];
    for (size_t i = 0; i < 60; i++)
        points[i] = (struct trend_point){.week = (double)i - 59.5, .value = i < 12 ? 51 : 50};
    assert_near(trend_fit(points, 60).level, 50);
    assert_near(points[0].usual, 51);
    assert_near(points[33].usual, 50 * pow(51.0 / 50, 26.5 / 52));
}

/* 70 weeks at 40 that end with three at 70, and have `earlier` from week `start` on. */
static double level_after(size_t start, const char *earlier)
{
    char levels[71] = "";
    struct trend_point points[MOST_WEEKS];
    memset(levels, '4', 67);
    memset(levels + 67, '7', 3);
    for (size_t i = 0; earlier[i]; i++)
        levels[start + i] = earlier[i];
    return fit_levels(points, levels).level;
}

TEST(high_weeks_at_the_end_are_a_season_if_they_came_a_year_before)
{
    assert_near(level_after(15, "777"), 40);
    assert_near(level_after(11, "66"), 40);
    assert_near(level_after(19, "777"), 40);
    assert_near(level_after(22, "777"), 70);
    assert_near(level_after(8, "777"), 70);
    assert_near(level_after(15, "555"), 70);
    assert_near(level_after(15, "7"), 70);
}

TEST(two_high_weeks_at_the_end_may_be_a_month_end_like_the_last)
{
    struct trend_point points[MOST_WEEKS];
    assert_near(fit_levels(points, "4444444444444447444477").level, 40);
    assert_true(points[21].is_odd && !points[21].is_season && points[15].is_season);
    assert_near(fit_levels(points, "4444444444444445444477").level, 70);
    assert_near(fit_levels(points, "4744444444444444444477").level, 70);
}

TEST(a_step_must_be_sudden_large_and_shared_by_most_weeks)
{
    static const struct {
        double before, after;
        size_t groups;
    } cases[] = {{50, 70, 2}, {50, 30, 2}, {50, 52, 1}};
    for (size_t i = 0; i < LENGTH_OF(cases); i++) {
        struct grouped_week weeks[40];
        for (size_t week = 0; week < 40; week++)
            weeks[week] = (struct grouped_week){(double)week,
                                                (week < 25 ? cases[i].before : cases[i].after) +
                                                    0.5 * (double)week + 0.2 * (double)(week % 2),
                                                0};
        struct line_fit fit = jumps_find(weeks, 40, false);
        assert_int_equal(fit.groups, cases[i].groups);
        assert_true(fit.groups == 1 ||
                    (weeks[24].group != weeks[25].group && fabs(fit.slope - 0.5) < 0.01));
    }
    struct grouped_week wave[52], month_ends[26];
    for (size_t week = 0; week < 52; week++)
        wave[week] = (struct grouped_week){(double)week, 50 + 10 * sin((double)week / 8.3), 0};
    assert_int_equal(jumps_find(wave, 52, false).groups, 1);
    for (size_t week = 0; week < 26; week++)
        month_ends[week] = (struct grouped_week){(double)week, week % 4 == 3 ? 80 : 50, 0};
    assert_near(jumps_find(month_ends, 26, false).slope, 0);
    for (size_t week = 0; week < 26; week++)
        assert_int_equal(month_ends[week].group != month_ends[0].group, week % 4 == 3);
}

TEST(the_level_is_the_higher_median_of_four_and_of_nine_weeks)
{
    static const double values[] = {99, 1, 2, 3, 4, 5, 6, 7, 8, 9};
    struct trend_point rising[10], falling[10];
    for (size_t i = 0; i < 10; i++) {
        rising[i] = (struct trend_point){.week = (double)i - 9.5, .value = values[i]};
        falling[i] = (struct trend_point){.week = (double)i - 9.5, .value = 10 - values[i]};
    }
    assert_near(trend_level((struct growth){0}, rising, 10, 0), 7.5);
    assert_near(trend_level((struct growth){0}, falling, 10, 0), 5);
    assert_near(trend_level((struct growth){0}, falling, 10, 7), 2);
    assert_near(trend_level((struct growth){false, 1}, rising, 10, 0), 9.5);
}

RUN_TESTS(cmocka_unit_test(a_clean_line_is_followed_exactly),
          cmocka_unit_test(a_step_and_a_holiday_are_no_growth),
          cmocka_unit_test(noise_seldom_passes_for_growth_and_growth_shows_through_it),
          cmocka_unit_test(ten_high_weeks_that_have_ended_are_a_season_and_eleven_a_level),
          cmocka_unit_test(a_short_level_between_two_others_is_no_season),
          cmocka_unit_test(the_last_weeks_become_the_level_sooner_if_they_are_high),
          cmocka_unit_test(a_series_comes_back_from_its_file_whole),
          cmocka_unit_test(critical_t_is_that_of_the_tables),
          cmocka_unit_test(the_error_of_a_slope_grows_if_neighbours_are_alike),
          cmocka_unit_test(a_slope_that_barely_stands_out_is_followed_in_part),
          cmocka_unit_test(growth_is_compound_from_28_weeks_on),
          cmocka_unit_test(noise_is_the_change_from_week_to_week_but_a_dip_counts_only_to_a_depth),
          cmocka_unit_test(the_usual_level_runs_straight_from_a_year_ago_to_now),
          cmocka_unit_test(high_weeks_at_the_end_are_a_season_if_they_came_a_year_before),
          cmocka_unit_test(two_high_weeks_at_the_end_may_be_a_month_end_like_the_last),
          cmocka_unit_test(a_step_must_be_sudden_large_and_shared_by_most_weeks),
          cmocka_unit_test(the_level_is_the_higher_median_of_four_and_of_nine_weeks))
