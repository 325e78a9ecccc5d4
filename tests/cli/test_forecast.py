"""The forecast and the growth of peaks, on loads that follow a formula."""
from math import exp, hypot, sqrt

from harness import Case
from histories import day, history, number, site


class Forecast(Case):
    def port(self, load, days, *options, more=""):
        rows = self.rows("capacity", *site(history("SYSA", load, days, ["100"]), more), *options)
        return next(row for row in rows if row["pchid"] == "0x0100")

    def assert_range(self, port, value, width):
        self.assert_holds(port, forecast_pct=float(value), forecast_low_pct=value / exp(width),
                          forecast_high_pct=value * exp(width))

    def test_the_range_widens_with_time_and_noise_and_without_seasons(self):
        self.assert_range(self.port(40, 70), 40, 0.19 * 1.3)
        self.assert_range(self.port(40, 70, "--horizon", "5w"), 40, 0.19 * 1.3 / 2)
        self.assert_range(self.port(40, 55 * 7), 40, 0.19 * 1.3)
        self.assert_range(self.port(40, 56 * 7), 40, 0.19)
        self.assert_range(self.port(lambda when: 39 + 2 * (number(when) // 7 % 2), 17 * 7), 40,
                          hypot(0.19, 1.2 * 2 / 40) * 1.3)

    def test_a_last_week_that_is_odd_stretches_the_range_to_it(self):
        for last, end in ((90, "forecast_high_pct"), (5, "forecast_low_pct")):
            port = self.port(lambda when: last if number(when) >= 133 else 40, 140,
                             "--horizon", "1w")
            self.assert_holds(port, forecast_pct=40.0, **{end: float(last)})

    def test_straight_growth_in_points_for_each_month(self):
        for step, trend in ((1, "rising"), (-1, "falling")):
            port = self.port(lambda when: 40 + step * (number(when) // 7), 70, "--horizon", "14d")
            self.assert_holds(port, trend=trend, forecast_pct=40 + step * 11.5,
                              change_points=4.0 * step)
            self.assertAlmostEqual(port["trend_points_per_month"], step * 30.44 / 7, delta=0.07)

    def test_compound_growth_fitted_or_given(self):
        port = self.port(lambda when: 20 * 1.02 ** (number(when) // 7), 30 * 7)
        self.assertAlmostEqual(port["forecast_pct"], 20 * 1.02 ** 55.5, delta=1e-3)
        self.assertAlmostEqual(port["trend_points_per_month"], 20 * 1.02**29.5 * 0.0895, delta=0.06)
        # From the middle of the last week, or of all the data if that is shorter.
        for days, head_start in ((70, 3.5), (2, 1)):
            port = self.port(20, days, "--growth", "100", "--horizon", "1y")
            self.assertAlmostEqual(port["forecast_pct"], 40 * 2 ** (head_start / 365), delta=0.03)

    def test_given_growth_starts_from_the_last_week_or_from_the_recent_load_if_that_is_higher(self):
        # A holiday week leaves the 95th percentile of four weeks at 40. A busy one raises both.
        for last_week, start in ((10, 40), (60, 60)):
            port = self.port(lambda when: last_week if number(when) >= 63 else 40, 70,
                             "--growth", "100", "--horizon", "1y")
            self.assertAlmostEqual(port["forecast_pct"], start * 2 ** (1 + 3.5 / 365), delta=0.1)

    def test_the_dates_on_which_the_range_reaches_the_threshold(self):
        port = self.port(lambda when: 30 + 2 * (number(when) // 7), 70)

        def first(sign):
            for ahead in range(1, 999):
                width = 0.19 * 1.3 * sqrt((ahead / 7 + 2) / 28)
                if (49 + 2 * ahead / 7) * exp(sign * width) >= 70:
                    return day(69 + ahead).isoformat()

        self.assert_holds(port, threshold_date=first(0), threshold_date_earliest=first(1),
                          threshold_date_latest=first(-1))

    def test_a_season_comes_in_the_same_weeks_a_year_later(self):
        def load(when):
            return 60 if 14 * 7 <= number(when) < 20 * 7 else 40

        for horizon, expected in (("5w", 40), ("6w", 60), ("11w", 60), ("12w", 40)):
            self.assertAlmostEqual(
                self.port(load, 60 * 7, "--horizon", horizon)["forecast_pct"], expected, 4)
        self.assert_holds(self.port(load, 60 * 7, "--threshold", "55"),
                          threshold_date=day(66 * 7).isoformat())

    def test_a_noisy_season_is_trusted_less(self):
        """Weeks that stray by 1% get a trust half way between 0.6 and 1."""
        def load(when):
            week = number(when) // 7
            return (80 if 14 <= week < 20 else 40) * exp(0.01 * (-1) ** week)

        self.assertAlmostEqual(
            self.port(load, 60 * 7, "--horizon", "9w")["forecast_pct"], 40 * 2**0.8, delta=1.5)

    def test_growth_that_steps_have_set_back_twice_counts_half(self):
        port = self.port(lambda when: 30 + number(when) // 7 % 9, 27 * 7)
        self.assertAlmostEqual(port["trend_points_per_month"], 0.5 * 30.44 / 7, delta=0.04)

    def test_weeks_that_are_partial_or_copied_do_not_count(self):
        present = [n for n in range(5, 70) if not 15 <= n < 21]
        weeks = self.report(*site(history("SYSA", 30, range(5, 70), ["100"]),
                                  history("SYSB", 10, present, ["100"])))["weeks"]
        self.assertEqual([week.get("role") for week in weeks[:4]],
                         ["partial", None, "copied", None])
        self.assert_holds(weeks[2], copied_pct=100 * 6 / 7 / 4, basis_pct=40.0, line_pct=40.0)

    def test_the_level_is_that_since_the_last_user_came(self):
        for load, expected in ((20, 50), (1, 30)):
            port = self.port(30, 140, more=history("SYSB", load, range(133, 140), ["100"]))
            self.assert_holds(port, forecast_pct=float(expected))


class GrowingPeaks(Case):
    def peak(self, load, days, *options):
        return self.rows("plan", *site(history("SYSA", load, days)),
                         *options)[0]["failover_forecast_pct"]

    def test_a_load_that_grows_each_day_is_expected_to_go_on(self):
        self.assertAlmostEqual(
            self.peak(lambda when: 30 + number(when) / 7, 56, "--horizon", "14d"), 40, delta=1e-4)

    def test_an_old_peak_grows_with_the_level_since(self):
        def load(when):
            return 20 * 1.002 ** number(when) * (2 if 20 <= number(when) < 23 else 1)

        self.assertAlmostEqual(self.peak(load, 300), 40 * 1.002 ** (22 + 364), delta=0.4)

    def test_given_growth_starts_today(self):
        self.assertAlmostEqual(self.peak(40, 56, "--growth", "100", "--horizon", "1y"), 80,
                               delta=0.2)

    def test_weeks_that_are_copied_do_not_hide_growth(self):
        """SYSA's data stops four weeks early. The horizon is day 140, when its load is 30 + 20."""
        parts = (history("SYSA", lambda when: 30 + number(when) // 7, 14 * 7),
                 history("SYSB", 5, 18 * 7))
        pool, = self.rows("plan", *site(*parts), "--horizon", "14d")
        self.assertAlmostEqual(pool["failover_forecast_pct"], 50 + 5, delta=0.5)

    def test_a_week_with_little_data_does_not_set_the_level(self):
        days = [*range(56), 62]
        self.assertAlmostEqual(self.peak(lambda when: 10 if number(when) == 62 else 40, days), 40,
                               delta=1e-4)
