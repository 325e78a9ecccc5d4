#include "tests/support/testing.h"

#include "reports/statistics/profile.h"
#include "reports/statistics/series_file.h"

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

/* The amount that some rows put into the quarter of an hour from `minute` on. */
static double amount_from(int64_t minute, const struct measured *rows, size_t count)
{
    double sum = 0;
    for (const struct measured *row = rows; row < rows + count; row++) {
        int64_t within = MINIMUM(row->end_minute, minute + 15) - MAXIMUM(row->start_minute, minute);
        sum += row->amount * (double)MAXIMUM(within, 0) /
               (double)(row->end_minute - row->start_minute);
    }
    return sum;
}

static void assert_slots_hold(const struct series *series, const struct grid *grid,
                              const struct measured *rows, size_t count)
{
    double sums[32] = {0}, total = 0;
    size_t from = 3, until = grid->slots.count - 1;
    series_add_to(series, from, until, 0.5, sums);
    for (size_t slot = 0; slot < grid->slots.count; slot++) {
        double expected = amount_from(grid->slots.items[slot].start / MINUTE, rows, count);
        assert_near(series_amount(series, slot), expected);
        if (slot >= from)
            assert_near(sums[slot - from], slot < until ? expected / 2 : 0);
        total += slot >= from && slot < until ? expected : 0;
    }
    assert_near(series_sum(series, from, until), total);
    assert_near(series_amount(series, grid->slots.count), 0);
}

/* Another function has data for the first 15 minutes, so the series does not begin the grid. */
static void check_series(const struct measured *rows, size_t count, size_t amounts_kept)
{
    const struct settings settings = USUAL_SETTINGS;
    struct grid grid = {.settings = &settings};
    struct series series = {0}, merged = {0};
    struct spread spread;
    assert_true(grid_spread(&grid, &(struct sample){.end = 15 * MINUTE}, &spread));
    for (size_t i = 0; i < count; i++) {
        struct sample sample = {.start = rows[i].start_minute * MINUTE,
                                .end = rows[i].end_minute * MINUTE};
        assert_true(grid_spread(&grid, &sample, &spread));
        series_add(&series, &grid, &spread, rows[i].amount);
    }
    assert_int_equal(series.amounts.count, amounts_kept);
    assert_slots_hold(&series, &grid, rows, count);
    series_merge(&merged, &series);
    assert_slots_hold(&merged, &grid, rows, count);

    struct series_file file = {0};
    written_parts parts = {0};
    assert_true(series_write_past(&file, &series, &parts, 3, &settings.diagnostics));
    assert_true(series_restore(&file, &series, &parts, &settings.diagnostics));
    assert_slots_hold(&series, &grid, rows, count);
    series_file_free(&file);
    free(parts.items);
    series_free(&series);
    series_free(&merged);
    grid_free(&grid);
}

TEST(rows_that_fill_the_same_number_of_slots_take_one_amount_each)
{
    check_series((struct measured[]){{60, 120, 8}, {60, 120, 4}, {120, 180, 20}, {300, 360, 4}}, 4,
                 3);
    check_series((struct measured[]){{15, 60, 9}, {60, 105, 6}}, 2, 2);
}

TEST(any_other_row_gives_each_slot_an_amount_of_its_own)
{
    const struct {
        struct measured third;
        size_t slots;
    } cases[] = {
        {{180, 210, 6}, 10}, /* shorter */
        {{180, 300, 6}, 16}, /* longer */
        {{150, 210, 6}, 10}, /* as long, but across two */
        {{185, 240, 6}, 12}, /* late */
        {{180, 235, 6}, 12}, /* cut short */
    };
    for (size_t i = 0; i < LENGTH_OF(cases); i++)
        check_series((struct measured[]){{60, 120, 8}, {120, 180, 20}, cases[i].third}, 3,
                     cases[i].slots);
    check_series((struct measured[]){{65, 120, 8}, {120, 180, 20}}, 2, 8);
}

TEST(a_day_on_which_the_clocks_go_forward_gets_less_of_a_row)
{
    struct zone_change change = {DAY + 2 * HOUR, HOUR};
    struct settings settings = USUAL_SETTINGS;
    settings.every = DAY;
    settings.zone = (struct zone){"Somewhere", 0, {&change, 1, 1}};
    struct grid grid = {.settings = &settings};
    struct series series = {0};
    struct sample sample = {.end = 47 * HOUR};
    struct spread spread;
    assert_true(grid_spread(&grid, &sample, &spread));
    series_add(&series, &grid, &spread, 47);
    assert_near(series_amount(&series, 0), 24);
    assert_near(series_amount(&series, 1), 23);
    series_free(&series);
    grid_free(&grid);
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

RUN_TESTS(cmocka_unit_test(rows_that_fill_the_same_number_of_slots_take_one_amount_each),
          cmocka_unit_test(any_other_row_gives_each_slot_an_amount_of_its_own),
          cmocka_unit_test(a_day_on_which_the_clocks_go_forward_gets_less_of_a_row),
          cmocka_unit_test(rows_are_added_up_before_peaks_and_gaps_are_not_zero),
          cmocka_unit_test(a_thin_slot_is_no_peak_unless_all_are_thin),
          cmocka_unit_test(p95_is_the_slot_at_its_rank),
          cmocka_unit_test(a_night_shift_belongs_to_the_day_it_starts_on))
